"""The command's edits, with typed numbers. Nothing here touches a document or a widget."""

from collections.abc import Callable
from typing import Any, NamedTuple

import epicycle

from ._files import DECIMAL, PERIODS, thickness_in
from ._properties import Properties, Property
from ._tools import on_curve_form
from ._types import Geometry, PolygonCurve, Shapeable, Surface, WeightedCurve


class Edit(NamedTuple):
    text: str
    tip: str
    forms: Any  # for isinstance
    parameters: Properties
    # From the geometry and the parameters, in their order, to a geometry, a fit, or the parts of a split.
    apply: Callable[..., Any]


BEST_START = Property(
    "BestStart", "Bool", "In a tangent basis, start an elevated polygon where it stays most symmetric", False
)
_INDEX = Property("Index", "Integer", "Of the control point, from 0", 0)
_AT = Property("Parameter", "Float", "On a closed trigonometric curve, in radians, such as pi/2", 0.0)
_TARGET = Property("Target", "Position", "In the object's own coordinates", (0, 0, 0))


def elevated(geometry: Geometry, r: int, s: int, best_start: bool) -> Geometry:
    if isinstance(geometry, epicycle.Contour):
        raise epicycle.Error("a contour has no degree to raise; leave Elevation at 0")
    if s and not isinstance(geometry, Surface):
        raise epicycle.Error("a curve has one degree; leave ElevationV at 0")
    if best_start:
        if not isinstance(geometry, epicycle.TrigCurve):
            raise epicycle.Error("BestStart is for closed curves in tangent1 or tangent2")
        return geometry.elevated_from_best_start(r)
    if isinstance(geometry, epicycle.PSplineSurface):  # these are factors, of which 0 stands for none
        return geometry.elevated(r or 1, s or 1)
    return geometry.elevated(r, s) if isinstance(geometry, epicycle.CyclicSurface) else geometry.elevated(r)


def _inserted(curve: WeightedCurve, first: float, second: float | None) -> WeightedCurve:
    if second is not None and isinstance(curve, epicycle.RationalCurve):
        return on_curve_form(curve).inserted(first).inserted(second)
    return on_curve_form(curve).inserted(first, second)


def _reversed(geometry: WeightedCurve | epicycle.Contour | epicycle.CyclicSurface) -> Geometry:
    return geometry.reversed_u() if isinstance(geometry, epicycle.CyclicSurface) else geometry.reversed()


def _shifted(geometry: epicycle.TrigCurve | epicycle.CyclicSurface, phase: float, phase_v: float) -> Geometry:
    if isinstance(geometry, epicycle.CyclicSurface):
        return geometry.shifted(phase, phase_v)
    if phase_v:
        raise epicycle.Error("a curve has one parameter; leave PhaseV at 0")
    return geometry.shifted(phase)


def _displaced(
    surface: Surface, file: str, periods: int, decimal: str, tolerance: float
) -> epicycle.Fitted[Any]:
    if not file:
        raise epicycle.Error("File is empty; name a table of distances, or use Offset for a constant one")
    return epicycle.offset(surface, thickness_in(file, periods, decimal), tolerance or None)


