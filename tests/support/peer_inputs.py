"""The files that other people's libraries are compared on: data/, and real ones under EPICYCLE_SAMPLES."""

import json
import os
from pathlib import Path

import numpy as np

from command import DATA, succeed


def samples(pattern):
    folder = os.environ.get("EPICYCLE_SAMPLES")
    return sorted(Path(folder).glob(pattern)) if folder else []


def models_of(is_wanted):
    def first_type(path):
        return json.loads(path.read_text(encoding="utf-8"))["objects"][0]["type"]

    return [path for path in sorted(DATA.glob("*.json")) if is_wanted(first_type(path))]


BOUNDARIES = [DATA / "input.stellarator", *samples("vmec/input.*")]
COILS = [DATA / "coils.dat", *samples("coils/*.dat")]
SURFACES = models_of(lambda kind: kind == "cyclic-surface") + BOUNDARIES
CURVES = models_of(lambda kind: not kind.endswith("surface")) + COILS


def file_name(value):
    return value.name if isinstance(value, Path) else None


def evaluate(path, parameters, *options):
    """The command's points at each t, or each (u, v)."""
    at = ",".join(":".join(map(str, np.atleast_1d(each).tolist())) for each in parameters)
    return np.loadtxt(succeed("eval", path, f"--at={at}", *options).splitlines(), delimiter=",", ndmin=2)
