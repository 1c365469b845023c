"""Closed tensor-product surfaces."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._geometry import Geometry
from ._nurbs import NurbsSurface
from ._point_curves import TrigCurve
from ._types import Array, Error, flat_pairs, none_if_empty, shaped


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


def _grid(name: str, values: ArrayLike) -> Array:
    try:
        return np.asarray(values)
    except ValueError:
        raise Error(f"the rows of the {name} differ in length") from None


class CyclicSurface(Geometry):
    """A surface of period 2π in u and in v. Along each axis it behaves as a TrigCurve does.

    A method that takes `u` and `v` takes numbers or arrays, which broadcast; or rows of (u, v) alone.
    """

    __slots__ = ()
    type_name = "cyclic-surface"

    @classmethod
    def from_net(
        cls,
        points: ArrayLike,
        basis: str,
        weights: ArrayLike | None = None,
        *,
        nodes_u: ArrayLike | None = None,
        nodes_v: ArrayLike | None = None,
        name: str = "",
    ) -> CyclicSurface:
        """From points[i][j] and perhaps weights[i][j], with i along u. The nodes are for `lagrange`."""
        net = _grid("points", points)
        if net.ndim != 3:
            raise Error(f"the points need the shape (count_u, count_v, 3), not {net.shape}")
        count_u, count_v, columns = net.shape
        if weights is not None:
            grid = _grid("weights", weights)
            if grid.shape != (count_u, count_v):
                raise Error(f"the weights need the shape {(count_u, count_v)}, not {grid.shape}")
            weights = grid.ravel()
        rows = net.reshape(count_u * count_v, columns)
        return cls._of(_core.from_net(basis, count_u, count_v, rows, weights, nodes_u, nodes_v), name)

    @property
    def basis(self) -> str:
        """What the points mean: fourier, bezier, cyclic, lagrange, tangent1 or tangent2."""
        return _core.basis(self._form)

    @property
    def degree_u(self) -> int:
        """The highest harmonic in u."""
        return _core.net_counts(self._form)[0] // 2

    @property
    def degree_v(self) -> int:
        """The highest harmonic in v."""
        return _core.net_counts(self._form)[1] // 2

    @property
    def rational(self) -> bool:
        """Whether it has a denominator."""
        return _core.rational(self._form)

    @property
    def points(self) -> Array:
        """points[i, j], with i along u; read-only."""
        return _core.points(self._form).reshape(*_core.net_counts(self._form), -1)

    @property
    def weights(self) -> Array | None:
        """weights[i, j], if any were given."""
        weights = _core.weights(self._form)
        return weights.reshape(_core.net_counts(self._form)) if weights.size else None

    @property
    def nodes_u(self) -> Array | None:
        """The u of each row of points, if it was given."""
        return none_if_empty(_core.nodes_u(self._form))

    @property
    def nodes_v(self) -> Array | None:
        """The v of each column of points, if it was given."""
        return none_if_empty(_core.nodes_v(self._form))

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
        """Why the surface bounds no solid, if it is flat, pinched or self-intersecting."""
        return _core.solid_defect(self._form)

    def isocurve_at_u(self, u: float) -> TrigCurve:
        """The curve in v at this u. Raises Error where it shrinks to a point."""
        return TrigCurve._of(_core.isocurve_at_u(self._form, u))

    def isocurve_at_v(self, v: float) -> TrigCurve:
        """The curve in u at this v. Raises Error where it shrinks to a point."""
        return TrigCurve._of(_core.isocurve_at_v(self._form, v))

    def with_basis(self, basis: str) -> CyclicSurface:
        """The same surface in another basis. Raises Error if rounding would lose the surface there."""
        return self._with(_core.with_basis(self._form, basis))

    def elevated(self, p: int, q: int | None = None) -> CyclicSurface:
        """The same surface at the degrees + (p, q); q is p by default."""
        return self._with(_core.elevated(self._form, p, q, False))

    def reversed_u(self) -> CyclicSurface:
        """The surface `surface(-u, v)`, whose normal is turned round."""
        return self._with(_core.reversed(self._form))

    def reversed_v(self) -> CyclicSurface:
        """The surface `surface(u, -v)`, whose normal is turned round."""
        return self._with(_core.reversed_v(self._form))

    def shifted(self, phase_u: float, phase_v: float) -> CyclicSurface:
        """The surface `surface(u + phase_u, v + phase_v)`."""
        return self._with(_core.shifted(self._form, [phase_u, phase_v]))

    def to_nurbs(self, tolerance: float | None = None, degree: int = 7, exact: bool = False) -> NurbsSurface:
        """A NURBS that is periodic both ways; the arguments are those of `Curve.to_nurbs`."""
        return NurbsSurface._of(_core.surface_to_nurbs(self._form, (tolerance, degree, exact)))

    def _summary(self) -> str:
        count_u, count_v = _core.net_counts(self._form)
        weighted = "" if self.weights is None else " with weights"
        return (
            f"{self.basis}, degrees ({self.degree_u}, {self.degree_v}), {count_u}x{count_v} points{weighted}"
        )
