"""Plain NURBS data, in Open CASCADE's conventions."""

from __future__ import annotations

from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _freecad, _ocp
from ._types import Array, Interval, flat_pairs, shaped

Native = TypeVar("Native")
N = TypeVar("N", bound="_Nurbs[Any]")


class SplineAxis(NamedTuple):
    """Distinct, increasing knots, each with its multiplicity. An axis that is not periodic is clamped."""

    degree: int
    knots: Array
    multiplicities: list[int]
    periodic: bool

    @property
    def domain(self) -> Interval:
        """From the first knot to the last."""
        return Interval(float(self.knots[0]), float(self.knots[-1]))


class _Nurbs(Generic[Native]):
    __slots__ = ("_spline",)
    _spline: Native

    def __init__(self) -> None:
        raise TypeError(f"make a {type(self).__name__} with the method to_nurbs")

    @classmethod
    def _of(cls: type[N], spline: object) -> N:
        made = object.__new__(cls)
        made._spline = spline
        return made

    def _figures(self) -> tuple[bool, bool, float]:
        raise NotImplementedError

    @property
    def rational(self) -> bool:
        """Whether any weight differs from 1."""
        return self._figures()[0]

    @property
    def exact(self) -> bool:
        """Whether only rounding parts it from the original."""
        return self._figures()[1]

    @property
    def error_bound(self) -> float:
        """A proven bound on the distance to the original, in mm."""
        return self._figures()[2]

    def _accuracy(self) -> str:
        return "exact" if self.exact else f"error bound {self.error_bound:.3g}"


class NurbsCurve(_Nurbs["_core.CurveSpline"]):
    """The result of `Curve.to_nurbs`. If it is periodic, poles 0 to `degree` shape the first span."""

    __slots__ = ()

    def _figures(self) -> tuple[bool, bool, float]:
        return _core.curve_figures(self._spline)

    @property
    def axis(self) -> SplineAxis:
        """The degree, the knots, their multiplicities and whether it is periodic."""
        return SplineAxis(*_core.curve_axis(self._spline))

    @property
    def degree(self) -> int:
        """Of the polynomial pieces."""
        return self.axis.degree

    @property
    def knots(self) -> Array:
        """Distinct and increasing."""
        return self.axis.knots

    @property
    def multiplicities(self) -> list[int]:
        """One for each knot."""
        return self.axis.multiplicities

    @property
    def periodic(self) -> bool:
        """If not, it is clamped."""
        return self.axis.periodic

    @property
    def poles(self) -> Array:
        """Rows of x, y and z; read-only."""
        return _core.curve_poles(self._spline)

    @property
    def weights(self) -> Array:
        """Positive, and all 1 unless it is rational; read-only."""
        return _core.curve_weights(self._spline)

    def evaluate(self, s: ArrayLike) -> Array:
        """The points at the spline's own parameters."""
        at = np.asarray(s)
        points: Array = shaped(_core.curve_spline_points(self._spline, at.ravel()), at.shape)
        return points

    def to_freecad(self) -> Any:
        """A `Part.BSplineCurve`."""
        return _freecad.curve(self.axis, self.poles, self.weights)

    def to_ocp(self) -> Any:
        """A `Geom_BSplineCurve` of the OCP package."""
        return _ocp.curve(self.axis, self.poles, self.weights)

    def __getstate__(self) -> tuple[Any, ...]:
        return self.axis, self.poles, self.weights, self.exact, self.error_bound

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._spline = _core.curve_spline(*state)

    def __repr__(self) -> str:
        periodic = ", periodic" if self.periodic else ""
        return f"<NurbsCurve: degree {self.degree}, {len(self.poles)} poles{periodic}, {self._accuracy()}>"


class NurbsSurface(_Nurbs["_core.SurfaceSpline"]):
    """The result of `CyclicSurface.to_nurbs`. What a NurbsCurve has once, it has as a pair for u and v."""

    __slots__ = ()

    def _figures(self) -> tuple[bool, bool, float]:
        return _core.surface_figures(self._spline)

    @property
    def u(self) -> SplineAxis:
        """The axis along the first index of the poles."""
        return SplineAxis(*_core.axis_u(self._spline))

    @property
    def v(self) -> SplineAxis:
        """The axis along the second index of the poles."""
        return SplineAxis(*_core.axis_v(self._spline))

    @property
    def degree(self) -> tuple[int, int]:
        """Of the polynomial pieces."""
        return self.u.degree, self.v.degree

    @property
    def knots(self) -> tuple[Array, Array]:
        """Distinct and increasing."""
        return self.u.knots, self.v.knots

    @property
    def multiplicities(self) -> tuple[list[int], list[int]]:
        """One for each knot."""
        return self.u.multiplicities, self.v.multiplicities

    @property
    def periodic(self) -> tuple[bool, bool]:
        """An axis that is not, is clamped."""
        return self.u.periodic, self.v.periodic

    @property
    def poles(self) -> Array:
        """poles[i, j], with i along u; read-only."""
        return _core.surface_poles(self._spline).reshape(*_core.pole_counts(self._spline), 3)

    @property
    def weights(self) -> Array:
        """weights[i, j]: positive, and all 1 unless it is rational; read-only."""
        return _core.surface_weights(self._spline).reshape(_core.pole_counts(self._spline))

    def evaluate(self, u: ArrayLike, v: ArrayLike | None = None) -> Array:
        """The points at the spline's own parameters, given as to `CyclicSurface.evaluate`."""
        first, second, shape = flat_pairs(u, v)
        points: Array = shaped(_core.surface_spline_points(self._spline, first, second), shape)
        return points

    def to_freecad(self) -> Any:
        """A `Part.BSplineSurface`."""
        return _freecad.surface(self.u, self.v, self.poles, self.weights)

    def to_ocp(self) -> Any:
        """A `Geom_BSplineSurface` of the OCP package."""
        return _ocp.surface(self.u, self.v, self.poles, self.weights)

    def __getstate__(self) -> tuple[Any, ...]:
        return self.u, self.v, self.poles.reshape(-1, 3), self.weights.ravel(), self.exact, self.error_bound

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._spline = _core.surface_spline(*state)

    def __repr__(self) -> str:
        count_u, count_v = _core.pole_counts(self._spline)
        return f"<NurbsSurface: degrees {self.degree}, {count_u}x{count_v} poles, {self._accuracy()}>"


def angle_at_exact_parameter(axis: SplineAxis, degree: int, s: ArrayLike) -> Array:
    """The parameters t of a closed shape of this degree, at the parameters s on an axis of its exact form."""
    angles: Array = shaped(_core.angle_at_exact_parameter(axis, degree, np.ravel(s)), np.shape(s))
    return angles


def exact_parameter_at_angle(axis: SplineAxis, degree: int, t: ArrayLike) -> Array:
    """The inverse of `angle_at_exact_parameter`."""
    parameters: Array = shaped(_core.exact_parameter_at_angle(axis, degree, np.ravel(t)), np.shape(t))
    return parameters
