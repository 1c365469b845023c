"""Splines in polar coordinates."""

from __future__ import annotations

from numpy.typing import ArrayLike

from . import _core
from ._curve import Curve
from ._types import Array, Plane

_XY = Plane()


class PSpline(Curve):
    """A spline in polar coordinates. At the parameter t the polar angle is degree·t."""

    __slots__ = ()
    type_name = "p-spline"

    @classmethod
    def from_knots(
        cls, degree: int, knots: ArrayLike, radii: ArrayLike, plane: Plane = _XY, *, name: str = ""
    ) -> PSpline:
        """An open curve, from degree + 1 more knots than radii."""
        return cls._of(_core.from_knots(degree, knots, radii, plane), name)

    @classmethod
    def from_period(
        cls, degree: int, knots: ArrayLike, radii: ArrayLike, plane: Plane = _XY, *, name: str = ""
    ) -> PSpline:
        """A closed curve of period 2π/degree, from one period's knots and as many radii."""
        return cls._of(_core.from_period(degree, knots, radii, plane), name)

    @classmethod
    def from_bezier(
        cls, angles: tuple[float, float], radii: ArrayLike, plane: Plane = _XY, *, name: str = ""
    ) -> PSpline:
        """A p-Bézier curve between two polar angles, of degree one less than the count of radii."""
        return cls._of(_core.p_bezier(angles, radii, plane), name)

    @property
    def knots(self) -> Array:
        """In t, read-only."""
        return _core.knots(self._form)

    @property
    def radii(self) -> Array:
        """The distance of each control point from the centre, read-only."""
        return _core.radii(self._form)

    @property
    def angles(self) -> Array:
        """The polar angle of each control point."""
        return _core.angles(self._form)

    @property
    def points(self) -> Array:
        """The control points in Cartesian coordinates."""
        return _core.polar_points(self._form)

    @property
    def frame(self) -> Plane:
        """The centre and the axes."""
        return Plane(*_core.frame(self._form))

    def with_knot(self, t: float) -> PSpline:
        """The same curve with one more knot at t."""
        return self._with(_core.with_knot(self._form, t))

    def without_knot(self, t: float) -> PSpline:
        """The same curve with one copy fewer of the knot at t. Raises Error if the curve needs it."""
        return self._with(_core.without_knot(self._form, t))

    def split(self, t: float) -> tuple[PSpline, PSpline]:
        """The open parts before and after t, named NAME-0 and NAME-1. They keep the parameter."""
        before, after = _core.split(self._form, t)
        name = self._name
        return self._of(before, name and f"{name}-0"), self._of(after, name and f"{name}-1")

    def elevated(self, factor: int) -> PSpline:
        """The same curve at `factor` times the degree; its parameter is t/factor."""
        return self._with(_core.elevated(self._form, factor, None, False))

    def with_radius(self, index: int, radius: float) -> PSpline:
        """Moves one control point along its ray; `index` counts from 0."""
        return self._with(_core.with_radius(self._form, index, radius))

    def _summary(self) -> str:
        return f"{'closed' if self.periodic else 'open'}, degree {self.degree}, {len(self.radii)} radii"


def focal_conic(semi_latus_rectum: float, eccentricity: float, plane: Plane = _XY) -> PSpline:
    """The ellipse r = semi_latus_rectum/(1 + eccentricity·cos θ), exactly, with a focus at the centre."""
    return PSpline._of(_core.focal_conic(semi_latus_rectum, eccentricity, plane))


def focal_conic_arc(
    semi_latus_rectum: float, eccentricity: float, angles: tuple[float, float], plane: Plane = _XY
) -> PSpline:
    """As `focal_conic`, but an arc of any conic between two polar angles."""
    return PSpline._of(_core.focal_conic_arc(semi_latus_rectum, eccentricity, angles, plane))


def trig_b_splines(degree: int, knots: ArrayLike, t: ArrayLike) -> Array:
    """The trigonometric B-splines on these knots: one row for each t, one column for each spline."""
    return _core.trig_b_splines(degree, knots, t)
