"""What every form of curve can do."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._geometry import Geometry
from ._nurbs import NurbsCurve
from ._types import Array, Interval, Plane, shaped


class Curve(Geometry):
    """A curve of any form.

    A method that takes the parameter `t` takes a number or any array, and gives a result for each.
    """

    __slots__ = ()

    @property
    def degree(self) -> int:
        """The highest harmonic, or the degree of the polynomials."""
        return _core.degree(self._form)

    @property
    def dimension(self) -> int:
        """2 for a curve given in the xy plane, else 3."""
        return _core.dimension(self._form)

    @property
    def periodic(self) -> bool:
        """A periodic curve takes any parameter; another refuses those outside its domain."""
        return _core.periodic(self._form)

    @property
    def closed(self) -> bool:
        """Whether the ends meet."""
        return _core.closed(self._form)

    @property
    def domain(self) -> Interval:
        """The range of the parameter; one period, if the curve is periodic."""
        return Interval(*_core.domain(self._form))

    def evaluate(self, t: ArrayLike, derivative: int = 0) -> Array:
        """The points, or a derivative of any order: x, y and z for a number, and n rows for n parameters."""
        if isinstance(t, float):
            return _core.curve_point(self._form, t, derivative)
        at = np.asarray(t)
        if at.ndim == 1:
            return _core.curve_points(self._form, at, derivative)
        points: Array = shaped(_core.curve_points(self._form, at.ravel(), derivative), at.shape)
        return points

    def sample(self, count: int, derivative: int = 0) -> Array:
        """`count` points at equal steps over the domain. A periodic curve does not repeat its first."""
        return _core.sample_curve(self._form, count, derivative)

    def _at_each(self, function: Callable[[_core.Form, ArrayLike], Array], t: ArrayLike) -> Any:
        at = np.asarray(t)
        return shaped(function(self._form, at.ravel()), at.shape)

    def tangent(self, t: ArrayLike) -> Array:
        """The unit tangent. Raises Error at a singular point, as the other Frenet methods do."""
        return np.asarray(self._at_each(_core.tangent, t))

    def normal(self, t: ArrayLike) -> Array:
        """The unit normal. In the xy plane it points to the left; elsewhere the curve must bend."""
        return np.asarray(self._at_each(_core.normal, t))

    def binormal(self, t: ArrayLike) -> Array:
        """The cross product of the tangent and the normal."""
        return np.asarray(self._at_each(_core.binormal, t))

    @overload
    def curvature(self, t: float) -> float: ...
    @overload
    def curvature(self, t: ArrayLike) -> Any: ...
    def curvature(self, t: ArrayLike) -> Any:
        """The curvature, which has a sign in the xy plane."""
        return self._at_each(_core.curvature, t)

    @overload
    def torsion(self, t: float) -> float: ...
    @overload
    def torsion(self, t: ArrayLike) -> Any: ...
    def torsion(self, t: ArrayLike) -> Any:
        """The rate at which the curve leaves its plane."""
        return self._at_each(_core.torsion, t)

    def curvature_vector(self, t: ArrayLike) -> Array:
        """The curvature times the normal; 0 where the curve is straight, and at a singular point."""
        return np.asarray(self._at_each(_core.curvature_vector, t))

    def length(self) -> float:
        """By adaptive quadrature, to about 1e-13 of the result."""
        return _core.length(self._form)

    def area(self) -> float:
        """The area enclosed; for a space curve, that of its largest projection. The ends must meet."""
        return _core.area(self._form)

    def plane(self) -> Plane | None:
        """The plane that holds the curve, if any. The normal's largest component is positive."""
        plane = _core.plane(self._form)
        return None if plane is None else Plane(*plane)

    def to_nurbs(self, tolerance: float | None = None, degree: int = 7, exact: bool = False) -> NurbsCurve:
        """A NURBS whose proven `error_bound` meets the tolerance; by default 1e-7 of the curve's size.

        A closed trigonometric curve becomes a periodic spline of this degree with the same parameter, or with
        `exact` a rational one with a degree and a parameter of its own. The other forms are exact by default.
        """
        return NurbsCurve._of(_core.curve_to_nurbs(self._form, (tolerance, degree, exact)))
