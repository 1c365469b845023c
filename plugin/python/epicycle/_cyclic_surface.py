"""Closed tensor-product surfaces."""

from __future__ import annotations

from numpy.typing import ArrayLike

from . import _core
from ._point_curves import TrigCurve
from ._surface import Surface, as_grid
from ._types import Array, Error, none_if_empty


class CyclicSurface(Surface):
    """A surface of period 2π in u and in v. Along each axis it behaves as a TrigCurve does."""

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
        net = as_grid("points", points)
        if net.ndim != 3:
            raise Error(f"the points need the shape (count_u, count_v, 3), not {net.shape}")
        count_u, count_v, columns = net.shape
        if weights is not None:
            grid = as_grid("weights", weights)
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

    def isocurve_at_u(self, u: float) -> TrigCurve:
        """The curve in v at this u. Raises Error where it shrinks to a point."""
        return TrigCurve._of(_core.isocurve(self._form, "u", u))

    def isocurve_at_v(self, v: float) -> TrigCurve:
        """The curve in u at this v. Raises Error where it shrinks to a point."""
        return TrigCurve._of(_core.isocurve(self._form, "v", v))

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

    def _summary(self) -> str:
        count_u, count_v = _core.net_counts(self._form)
        weighted = "" if self.weights is None else " with weights"
        return (
            f"{self.basis}, degrees ({self.degree_u}, {self.degree_v}), {count_u}x{count_v} points{weighted}"
        )
