"""Each form of geometry as the values of FreeCAD properties, and back.

Saved documents hold these properties, so their names, types and meanings never change.
"""

from itertools import islice
from typing import Any

import epicycle
import numpy as np

from ._properties import Property, Values
from ._types import Array, Geometry, Polar, in_space

# A document stores the place in such a list, so a new basis goes at its end.
SURFACE_BASES = ("bezier", "cyclic", "lagrange", "tangent1", "tangent2", "fourier")

_WEIGHTED = (
    Property(
        "Basis", "Enumeration", "What the points mean. A change keeps the shape, and replaces the points"
    ),
    Property(
        "Points", "VectorList", "In the fourier basis: the coefficients of 1, cos t, sin t, cos 2t, ..."
    ),
    Property("Weights", "FloatList", "None, or one for each point"),
)
RATIONAL_CURVE = (*_WEIGHTED, Property("Nodes", "FloatList", "The parameter of each point on the curve"))
TRIG_CURVE = (
    *RATIONAL_CURVE,
    Property("Tangents", "VectorList", "The derivative at each node that stands twice", hidden=True),
    Property("Spare", "Integer", "The point that only keeps the count odd, or -1", hidden=True),
)
P_SPLINE = (
    Property("Degree", "Integer", "The polar angle is the degree times the parameter"),
    Property("Closed", "Bool", "Whether the knots are one period of a closed curve"),
    Property("Knots", "FloatList", "In radians of the parameter"),
    Property("Radii", "FloatList", "The distance of each control point from the centre"),
    Property("Centre", "Vector", "The pole of the polar coordinates"),
    Property("XAxis", "Vector", "The direction of the angle 0"),
    Property("Normal", "Vector", "The angle grows anticlockwise round this"),
)
CONTOUR = (
    Property(
        "Starts", "VectorList", "Where each piece starts, in the plane's coordinates; it ends at the next"
    ),
    Property("Angles", "FloatList", "What each arc turns through, anticlockwise in radians; 0 for a line"),
    Property("Origin", "Vector", "Of the plane's coordinates"),
    Property("XAxis", "Vector", "The direction of the plane's x"),
    Property("Normal", "Vector", "Of the plane"),
    Property("SplineDegrees", "IntegerList", "For each piece; 0 for a line or an arc", hidden=True),
    Property("SplineSizes", "IntegerList", "The count of each spline's points, with its ends", hidden=True),
    Property("SplinePoints", "VectorList", "Of each spline in turn, without its ends", hidden=True),
    Property("SplineWeights", "FloatList", "Of each spline in turn", hidden=True),
    Property("SplineKnots", "FloatList", "Of each spline in turn, each as often as it counts", hidden=True),
)
CYCLIC_SURFACE = (
    *_WEIGHTED,
    Property("CountU", "Integer", "The rows of the net"),
    Property("CountV", "Integer", "The points in a row; point (i, j) is number i * CountV + j"),
    Property("NodesU", "FloatList", "For lagrange: the u of each row, or none for equal steps"),
    Property("NodesV", "FloatList", "For lagrange: the v of each column, or none for equal steps"),
)
P_SPLINE_SURFACE = (
    Property(
        "Coordinates",
        "Enumeration",
        "Whether the radii are from the centre, or from the axis",
        "spherical",
        ("spherical", "cylindrical"),
    ),
    Property("DegreeS", "Integer", "The polar angle is this degree times s"),
    Property("DegreeT", "Integer", "The latitude is this degree times t; if cylindrical, t is the height"),
    Property("Closed", "Bool", "Whether KnotsS are one period of a surface that goes all round"),
    Property("KnotsS", "FloatList", "In radians of s"),
    Property("KnotsT", "FloatList", "In radians of t, or in mm if cylindrical"),
    Property("Radii", "FloatList", "Row by row; a row runs along t, and has DegreeT + 1 fewer than KnotsT"),
    Property("Centre", "Vector", "The pole of the coordinates"),
    Property("XAxis", "Vector", "The direction of the angle 0"),
    Property("Normal", "Vector", "The axis, round which the angle grows anticlockwise"),
)


def _numbers(values: Array | None) -> list[float]:
    return [] if values is None else values.ravel().tolist()


