"""From points, tables, functions and wires to closed forms. Each meets its tolerance or raises Error."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _command, _core
from ._contour import Contour
from ._curve import Curve
from ._cyclic_surface import CyclicSurface
from ._files import table_options
from ._geometry import Geometry, from_native, native_objects
from ._p_spline import PSpline
from ._p_spline_surface import PSplineSurface, two_degrees
from ._point_curves import TrigCurve
from ._surface import Surface, as_grid
from ._thickness import Thickness, native_thickness
from ._types import Error, FilePath, warn_of

G_co = TypeVar("G_co", bound=Geometry, covariant=True)


class Fitted(tuple[G_co, float]):
    """The pair of a `form` and its `deviation`."""

    __slots__ = ()

    @property
    def form(self) -> G_co:
        """The curve or the surface."""
        return self[0]

    @property
    def deviation(self) -> float:
        """The largest distance found from what was given, in mm. It is sampled, and so is no bound."""
        return self[1]

    def __repr__(self) -> str:
        return f"Fitted(form={self.form!r}, deviation={self.deviation:.3g})"

    def _repr_svg_(self) -> str:
        return self.form._repr_svg_()


class FittedCam(Fitted[G_co]):
    """A `Fitted` pair that also tells whether the cam can be made and run. Both figures are sampled."""

    pressure_angle: float
    """The greatest, in radians."""
    least_radius_of_curvature: float
    """In mm, where the outline is convex."""


def _as_cam(fitted: Fitted[G_co], figures: tuple[float, float]) -> FittedCam[G_co]:
    cam: FittedCam[G_co] = FittedCam(fitted)
    cam.pressure_angle, cam.least_radius_of_curvature = figures
    return cam


def _corners_word(corners: str | Iterable[int] | None) -> str | None:
    if corners is None or isinstance(corners, str):
        return corners
    return ",".join(str(operator.index(index)) for index in corners) or "none"


def _fitted(result: tuple[_core.Form, float], name: str = "") -> Fitted[Any]:
    return Fitted((from_native(name, result[0]), result[1]))


def _fitted_polar(result: tuple[_core.Form, float], angles: ArrayLike) -> Fitted[Any]:
    """Degrees in place of radians would wind round many times, and still give a curve."""
    turns = np.ptp(np.asarray(angles, float)) / math.tau
    if turns > 2:
        warn_of([f"the angles are radians, and span {turns:.3g} turns; for degrees, apply numpy.radians"])
    return _fitted(result)


def fit(points: ArrayLike, *, degree: int | None = None, tolerance: float | None = None) -> Fitted[TrigCurve]:
    """A smooth closed curve along three or more points, in their order.

    It passes through every point; or fits them by least squares at `degree`; or has the lowest degree that
    comes within `tolerance` of every point. For points with corners or flats, use `fit_outline`.
    """
    try:
        form, deviation, warnings = _core.fit_outline(points, degree, tolerance, "none")
    except Error:
        return _fitted(_core.fit(points, degree, tolerance))  # whose refusal has a remedy for this function
    for remedy in "use `corners=auto`", "fit within a `tolerance`":  # neither gives a corner here
        warnings = [warning.replace(remedy, "use `fit_outline` with a `tolerance`") for warning in warnings]
    warn_of(warnings)
    return _fitted((form, deviation))


def fit_outline(
    points: ArrayLike,
    *,
    degree: int | None = None,
    tolerance: float | None = None,
    corners: str | Iterable[int] | None = None,
) -> Fitted[TrigCurve | Contour]:
    """As `fit`, for points that may have corners, flats and arcs. A Contour needs a tolerance.

    `corners` is "auto" to find them, "none" for a smooth curve, or the indices of those points. By default
    the curve is smooth if that is right between the points too; otherwise they are found, with a warning.
    """
    form, deviation, warnings = _core.fit_outline(points, degree, tolerance, _corners_word(corners))
    warn_of(warnings)
    return _fitted((form, deviation))


def fit_polar(
    angles: ArrayLike,
    radii: ArrayLike,
    *,
    period: float = math.tau,
    degree: int | None = None,
    tolerance: float | None = None,
) -> Fitted[TrigCurve]:
    """As `fit`, for radii at angles in radians that cover one period. The parameter is the polar angle."""
    return _fitted_polar(_core.fit_polar(angles, radii, period, degree, tolerance), angles)


def fit_cam(
    angles: ArrayLike,
    radii: ArrayLike,
    follower: str,
    *,
    period: float = math.tau,
    degree: int | None = None,
    tolerance: float | None = None,
) -> FittedCam[TrigCurve]:
    """As `fit_polar`, for the cam that moves a follower: "knife", "flat" or "roller:RADIUS".

    Each radius is the base circle's plus the lift. Raises Error, with what must be added to every radius,
    if the cam would be undercut.
    """
    form, deviation, figures = _core.fit_cam(angles, radii, period, follower, degree, tolerance)
    return _as_cam(_fitted_polar((form, deviation), angles), figures)


def fit_p_spline(
    angles: ArrayLike,
    radii: ArrayLike,
    degree: int,
    *,
    period: float = math.tau,
    tolerance: float | None = None,
) -> Fitted[PSpline]:
    """A closed p-spline through every radius, or with few knots within the tolerance of every radius."""
    return _fitted_polar(_core.fit_p_spline(angles, radii, period, degree, tolerance), angles)


def fit_p_spline_surface(
    angles: ArrayLike,
    levels: ArrayLike,
    radii: ArrayLike,
    basis: str,
    *,
    degree: int | tuple[int, int] = 4,
    closed: bool = True,
    tolerance: float | None = None,
) -> Fitted[PSplineSurface]:
    """A surface through every radii[i][j], or with few knots within the tolerance of each.

    The angles rise over less than a turn. The levels rise too: latitudes in radians if the basis is
    "spherical", heights if it is "cylindrical". If `closed`, it goes on from the last angle to the first.
    """
    grid = as_grid("radii", radii)
    return _fitted(
        _core.fit_p_spline_surface(basis, angles, levels, grid, closed, *two_degrees(degree), tolerance)
    )


def fit_curve(function: Callable[[float], ArrayLike], tolerance: float | None = None) -> Fitted[TrigCurve]:
    """A function of period 2π, from one t to two or three coordinates, at the lowest degree that does.

    The default tolerance is 1e-12 of its size.
    """
    return _fitted(_core.fit_curve(function, tolerance))


def fit_surface(
    function: Callable[[float, float], ArrayLike], tolerance: float | None = None
) -> Fitted[CyclicSurface]:
    """As `fit_curve`, for a function of u and v."""
    return _fitted(_core.fit_surface(function, tolerance))


def fit_formula(formula: str, tolerance: float | None = None) -> Fitted[Any]:
    """A TrigCurve from "X, Y" or "X, Y, Z" in t, or a CyclicSurface from "X, Y, Z" in u and v."""
    form, deviation, warnings = _core.fit_formula(formula, tolerance)
    warn_of(warnings)
    return _fitted((form, deviation))


def fit_table(
    path: FilePath,
    *,
    degree: int | None = None,
    tolerance: float | None = None,
    interpolate: bool = False,
    corners: str | Iterable[int] | None = None,
    polar: bool = False,
    base: float | None = None,
    period: float = math.tau,
    cycle: float = math.tau,
    follower: str | None = None,
    p_spline: int | tuple[int, int] | None = None,
    spherical: bool = False,
    cylindrical: bool = False,
    object: str | int | None = None,
    units: str = "",
    columns: Sequence[str | int] = (),
    group: str | int = "",
    decimal: str = "",
) -> list[Fitted[Any]]:
    """A named curve for each outline of a table or a drawing, as the command `epicycle fit` gives it.

    Give at most one of `degree`, `tolerance` and `interpolate`; the default is a tolerance of 1e-4 of each
    outline's size. `corners` is as for `fit_outline`, so a curve may be a Contour. With `polar`, the table is
    read as by `read_polar`, `follower` is as for `fit_cam`, `p_spline` is the degree of a p-spline, and each
    result is a `FittedCam`. `object` chooses one outline, by name or index. The rest is as for
    `read_outlines`. The outlines of a DXF or SVG file become smooth curves; `read` keeps them as drawn.

    With `polar` and either `spherical` or `cylindrical`, the table is read as by `read_radius_table`, and
    gives one PSplineSurface. `p_spline` may then be its two degrees.
    """
    if (degree is not None) + (tolerance is not None) + bool(interpolate) > 1:
        raise Error("give only one of degree, tolerance and interpolate")
    if not polar and (base is not None or period != math.tau or p_spline is not None):
        raise Error("base, period and p_spline are for a table of angles and radii; add polar=True")
    if not polar and cycle != math.tau:
        raise Error("cycle is for a table of angles and lifts; add polar=True")
    if p_spline is not None and degree is not None:
        raise Error("p_spline is the degree of the p-spline; leave degree out")
    if spherical and cylindrical:
        raise Error("give only one of spherical and cylindrical")
    surface = "spherical" if spherical else "cylindrical" if cylindrical else None
    degree_s, degree_t = two_degrees(p_spline) if isinstance(p_spline, tuple | list) else (p_spline, None)
    if degree_t is not None and not surface:
        raise Error("a curve has one degree; two are for a p-spline surface")
    if _core.is_cad_file(path):
        raise Error(f"{os.fsdecode(path)}: this is a CAD file, not a table of points; use fit_wires")
    objects, deviations, cams, warnings = _core.fit_table(
        path,
        table_options(units, columns, group, decimal),
        "" if object is None else str(object),
        (base, period, cycle) if polar else None,
        degree_s,
        interpolate,
        degree,
        tolerance,
        _corners_word(corners),
        follower,
        surface,
        degree_t,
    )
    warn_of(warnings, path)
    fits = [_fitted((form, miss), name) for (name, form), miss in zip(objects, deviations, strict=True)]
    return list(map(_as_cam, fits, cams)) if cams else fits


def fit_wires(path: FilePath, tolerance: float | None = None) -> list[Fitted[TrigCurve]]:
    """A curve for each closed wire of a STEP, IGES or BREP file; by default within 1e-6 of its size."""
    return [_fitted((form, miss), name) for (name, form), miss in _command.fit_wires(path, tolerance)]


def by_arc_length(curve: Curve, tolerance: float | None = None) -> Fitted[TrigCurve]:
    """The same closed shape at constant speed. The default tolerance is 1e-8 of its size."""
    return _fitted(_core.by_arc_length(curve, tolerance), curve.name)


def smoothed(contour: Contour, tolerance: float | None = None) -> Fitted[TrigCurve]:
    """One smooth curve along a contour, round its corners. The default tolerance is 1e-4 of its size."""
    return _fitted(_core.smoothed(contour, tolerance), contour.name)


def reduced(curve: TrigCurve, tolerance: float) -> Fitted[TrigCurve]:
    """The curve at the lowest degree that stays within the tolerance of it."""
    return _fitted(_core.reduced(curve, tolerance), curve.name)


@overload
def offset(curve: Contour, distance: float, tolerance: float | None = None) -> Fitted[Contour]: ...  # type: ignore[overload-overlap]
@overload
def offset(curve: Curve, distance: float, tolerance: float | None = None) -> Fitted[TrigCurve]: ...
@overload
def offset(
    curve: Surface, distance: Thickness | ArrayLike, tolerance: float | None = None
) -> Fitted[CyclicSurface]: ...
def offset(curve: Curve | Surface, distance: Any, tolerance: float | None = None) -> Fitted[Any]:
    """The closed plane curve, or the closed surface, at `distance` outside this one; inside if negative.

    A Contour gives a Contour, round at convex corners and trimmed at concave ones; any other curve gives a
    TrigCurve. A surface gives a CyclicSurface, and also takes the rows of a table, or a Thickness.
    The default tolerance is 1e-8 of its size. Raises Error, with the largest distance that works,
    if the offset would fold or run into itself.
    """
    if isinstance(curve, Surface):
        return _fitted(_core.offset_surface(curve, native_thickness(distance), tolerance), curve.name)
    move = _core.offset_contour if isinstance(curve, Contour) else _core.offset
    return _fitted(move(curve, distance, tolerance), curve.name)


def ring_loft(sections: Iterable[Curve], tolerance: float | None = None) -> Fitted[CyclicSurface]:
    """The surface that is periodic through three or more closed curves without corners.

    Section k of n lies at u = 2πk/n, and the first gives its name. Series are met exactly. The default
    tolerance, for other forms, is 1e-8 of the size.
    """
    natives = native_objects(sections)
    return _fitted(_core.ring_loft(natives, tolerance), natives[0][0])
