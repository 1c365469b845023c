"""What every form of surface can do."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._geometry import Geometry
from ._nurbs import NurbsSurface
from ._types import Array, Error, Interval, flat_pairs, shaped


class SurfaceCurvature(NamedTuple):
    """Numbers, or arrays in the shape of the parameters. `mean` is positive towards the normal."""

    gaussian: Any
    mean: Any


def _orders(derivative: int | tuple[int, int]) -> tuple[int, int]:
    if isinstance(derivative, tuple | list) and len(derivative) == 2:
        return derivative
    if derivative != 0:
        raise Error("a surface's derivative has two orders; give (1, 0) for u, or (0, 1) for v")
    return 0, 0


def as_grid(name: str, values: ArrayLike) -> Array:
    try:
        return np.asarray(values)
    except ValueError:
        raise Error(f"the rows of the {name} differ in length") from None


class Surface(Geometry):
    """A CyclicSurface or a PSplineSurface.

    A method that takes `u` and `v` takes numbers or arrays, which broadcast; or rows of (u, v) alone.
    """

    __slots__ = ()

    @property
    def degree_u(self) -> int:
        """In u: the highest harmonic of a cyclic surface, or a spline's degree."""
        return _core.surface_degrees(self._form)[0]

    @property
    def domain_u(self) -> Interval:
        """The range of u; one period, if it is periodic."""
        return Interval(*_core.surface_domains(self._form)[0])

    @property
    def periodic_u(self) -> bool:
        """Whether it takes any u; otherwise it refuses those outside the domain."""
        return _core.surface_periodic(self._form)[0]

    @property
    def degree_v(self) -> int:
        """In v: the highest harmonic of a cyclic surface, or a spline's degree."""
        return _core.surface_degrees(self._form)[1]

    @property
    def domain_v(self) -> Interval:
        """The range of v; one period, if it is periodic."""
        return Interval(*_core.surface_domains(self._form)[1])

    @property
    def periodic_v(self) -> bool:
        """Whether it takes any v; otherwise it refuses those outside the domain."""
        return _core.surface_periodic(self._form)[1]

    def evaluate(
        self, u: ArrayLike, v: ArrayLike | None = None, derivative: int | tuple[int, int] = 0
    ) -> Array:
        """The points, or the derivative of the orders (in u, in v)."""
        first, second, shape = flat_pairs(u, v)
        points: Array = shaped(_core.surface_points(self._form, first, second, *_orders(derivative)), shape)
        return points

    def sample(self, count_u: int, count_v: int, derivative: int | tuple[int, int] = 0) -> Array:
        """A uniform grid of the shape (count_u, count_v, 3); much faster than `evaluate`."""
        rows = _core.sample_surface(self._form, count_u, count_v, *_orders(derivative))
        return rows.reshape(count_u, count_v, 3)

    def normal(self, u: ArrayLike, v: ArrayLike | None = None) -> Array:
        """The unit cross product of the derivatives in u and in v; at a singular point, its limit."""
        first, second, shape = flat_pairs(u, v)
        normals: Array = shaped(_core.surface_normal(self._form, first, second), shape)
        return normals

    def curvature(self, u: ArrayLike, v: ArrayLike | None = None) -> SurfaceCurvature:
        """The Gaussian and the mean curvature. Raises Error at a singular point."""
        first, second, shape = flat_pairs(u, v)
        gaussian, mean = _core.surface_curvature(self._form, first, second).T
        return SurfaceCurvature(shaped(gaussian, shape), shaped(mean, shape))

    def area(self) -> float:
        """Of one sheet, where the surface covers itself twice as the nine-point sphere does."""
        return _core.area(self._form)

    def volume(self) -> float:
        """The volume enclosed by one sheet. Meaningful where `solid_defect` finds none."""
        return _core.volume(self._form)

    def solid_defect(self) -> str | None:
        """Why the surface bounds no solid, if it is open, flat, pinched or self-intersecting."""
        return _core.solid_defect(self._form)

    def to_nurbs(self, tolerance: float | None = None, degree: int = 7, exact: bool = False) -> NurbsSurface:
        """A NURBS; the arguments are those of `Curve.to_nurbs`."""
        return NurbsSurface._of(_core.surface_to_nurbs(self._form, (tolerance, degree, exact)))
