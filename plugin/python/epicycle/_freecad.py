"""Splines and shapes of FreeCAD's Part module."""

import importlib
from typing import Any

from ._types import Array, Axis


def _modules() -> tuple[Any, Any]:
    try:
        return importlib.import_module("FreeCAD"), importlib.import_module("Part")
    except ImportError as error:
        raise ImportError("to_freecad needs FreeCAD's modules; run it inside FreeCAD") from error


def curve(axis: Axis, poles: Array, weights: Array) -> Any:
    app, part = _modules()
    degree, knots, multiplicities, periodic = axis
    points = [app.Vector(*pole) for pole in poles.tolist()]
    spline = part.BSplineCurve()
    spline.buildFromPolesMultsKnots(
        points, multiplicities, knots.tolist(), periodic, degree, weights.tolist()
    )
    return spline


def surface(u: Axis, v: Axis, poles: Array, weights: Array) -> Any:
    app, part = _modules()
    degrees, knots, multiplicities, periodic = ((u[0], v[0]), (u[1], v[1]), (u[2], v[2]), (u[3], v[3]))
    points = [[app.Vector(*pole) for pole in row] for row in poles.tolist()]
    spline = part.BSplineSurface()
    spline.buildFromPolesMultsKnots(
        points, *multiplicities, *(each.tolist() for each in knots), *periodic, *degrees, weights.tolist()
    )
    return spline


def shape(brep_text: str) -> Any:
    """The shape as its own class, such as Part.Solid."""
    read = _modules()[1].Shape()
    with_progress_bar = False
    read.importBrepFromString(brep_text, with_progress_bar)
    return getattr(read, read.ShapeType + "s")[0]
