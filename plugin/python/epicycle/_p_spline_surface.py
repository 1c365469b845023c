"""Spline surfaces in spherical and cylindrical coordinates."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._p_spline import PSpline
from ._surface import Surface, as_grid
from ._types import Array, Error, Plane

_XY = Plane()


def two_degrees(degree: int | tuple[int, int]) -> tuple[int, int]:
    if isinstance(degree, tuple | list | np.ndarray):
        if len(degree) != 2:
            raise Error(f"give one degree, or two for s and t, not {len(degree)}")
        return degree[0], degree[1]
    return degree, degree


class PSplineSurface(Surface):
    """A surface by its distance from a centre, or from an axis. Its u is called s, and its v is t.

    The polar angle is degree_u·s. If spherical, the latitude is degree_v·t; if cylindrical, the height is t.
    """

    __slots__ = ()
    type_name = "p-spline-surface"

    @classmethod
    def from_net(
        cls,
        basis: str,
        degree: int | tuple[int, int],
        knots_s: ArrayLike,
        knots_t: ArrayLike,
        radii: ArrayLike,
        plane: Plane = _XY,
        *,
        closed: bool = False,
        name: str = "",
    ) -> PSplineSurface:
        """A "spherical" or a "cylindrical" surface from radii[i][j], with i along s.

        Each way there are degree + 1 more knots than radii; but if `closed`, those of s are one period's,
        and as many. The plane's origin is the centre, its x axis the angle 0, and its normal the axis.
        """
        net = as_grid("radii", radii)
        return cls._of(
            _core.from_polar_net(basis, *two_degrees(degree), knots_s, knots_t, net, closed, plane), name
        )

    @property
    def basis(self) -> str:
        """What a radius is measured from: the centre if "spherical", the axis if "cylindrical"."""
        return _core.polar_basis(self._form)

    @property
    def knots_s(self) -> Array:
        """Read-only."""
        return _core.knots_s(self._form)

    @property
    def knots_t(self) -> Array:
        """Read-only. Those of a cylindrical surface are heights."""
        return _core.knots_t(self._form)

    @property
    def radii(self) -> Array:
        """radii[i, j], with i along s; read-only."""
        return _core.net_radii(self._form)

    @property
    def frame(self) -> Plane:
        """The centre and the axes."""
        return Plane(*_core.net_frame(self._form))

    @property
    def angles(self) -> Array:
        """The polar angle of each row of control points."""
        return _core.net_angles(self._form)

    @property
    def levels(self) -> Array:
        """The latitude, or the height, of each column of control points."""
        return _core.net_levels(self._form)

    @property
    def points(self) -> Array:
        """points[i, j] lies radii[i, j] along its ray."""
        return _core.net_points(self._form).reshape(*self.radii.shape, 3)

    @property
    def ray_origins(self) -> Array:
        """Where the ray of each control point starts: the centre, or a point of the axis."""
        return _core.ray_origins(self._form).reshape(*self.radii.shape, 3)

    @property
    def ray_directions(self) -> Array:
        """The unit vector along the ray of each control point."""
        return _core.ray_directions(self._form).reshape(*self.radii.shape, 3)

    def isocurve_at_u(self, u: float) -> PSpline:
        """A meridian of a spherical surface. Raises Error for a cylindrical one."""
        return PSpline._of(_core.isocurve(self._form, "u", u))

    def isocurve_at_v(self, v: float) -> PSpline:
        """A section of a cylindrical surface, or a spherical one's equator."""
        return PSpline._of(_core.isocurve(self._form, "v", v))

    def with_knot_s(self, s: float) -> PSplineSurface:
        """The same surface with one more knot along s, and so one more row of radii."""
        return self._with(_core.with_surface_knot(self._form, "s", s))

    def with_knot_t(self, t: float) -> PSplineSurface:
        """The same surface with one more knot along t, and so one more column of radii."""
        return self._with(_core.with_surface_knot(self._form, "t", t))

    def elevated(self, factor_s: int, factor_t: int | None = None) -> PSplineSurface:
        """The same surface, with each degree multiplied; a parameter that stands for an angle is divided."""
        return self._with(_core.elevated(self._form, factor_s, factor_t, False))

    def with_radius(self, i: int, j: int, radius: float) -> PSplineSurface:
        """Moves one control point along its ray. Those of a pole that is a single point move together."""
        return self._with(_core.with_surface_radius(self._form, i, j, radius))

    def _summary(self) -> str:
        rows, columns = self.radii.shape
        ends = "closed" if self.periodic_u else "open"
        return f"{self.basis}, {ends}, degrees ({self.degree_u}, {self.degree_v}), {rows}x{columns} radii"
