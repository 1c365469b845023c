"""The package `epicycle`, which is installed apart from this addon, or one sentence on why there is none."""

import re

__all__ = ["epicycle"]

_OLDEST = (0, 2)
_REMEDY = "install it with the Addon Manager, or run Epicycle's scripts/install-workbench for this FreeCAD."

try:
    import epicycle
except ModuleNotFoundError as error:
    raise ImportError(f"Epicycle's workbench needs the Python package {error.name}; {_REMEDY}") from None

if tuple(map(int, re.findall(r"\d+", epicycle.__version__))) < _OLDEST:
    raise ImportError(
        f"Epicycle's workbench needs the Python package epicycle {_OLDEST[0]}.{_OLDEST[1]} or later, "
        f"not the {epicycle.__version__} in {epicycle.__path__[0]}; {_REMEDY}"
    )
