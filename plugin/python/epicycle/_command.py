"""The bundled command does what needs Open CASCADE, so that the module can live beside a host's own."""

from __future__ import annotations

import json
import math
import operator
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from . import _core
from ._build import Build
from ._thickness import as_thickness
from ._types import Error, FilePath, refusal, warn_of

_PROGRAM = Path(__file__).resolve().with_name("bin") / ("epicycle.exe" if os.name == "nt" else "epicycle")


def _environment() -> dict[str, str]:
    """Without /proc, as in a chroot, glibc must be told where the program is to find a wheel's libraries."""
    return {**os.environ, "LD_ORIGIN_PATH": str(_PROGRAM.parent)}


def main() -> None:
    """The `epicycle` that pip puts on the PATH."""
    if not _PROGRAM.exists():
        sys.exit("epicycle: this package was built without Open CASCADE, and so without the command")
    if sys.platform == "win32":
        sys.exit(subprocess.call([_PROGRAM, *sys.argv[1:]]))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and the command would inherit that
    os.execve(_PROGRAM, ["epicycle", *sys.argv[1:]], _environment())


def _word(value: float, what: str) -> str:
    """The number, bit for bit."""
    if not math.isfinite(value):
        raise Error(f"{what} must be finite, not {value}")
    return repr(float(value))


def _tolerance_option(tolerance: float | None) -> list[str]:
    return [] if tolerance is None else [f"--tol={_word(tolerance, 'the tolerance')}"]


def nurbs_options(nurbs: tuple[float | None, int, bool, bool]) -> list[str]:
    """The options that differ from their defaults."""
    tolerance, degree, exact, nurbs_only = nurbs
    options = _tolerance_option(tolerance)
    if not exact and operator.index(degree) != 7:
        options.append(f"--nurbs-degree={operator.index(degree)}")
    return options + ["--exact"] * bool(exact) + ["--nurbs-only"] * bool(nurbs_only)


def write_options(
    offset: float,
    nurbs: tuple[float | None, int, bool, bool],
    svg: tuple[bool, bool, bool],
    dxf_splines: bool,
    sector: tuple[float, float] | None,
    symmetry: _core.Symmetry,
) -> list[str]:
    """The options that differ from their defaults."""
    polygon, comb, to_scale = svg
    nfp, stellsym = symmetry
    options = nurbs_options(nurbs)
    if offset != 0:
        options.append(f"--offset={_word(offset, 'the offset')}")
    if sector is not None:
        if np.shape(sector) != (2,):
            raise Error("a sector is a pair of angles: (from, to)")
        options.append("--sector=" + ":".join(_word(end / math.pi * 180, "the sector") for end in sector))
    if operator.index(nfp) != 1:
        options.append(f"--nfp={operator.index(nfp)}")
    switches = {
        "--stellsym": stellsym,
        "--no-polygon": not polygon,
        "--comb": comb,
        "--to-scale": to_scale,
        "--dxf-splines": dxf_splines,
    }
    return options + [switch for switch, wanted in switches.items() if wanted]


def _thickness_word(value: Any, path: Path) -> str:
    fields = {name: numbers for name, numbers in vars(as_thickness(value)).items() if name != "periods"}
    for numbers in fields.values():
        for number in np.ravel(numbers):
            _word(number, "the thickness")
    path.write_text(
        json.dumps({name: numbers for name, numbers in fields.items() if numbers or name == "table"}),
        encoding="utf-8",
    )
    return str(path)


def _build_options(build: Build, folder: Path) -> list[str]:
    """As the build's operation is declared."""

    def word(name: str, is_angle: bool) -> str:
        value: Any = getattr(build, name)
        if hasattr(value, "_form"):
            return str(model_file(folder / "profile.json", [("", value._form)]))
        if name == "thickness":
            return _thickness_word(value, folder / "thickness.json")
        if name == "frame":
            return str(value)
        if name == "periods":
            return str(operator.index(value))
        numbers = np.asarray(value / math.pi * 180 if is_angle else value, float)
        return ",".join(_word(number, f"the {name}") for number in numbers.flat)

    options = []
    for name, separator, parameters in _core.operations()[build._operation][1]:
        option = "--" + name.replace("_", "-")
        if parameters:
            words = separator.join(word(*each) for each in parameters if hasattr(build, each[0]))
            options += [f"{option}={words}"] if words else []
        elif name == build._operation or getattr(build, name):
            options.append(option)
    return options


def model_file(path: Path, objects: list[tuple[str, _core.Form]]) -> Path:
    path.write_text(_core.to_json(objects), encoding="utf-8")
    return path


def run(place: FilePath, words: list[str], files: list[FilePath], own_files: list[Path]) -> str:
    """The JSON report. In a refusal, `place` stands for the files that the caller never saw."""
    name = os.fsdecode(place)
    if not _PROGRAM.exists():
        raise Error(f"{name}: this needs the command, and the package was built without Open CASCADE")
    try:
        result = subprocess.run(
            [_PROGRAM, *words, "--json", "--as-data", "--", *files],
            env=_environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
    except OSError as error:
        raise Error(f"{name}: {_PROGRAM} cannot be run: {error.strerror}") from error
    if result.returncode == 0:
        return result.stdout
    if result.returncode == 1 and result.stdout:
        fields = json.loads(result.stdout)
        for own in own_files:
            fields["place"] = fields["place"].replace(str(own), name)
        raise refusal(json.dumps(fields))
    last_line = result.stderr.strip().rpartition("\n")[2]
    if result.returncode in {1, 2}:
        raise Error(f"{name}: {last_line.removeprefix('epicycle: ')}")
    raise Error(f"{name}: the command ended with status {result.returncode}: {last_line or 'no message'}")


def convert(
    path: FilePath, objects: list[tuple[str, _core.Form]], build: Build | None, options: list[str]
) -> str:
    """Writes the file, and gives the JSON report."""
    if not objects:
        raise Error(f"{os.fsdecode(path)}: there are no objects to write")
    with tempfile.TemporaryDirectory(prefix="epicycle-") as name:
        folder = Path(name)
        model = model_file(folder / "objects.json", objects)
        words = ["convert", *options, *(_build_options(build, folder) if build else [])]
        return run(path, words, [model, path], [model, folder / "profile.json", folder / "thickness.json"])


def fit_wires(path: FilePath, tolerance: float | None) -> list[tuple[tuple[str, _core.Form], float]]:
    """Each wire's name and form, with its deviation."""
    if os.access(path, os.R_OK) and not _core.is_cad_file(path):
        remedy = "for a table or a drawing, use fit_table"
        raise Error(f"{os.fsdecode(path)}: this is not a STEP, IGES or BREP file; {remedy}")
    with tempfile.TemporaryDirectory(prefix="epicycle-") as name:
        model = Path(name, "wires.json")
        report = json.loads(run(path, ["fit", *_tolerance_option(tolerance)], [path, model], [model]))
        objects = _core.from_json(model.read_text(encoding="utf-8"))
    warn_of(report["warnings"])
    return [(item, entry["deviation"]) for item, entry in zip(objects, report["objects"], strict=True)]
