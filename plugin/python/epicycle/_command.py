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

import numpy as np

from . import _core
from ._build import Bar, Build, Extrusion, Face, Revolution, Sweep, Tube, native_build
from ._types import Error, FilePath, warn_of
from ._wording import in_python_words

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


def write_options(offset: float, nurbs: _core.NurbsOptions, polygon: bool, comb: bool) -> list[str]:
    """The options that differ from their defaults."""
    tolerance, degree, exact = nurbs
    options = _tolerance_option(tolerance)
    if offset != 0:
        options.append(f"--offset={_word(offset, 'the offset')}")
    if exact:
        options.append("--exact")
    elif operator.index(degree) != 7:
        options.append(f"--nurbs-degree={operator.index(degree)}")
    if not polygon:
        options.append("--no-polygon")
    if comb:
        options.append("--comb")
    return options


def _build_options(build: Build | None, folder: Path) -> list[str]:
    native_build(build)  # checks the types
    match build:
        case Face():
            return ["--face"]
        case Extrusion(height):
            return [f"--extrude={_word(height, 'the height')}"]
        case Revolution(angle, origin, direction):
            axis = (",".join(_word(x, "the axis") for x in np.asarray(p, float)) for p in (origin, direction))
            return [f"--revolve={_word(angle / math.pi * 180, 'the angle')}", f"--axis={':'.join(axis)}"]
        case Tube(radius):
            return [f"--tube={_word(radius, 'the radius')}"]
        case Bar(width, height):
            return [f"--bar={_word(width, 'the width')}x{_word(height, 'the height')}"]
        case Sweep(profile):
            return [f"--profile={_model_file(folder / 'profile.json', [('', profile._form)])}"]
    return []


def _model_file(path: Path, objects: list[tuple[str, _core.Form]]) -> Path:
    path.write_text(_core.to_json(objects), encoding="utf-8")
    return path


def _run(place: FilePath, words: list[str], files: list[FilePath], own_files: list[Path]) -> str:
    """The JSON report. In a refusal, `place` stands for the files that the caller never saw."""
    name = os.fsdecode(place)
    if not _PROGRAM.exists():
        raise Error(f"{name}: this needs the command, and the package was built without Open CASCADE")
    try:
        result = subprocess.run(
            [_PROGRAM, *words, "--json", "--", *files],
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
    last_line = result.stderr.strip().rpartition("\n")[2]
    if result.returncode not in {1, 2}:
        raise Error(f"{name}: the command ended with status {result.returncode}: {last_line or 'no message'}")
    message = last_line.removeprefix("epicycle: ")
    for own in own_files:
        message = message.replace(str(own), name)
    raise Error(in_python_words(message))


def convert(
    path: FilePath, objects: list[tuple[str, _core.Form]], build: Build | None, options: list[str]
) -> str:
    """Writes the file, and gives the JSON report."""
    if not objects:
        raise Error(f"{os.fsdecode(path)}: there are no objects to write")
    with tempfile.TemporaryDirectory(prefix="epicycle-") as name:
        folder = Path(name)
        model = _model_file(folder / "objects.json", objects)
        words = ["convert", *options, *_build_options(build, folder)]
        return _run(path, words, [model, path], [model, folder / "profile.json"])


def fit_wires(path: FilePath, tolerance: float | None) -> list[tuple[tuple[str, _core.Form], float]]:
    """Each wire's name and form, with its deviation."""
    if os.access(path, os.R_OK) and not _core.is_cad_file(path):
        raise Error(f"{os.fsdecode(path)}: this is not a STEP, IGES or BREP file; for a table, use fit_table")
    with tempfile.TemporaryDirectory(prefix="epicycle-") as name:
        model = Path(name, "wires.json")
        report = json.loads(_run(path, ["fit", *_tolerance_option(tolerance)], [path, model], [model]))
        objects = _core.from_json(model.read_text(encoding="utf-8"))
    warn_of(report["warnings"])
    return [(item, entry["deviation"]) for item, entry in zip(objects, report["objects"], strict=True)]
