"""Importing this loads the compiled module, or else says in one sentence why it does not fit."""

import importlib
import re
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path


def _misfit(folder: Path, error: ImportError) -> str:
    ours = f"{sys.version_info.major}.{sys.version_info.minor}"
    modules = [path.name for path in folder.glob("_core.*") if path.suffix in (".so", ".pyd")]
    built_for = sorted({f"3.{minor}" for name in modules for minor in re.findall(r"\.cp\D*3(\d+)", name)})
    if any(f"_core{suffix}" in modules for suffix in EXTENSION_SUFFIXES):
        cause = f"cannot be loaded here ({error})"
    elif not modules:
        cause = "has no compiled module"
    elif built_for and ours not in built_for:
        cause = f"was built for Python {' and '.join(built_for)}, not for this Python {ours}"
    else:
        cause = f"was built for another kind of system ({', '.join(modules)})"
    remedy = f"install Epicycle's wheel for Python {ours} in its place, or run pip install on its source"
    if "FreeCAD" in sys.modules:
        remedy = "run Epicycle's scripts/install-workbench with --freecad and the path of this FreeCAD"
    return f"Epicycle in {folder} {cause}; {remedy}."


try:
    importlib.import_module("._core", __package__)
except ImportError as _error:
    raise ImportError(_misfit(Path(__file__).parent, _error), name=__package__) from None