def _vectors(points: Array | None) -> list[tuple[float, ...]]:
    return [] if points is None else [tuple(row) for row in in_space(points).tolist()]


def _contour_values(contour: epicycle.Contour) -> Values:
    pieces: list[Any] = contour.pieces
    splines: list[Any] = [piece for piece in pieces if isinstance(piece, epicycle.Spline)]
    return {
        "Starts": [(*(piece.start if hasattr(piece, "start") else piece.points[0]), 0.0) for piece in pieces],
        "Angles": [float(getattr(piece, "angle", 0)) for piece in pieces],
        **dict(zip(("Origin", "XAxis", "Normal"), _vectors(np.array(contour.frame)), strict=True)),
        "SplineDegrees": [getattr(piece, "degree", 0) for piece in pieces],
        "SplineSizes": [len(spline.points) for spline in splines],
        "SplinePoints": [(*point, 0.0) for spline in splines for point in spline.points[1:-1]],
        "SplineWeights": [float(w) for spline in splines for w in spline.weights or [1] * len(spline.points)],
        "SplineKnots": [float(knot) for spline in splines for knot in spline.knots],
    }


def _polar_values(geometry: Polar) -> Values:
    frame = zip(("Centre", "XAxis", "Normal"), _vectors(np.array(geometry.frame)), strict=True)
    if isinstance(geometry, epicycle.PSpline):
        own = {"Degree": geometry.degree, "Closed": geometry.periodic, "Knots": _numbers(geometry.knots)}
    else:
        own = {
            "Coordinates": geometry.basis,
            "DegreeS": geometry.degree_u,
            "DegreeT": geometry.degree_v,
            "Closed": geometry.periodic_u,
            "KnotsS": _numbers(geometry.knots_s),
            "KnotsT": _numbers(geometry.knots_t),
        }
    return {**own, "Radii": _numbers(geometry.radii), **dict(frame)}


def values_of(geometry: Geometry) -> Values:
    if isinstance(geometry, epicycle.Contour):
        return _contour_values(geometry)
    if isinstance(geometry, Polar):
        return _polar_values(geometry)
    values: Values = {
        "Basis": geometry.basis,
        "Points": _vectors(geometry.points),
        "Weights": _numbers(geometry.weights),
    }
    if isinstance(geometry, epicycle.CyclicSurface):
        values["CountU"], values["CountV"] = geometry.points.shape[:2]
        return values | {"NodesU": _numbers(geometry.nodes_u), "NodesV": _numbers(geometry.nodes_v)}
    values["Nodes"] = _numbers(geometry.nodes)
    if isinstance(geometry, epicycle.TrigCurve):
        values["Tangents"] = _vectors(geometry.tangents)
        values["Spare"] = -1 if geometry.spare is None else geometry.spare
    return values


def _curve_rows(*lists: list[tuple[float, ...]]) -> list[Array]:
    """A curve in the xy plane gets two columns, and with them a signed curvature."""
    arrays = [np.array(vectors, dtype=float).reshape(-1, 3) for vectors in lists]
    columns = 3 if any(rows[:, 2].any() for rows in arrays) else 2
    return [rows[:, :columns] for rows in arrays]


def _cos_and_sin(rows: Array) -> tuple[Array, Array]:
    return np.concatenate([rows[:1], rows[1::2]]), np.concatenate([np.zeros_like(rows[:1]), rows[2::2]])


def _require_no_nodes(values: Values) -> None:
    if values["Nodes"]:
        raise epicycle.Error(f"the {values['Basis']} basis has no nodes; empty the property Nodes")


def trig_curve(values: Values) -> epicycle.TrigCurve:
    points, tangents = _curve_rows(values["Points"], values["Tangents"])
    basis, nodes, weights = values["Basis"], values["Nodes"], values["Weights"] or None
    if basis == "barycentric":
        return epicycle.TrigCurve.from_barycentric(
            points,
            nodes,
            values["Weights"],
            tangents=tangents if len(tangents) else None,
            spare=None if values["Spare"] < 0 else values["Spare"],
        )
    if basis == "lagrange" and nodes:
        return epicycle.TrigCurve.from_nodes(points, nodes, weights)
    _require_no_nodes(values)
    if basis == "fourier":
        below = _cos_and_sin(np.array(weights)) if weights else (None, None)
        return epicycle.TrigCurve.from_fourier(*_cos_and_sin(points), *below)
    return epicycle.TrigCurve.from_polygon(points, basis, weights)


