"""The two forms of curve that are edited by points and weights."""

from __future__ import annotations

from typing import Literal, TypeVar

from numpy.typing import ArrayLike

from . import _core
from ._curve import Curve
from ._types import Array, Interval, none_if_empty

C = TypeVar("C", bound="_PointCurve")


class _PointCurve(Curve):
    __slots__ = ()

    @property
    def basis(self) -> str:
        """What the points mean: fourier, bezier, cyclic, lagrange, tangent1, tangent2 or barycentric."""
        return _core.basis(self._form)

    @property
    def points(self) -> Array:
        """The rows as given, read-only. In `fourier`: the coefficients of 1, cos t, sin t, cos 2t, ..."""
        return _core.points(self._form)

    @property
    def weights(self) -> Array | None:
        """One for each point, if any were given. In `fourier`: the denominator's coefficients."""
        return none_if_empty(_core.weights(self._form))

    @property
    def nodes(self) -> Array | None:
        """The parameter of each point, if the form has nodes of its own."""
        return none_if_empty(_core.nodes(self._form))

    def with_basis(self: C, basis: str) -> C:
        """The same curve in another basis. Raises Error if rounding would lose the curve there."""
        return self._with(_core.with_basis(self._form, basis))

    def with_nodes(self: C, nodes: ArrayLike) -> C:
        """The same curve as `barycentric` on these nodes: 2·degree + 1 if closed, degree + 1 if open."""
        return self._with(_core.with_nodes(self._form, nodes))

    def elevated(self: C, r: int) -> C:
        """The same curve at degree + r."""
        return self._with(_core.elevated(self._form, r, None, False))

    def reversed(self: C) -> C:
        """The same shape, run the other way."""
        return self._with(_core.reversed(self._form))

    def moved(self: C, k: int, point: ArrayLike) -> C:
        """Point k, from 0, put elsewhere."""
        return self._with(_core.moved(self._form, k, point))

    def through(self: C, t: float, target: ArrayLike) -> C:
        """Moves the one point with the most say at t, so that the curve passes through `target` there."""
        return self._with(_core.through(self._form, t, target))

    def weight_range(self, k: int) -> Interval:
        """The open range in which weight k keeps the curve free of poles. An end may be infinite."""
        return Interval(*_core.weight_range(self._form, k))

    def with_weight(self: C, k: int, weight: float) -> C:
        """Changes weight k. Raises Error, with the range, if the curve would have a pole."""
        return self._with(_core.with_weight(self._form, k, weight))

    def slid(self: C, k: int, t: float) -> C:
        """For `barycentric`: the same curve with node k at t. The points stay in the nodes' order."""
        return self._with(_core.slid(self._form, k, t))

    def inserted(self: C, t: float, second: float | None = None) -> C:
        """For `barycentric`: the same curve with one more node, or on a closed curve with two."""
        return self._with(_core.inserted(self._form, [t] if second is None else [t, second]))

    def derivative_at_node(self, k: int) -> Array:
        """For `barycentric`: the first derivative at node k."""
        return _core.derivative_at_node(self._form, k)

    def _summary(self) -> str:
        weighted = "" if self.weights is None else " with weights"
        return f"{self.basis}, degree {self.degree}, {len(self.points)} points{weighted} in {self.dimension}D"


class TrigCurve(_PointCurve):
    """A closed, infinitely smooth curve of period 2π: a trigonometric polynomial, or a quotient of two."""

    __slots__ = ()
    type_name = "trig-curve"

    @classmethod
    def from_polygon(
        cls, points: ArrayLike, basis: str, weights: ArrayLike | None = None, *, name: str = ""
    ) -> TrigCurve:
        """From three or more rows of two or three coordinates. Weight 0 makes a point a control vector."""
        return cls._of(_core.from_polygon(points, basis, weights), name)

    @classmethod
    def from_nodes(
        cls, points: ArrayLike, nodes: ArrayLike, weights: ArrayLike | None = None, *, name: str = ""
    ) -> TrigCurve:
        """The curve through points[i] at nodes[i], which are distinct modulo 2π."""
        return cls._of(_core.from_nodes(points, nodes, weights), name)

    @classmethod
    def from_fourier(
        cls,
        cos: ArrayLike,
        sin: ArrayLike,
        denominator_cos: ArrayLike | None = None,
        denominator_sin: ArrayLike | None = None,
        *,
        name: str = "",
    ) -> TrigCurve:
        """Row k multiplies cos kt or sin kt, from k = 0. The sum is divided by the denominator's series."""
        return cls._of(_core.from_fourier(cos, sin, denominator_cos, denominator_sin), name)

    @classmethod
    def from_barycentric(
        cls,
        points: ArrayLike,
        nodes: ArrayLike,
        weights: ArrayLike,
        *,
        tangents: ArrayLike | None = None,
        spare: int | None = None,
        name: str = "",
    ) -> TrigCurve:
        """The rational curve through an odd count of points at increasing nodes in [0, 2π).

        `tangents` and `spare` restore what editing left in the properties of those names.
        """
        return cls._of(_core.closed_barycentric(points, nodes, weights, tangents, spare), name)

    @property
    def rational(self) -> bool:
        """Whether it has a denominator."""
        return _core.rational(self._form)

    @property
    def tangents(self) -> Array | None:
        """For `barycentric`: the derivative at each node that stands twice, if any does."""
        return none_if_empty(_core.tangents(self._form))

    @property
    def spare(self) -> int | None:
        """For `barycentric`: the point that a single insertion added to keep the count odd, if any."""
        return _core.spare(self._form)

    def elevated_from_best_start(self, r: int) -> TrigCurve:
        """For `tangent1` and `tangent2`: as `elevated`, from the start that best keeps the symmetry."""
        return self._with(_core.elevated(self._form, r, None, True))

    def shifted(self, phase: float) -> TrigCurve:
        """The curve `curve(t + phase)`."""
        return self._with(_core.shifted(self._form, [phase]))


class RationalCurve(_PointCurve):
    """An open rational curve on [0, 1], in the `bezier` or the `barycentric` basis."""

    __slots__ = ()
    type_name = "rational-curve"

    @classmethod
    def from_bezier(
        cls, points: ArrayLike, weights: ArrayLike | None = None, *, name: str = ""
    ) -> RationalCurve:
        """From two or more control points. Weight 0 makes a point a control vector."""
        return cls._of(_core.from_bezier(points, weights), name)

    @classmethod
    def from_barycentric(
        cls, points: ArrayLike, nodes: ArrayLike, weights: ArrayLike, *, name: str = ""
    ) -> RationalCurve:
        """The curve through points[i] at increasing nodes[i] in [0, 1], with weights of one sign."""
        return cls._of(_core.open_barycentric(points, nodes, weights), name)

    def evaluate_by(
        self, method: Literal["de_casteljau", "linear_time", "barycentric"], t: ArrayLike
    ) -> Array:
        """The points, by a method of the caller's choice; `evaluate` takes the best."""
        points: Array = self._at_each(lambda form, at: _core.evaluate_by(form, method, at), t)
        return points

    def reparametrised(self, lambda_: float) -> RationalCurve:
        """The same shape under a Möbius map, for `lambda_` between 0 and 1; 0.5 changes nothing."""
        return self._with(_core.reparametrised(self._form, lambda_))

    def standard_form(self) -> RationalCurve:
        """The same shape, with both end weights 1."""
        return self._with(_core.standard_form(self._form))

    def farin_points(self) -> Array:
        """For `bezier`: the point on each edge of the polygon that divides it as the weights do."""
        return _core.farin_points(self._form)
