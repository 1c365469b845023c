"""For the FreeCAD workbench: shapes that keep their edges through edits, and the kind of a file.

The workbench is installed apart from this package, and may be older. So these signatures stay.
"""

from collections.abc import Sequence
from typing import Any

from . import _core, _freecad
from ._curve import Curve
from ._types import FilePath, warn_of


def natural_joints(curve: Curve, options: "_core.NurbsOptions", least_edges: int) -> list[float]:
    """The shares of the curve's domain at which its edges should begin."""
    return _core.natural_joints((curve.name, curve._form), options, least_edges)


def jointed_shape(curve: Curve, options: "_core.NurbsOptions", joints: Sequence[float], face: bool) -> Any:
    """A Part.Face or a Part.Wire with one edge for each joint."""
    text, warnings = _core.jointed_shape((curve.name, curve._form), options, list(joints), face)
    warn_of(warnings)
    return _freecad.shape(text)


def is_cad_file(path: FilePath) -> bool:
    """Whether it is for `fit_wires`, by its content."""
    return _core.is_cad_file(path)