def rational_curve(values: Values) -> epicycle.RationalCurve:
    [points] = _curve_rows(values["Points"])
    if values["Basis"] == "barycentric":
        return epicycle.RationalCurve.from_barycentric(points, values["Nodes"], values["Weights"])
    _require_no_nodes(values)
    return epicycle.RationalCurve.from_bezier(points, values["Weights"] or None)


def p_spline(values: Values) -> epicycle.PSpline:
    make = epicycle.PSpline.from_period if values["Closed"] else epicycle.PSpline.from_knots
    plane = epicycle.Plane(values["Centre"], values["XAxis"], values["Normal"])
    return make(values["Degree"], values["Knots"], values["Radii"], plane)


def p_spline_surface(values: Values) -> epicycle.PSplineSurface:
    radii, columns = values["Radii"], len(values["KnotsT"]) - values["DegreeT"] - 1
    if columns < 1 or len(radii) % columns:
        raise epicycle.Error(
            f"Radii has {len(radii)} entries, but KnotsT and DegreeT ask for rows of {columns}"
        )
    return epicycle.PSplineSurface.from_net(
        values["Coordinates"],
        (values["DegreeS"], values["DegreeT"]),
        values["KnotsS"],
        values["KnotsT"],
        np.reshape(radii, (-1, columns)),
        epicycle.Plane(values["Centre"], values["XAxis"], values["Normal"]),
        closed=values["Closed"],
    )


def contour(values: Values) -> epicycle.Contour:
    starts, angles = values["Starts"], values["Angles"]
    # Lines and arcs alone may be added and removed by hand.
    degrees = values["SplineDegrees"] if any(values["SplineDegrees"]) else [0] * len(starts)
    if len(starts) != len(degrees):
        raise epicycle.Error(
            f"Starts has {len(starts)} entries, but a contour with splines keeps its {len(degrees)}"
        )
    if len(angles) != len(starts):
        raise epicycle.Error(f"Angles has {len(angles)} entries, and Starts {len(starts)}; give one for each")
    sizes, inner, weights, knots = (
        iter(values[f"Spline{name}"]) for name in ("Sizes", "Points", "Weights", "Knots")
    )
    pieces: list[epicycle.Line | epicycle.Arc | epicycle.Spline] = []
    for k, (start, angle, degree) in enumerate(zip(starts, angles, degrees, strict=True)):
        if not degree:
            pieces.append(epicycle.Arc(start, angle) if angle else epicycle.Line(start))
            continue
        if angle:
            raise epicycle.Error(f"piece {k} is a spline; leave its entry of Angles at 0")
        size = next(sizes, 2)
        points = [start, *islice(inner, max(size - 2, 0)), starts[(k + 1) % len(starts)]]
        own_knots, own_weights = (
            list(islice(knots, len(points) + abs(degree) + 1)),
            list(islice(weights, len(points))),
        )
        pieces.append(epicycle.Spline(degree, own_knots, points, own_weights))
    return epicycle.Contour.from_pieces(
        pieces, epicycle.Plane(values["Origin"], values["XAxis"], values["Normal"])
    )


def cyclic_surface(values: Values) -> epicycle.CyclicSurface:
    rows, columns = values["CountU"], values["CountV"]

    def grid(name: str, *entry: int) -> Array:
        if min(rows, columns) < 0 or len(values[name]) != rows * columns:
            raise epicycle.Error(
                f"{name} has {len(values[name])} entries, but CountU by CountV is {rows} by {columns}"
            )
        return np.array(values[name], dtype=float).reshape(rows, columns, *entry)

    return epicycle.CyclicSurface.from_net(
        grid("Points", 3),
        values["Basis"],
        grid("Weights") if values["Weights"] else None,
        nodes_u=values["NodesU"] or None,
        nodes_v=values["NodesV"] or None,
    )