# By the end of each command's name.
EDITS = {
    "Move": Edit(
        "Move a control point",
        "Put a control point at typed coordinates",
        WeightedCurve,
        (_INDEX, _TARGET),
        lambda curve, k, target: curve.moved(k, target),
    ),
    "Through": Edit(
        "Pass through a point",
        "Move one control point, so that the curve passes through the target at this parameter",
        WeightedCurve,
        (_AT, _TARGET),
        lambda curve, t, target: curve.through(t, target),
    ),
    "Weight": Edit(
        "Set a weight",
        "Change the weight of one control point",
        WeightedCurve,
        (_INDEX, Property("Weight", "Float", "Within the range that keeps the denominator from 0", 1.0)),
        lambda curve, k, weight: curve.with_weight(k, weight),
    ),
    "Slide": Edit(
        "Slide a point",
        "The same curve in the barycentric basis, with one point at another parameter",
        WeightedCurve,
        (_INDEX, _AT),
        lambda curve, k, t: on_curve_form(curve).slid(k, t),
    ),
    "Insert": Edit(
        "Insert points",
        "The same curve in the barycentric basis, with one or two more points",
        WeightedCurve,
        (_AT, Property("SecondParameter", "Float", "For a second point, if any")),
        _inserted,
    ),
    "Nodes": Edit(
        "Choose the nodes",
        "The same curve in the barycentric basis, by its points at these parameters",
        WeightedCurve,
        (Property("Nodes", "FloatList", "2·degree + 1 if it is closed, else degree + 1: 0, pi/2, pi", []),),
        lambda curve, nodes: curve.with_nodes(nodes),
    ),
    "Elevate": Edit(
        "Elevate the degree",
        "The same shape with more control points",
        Shapeable,
        (
            Property(
                "Elevation", "Integer", "Added to the degree, in u on a surface; a p-spline's factor", 2
            ),
            Property("ElevationV", "Integer", "The same for a surface's degree in v", 0),
            BEST_START,
        ),
        elevated,
    ),
    "Reduce": Edit(
        "Reduce the degree",
        "The lowest degree within a tolerance",
        epicycle.TrigCurve,
        (Property("Tolerance", "Length", "The largest distance from the present curve", 0.01),),
        epicycle.reduced,
    ),
    "ArcLength": Edit(
        "Parametrise by arc length",
        "The same closed shape at constant speed, as a trigonometric curve",
        PolygonCurve,
        (),
        epicycle.by_arc_length,
    ),
    "Smooth": Edit(
        "Smooth",
        "One smooth curve along a contour, which rounds its corners",
        epicycle.Contour,
        (Property("Tolerance", "Length", "The largest distance from the contour", 0.01),),
        epicycle.smoothed,
    ),
    "Reverse": Edit(
        "Reverse",
        "The same shape, run the other way; a surface along u",
        WeightedCurve | epicycle.Contour | epicycle.CyclicSurface,
        (),
        _reversed,
    ),
    "Shift": Edit(
        "Shift the start",
        "The same closed shape, starting at another parameter",
        epicycle.TrigCurve | epicycle.CyclicSurface,
        (
            Property("Phase", "Float", "The new start in radians, in u on a surface", 0.0),
            Property("PhaseV", "Float", "A surface's new start in v", 0.0),
        ),
        _shifted,
    ),
    "Matrix": Edit(
        "Multiply by a matrix",
        "Stretch, shear or mirror it, in its own coordinates",
        Geometry,
        (
            Property("RowX", "Vector", "The new x, as multiples of x, y and z", (1, 0, 0)),
            Property("RowY", "Vector", "The new y, as multiples of x, y and z", (0, 1, 0)),
            Property("RowZ", "Vector", "The new z, as multiples of x, y and z", (0, 0, 1)),
        ),
        lambda geometry, *rows: geometry.transformed(rows),
    ),
    "StandardForm": Edit(
        "Standard form",
        "The same open curve, with both end weights 1",
        epicycle.RationalCurve,
        (),
        epicycle.RationalCurve.standard_form,
    ),
    "Reparametrise": Edit(
        "Reparametrise",
        "The same open curve at another pace",
        epicycle.RationalCurve,
        (Property("Lambda", "Float", "Between 0 and 1; 0.5 changes nothing", 0.5),),
        epicycle.RationalCurve.reparametrised,
    ),
    "Radius": Edit(
        "Set a radius",
        "Move a p-spline's control point along its ray",
        epicycle.PSpline,
        (_INDEX, Property("Radius", "Distance", "From the centre", 10.0)),
        epicycle.PSpline.with_radius,
    ),
    "InsertKnot": Edit(
        "Insert a knot",
        "The same p-spline with one more knot",
        epicycle.PSpline,
        (_AT,),
        epicycle.PSpline.with_knot,
    ),
    "RemoveKnot": Edit(
        "Remove a knot",
        "The same p-spline without a knot that it does not need",
        epicycle.PSpline,
        (_AT,),
        epicycle.PSpline.without_knot,
    ),
    "SurfaceKnot": Edit(
        "Insert a surface's knot",
        "The same p-spline surface with one more row, or column, of control points",
        epicycle.PSplineSurface,
        (
            Property("Along", "Enumeration", "s goes round the axis, and t along it", "s", ("s", "t")),
            Property("Parameter", "Float", "In radians; or along t of a cylindrical surface, in mm", 0.0),
        ),
        lambda surface, along, at: surface.with_knot_s(at) if along == "s" else surface.with_knot_t(at),
    ),
    "SurfaceRadius": Edit(
        "Set a surface's radius",
        "Move a p-spline surface's control point along its ray",
        epicycle.PSplineSurface,
        (
            Property("Row", "Integer", "Of the control point, round the axis, from 0", 0),
            Property("Column", "Integer", "Of the control point, along the axis, from 0", 0),
            Property("Radius", "Distance", "From the centre, or the axis", 10.0),
        ),
        epicycle.PSplineSurface.with_radius,
    ),
    "Displace": Edit(
        "Displace",
        "Move a closed surface along its normal, by a table of distances",
        Surface,
        (
            Property("File", "File", "The table's path; its rows are along u", ""),
            PERIODS,
            DECIMAL,
            Property("Tolerance", "Length", "From the true surface; 0 is 1e-8 of its size", 0.0),
        ),
        _displaced,
    ),
    "Split": Edit("Split", "Cut a p-spline in two", epicycle.PSpline, (_AT,), epicycle.PSpline.split),
}
