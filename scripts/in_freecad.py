"""The steps of scripts/install-workbench that run in FreeCAD's own Python, however old that is."""

import importlib
import os
import platform
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

import FreeCAD

OLDEST_PYTHON = (3, 11)
VERSION = f"{sys.version_info.major}.{sys.version_info.minor}"
ABI = f"cp{VERSION.replace('.', '')}"


class Misfit(Exception):
    """One sentence, with the remedy."""


def say(kind: str, text: str = "") -> None:
    # Past FreeCAD's console, which may hold output back or colour it.
    os.write(1, os.fsencode(f"\nepicycle-{kind} {text}".rstrip() + "\n"))


def describe() -> None:
    if sys.version_info < OLDEST_PYTHON:
        raise Misfit(f"this FreeCAD has Python {VERSION}, and Epicycle needs 3.11; use FreeCAD 1.0 or later")
    say("answer", f"{VERSION} {ABI} {platform.machine()} {sysconfig.get_config_var('EXT_SUFFIX')}")
    say("answer", sys.base_prefix)
    say("answer", str(Path(FreeCAD.getUserAppDataDir(), "Mod")))


def unpack(wheel: str, addon: str) -> None:
    """FreeCAD's Python need not have pip, and Epicycle's wheel holds only the package and its licences."""
    name = Path(wheel).name
    if not zipfile.is_zipfile(wheel):
        raise Misfit(f"{name} is not a wheel, or is cut short; fetch or build it again")
    with zipfile.ZipFile(wheel) as archive:
        if f"epicycle/_core{sysconfig.get_config_var('EXT_SUFFIX')}" not in archive.namelist():
            raise Misfit(
                f"{name} does not fit this FreeCAD's Python {VERSION}; "
                f"name Epicycle's wheel that has {ABI} and {platform.machine()} in its name"
            )
        archive.extractall(addon)
    for command in Path(addon).glob("epicycle/bin/*"):
        command.chmod(0o755)


def prove(addon: str) -> None:
    """Loads the workbench from where FreeCAD finds it at its start, builds a shape, and writes STEP."""
    try:
        features = importlib.import_module("freecad.epicycle_workbench.features")
    except ImportError as error:
        if error.name == "freecad.epicycle_workbench":
            raise Misfit(f"FreeCAD does not load addons from {addon}; leave out MOD_FOLDER") from None
        raise Misfit(str(error)) from None
    epicycle = importlib.import_module("epicycle")
    for module in (features, epicycle):
        if Path(addon).resolve() not in (file := Path(module.__file__ or "").resolve()).parents:
            raise Misfit(f"FreeCAD loads another Epicycle, in {file.parent}; remove that first")
    circle = features.create(epicycle.circle(1), FreeCAD.newDocument())
    circle.Document.recompute()
    if not circle.Shape.isValid():
        raise Misfit("the workbench loads, but makes no valid circle in this FreeCAD")
    with tempfile.TemporaryDirectory() as folder:
        epicycle.write(Path(folder, "circle.step"), epicycle.circle(1))


if __name__ == "__main__":
    step, *arguments = os.environ["EPICYCLE_STEP"].split("\n")
    try:
        globals()[step](*arguments)
    except Misfit as misfit:
        say("failure", str(misfit))
    except Exception as fault:
        say("failure", f"in FreeCAD, the step '{step}' failed with {type(fault).__name__}: {fault}")
    else:
        say("done")
