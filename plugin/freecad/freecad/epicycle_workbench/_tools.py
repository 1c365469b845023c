"""Picks the library's operation for each tool and form. Nothing here touches a document or a widget."""

import math
from collections.abc import Callable
from typing import NamedTuple

import epicycle
import numpy as np

from . import _forms
from ._picture import Picture
from ._screen import Screen
from ._types import Array, Polar, PolygonCurve, Shapeable, Surface, WeightedCurve, in_space

_REACH = 10  # pixels
_EDGE_ON = 0.1  # the cosine below which a plane is too foreshortened to drag in
_NEARLY_ZERO = 1e-9  # of the other weights: far below a step of the slider


class Edit(NamedTuple):
    geometry: Shapeable
    chosen: int | None = None


Drag = Callable[[Array], Edit]
"""From the pointer's pixel to the result. Each starts from the geometry as it was at the press."""


def handle_at(picture: Picture, screen: Screen, pixel: Array) -> int | None:
    distances = np.linalg.norm(screen.pixels(picture.handles) - pixel, axis=1)
    return int(picture.indices[distances.argmin()]) if (distances <= _REACH).any() else None


def _parameter(curve: PolygonCurve, shares: Array, segment: int) -> float:
    low, high = curve.domain
    return float(low + (high - low) * (segment + shares[segment]) / len(shares))


def parameter_at(curve: PolygonCurve, picture: Picture, screen: Screen, pixel: Array) -> float | None:
    distances, shares = screen.along_line(picture.curve, pixel)
    return _parameter(curve, shares, int(distances.argmin())) if distances.min() <= _REACH else None


def _follower(geometry: Shapeable, screen: Screen, start: Array, point: Array) -> Callable[[Array], Array]:
    """Where the pointer takes a point: within the curve's plane if that is in sight, else across the view."""
    normal = screen.ray(start)[1]
    plane = None if isinstance(geometry, Surface) else geometry.plane()
    if plane and abs(normal @ np.asarray(plane.normal)) > _EDGE_ON:
        normal = np.asarray(plane.normal)
    return lambda pixel: point + screen.shift(start, pixel, point, normal)


def _surface_with(surface: epicycle.CyclicSurface, name: str, k: int, entry: object) -> Shapeable:
    values = _forms.values_of(surface)
    values[name] = values[name] or [1.0] * len(values["Points"])
    values[name][k] = entry
    return _forms.cyclic_surface(values).with_name(surface.name)


def _moved(geometry: PolygonCurve | epicycle.CyclicSurface, k: int, target: Array) -> Shapeable:
    if isinstance(geometry, epicycle.CyclicSurface):
        return _surface_with(geometry, "Points", k, tuple(target))
    if isinstance(geometry, epicycle.PSpline):
        centre = np.asarray(geometry.frame.origin)
        ray = (in_space(geometry.points)[k] - centre) / geometry.radii[k]
        return geometry.with_radius(k, float((target - centre) @ ray))
    return geometry.moved(k, target)


def _move_along_ray(surface: epicycle.PSplineSurface, k: int, screen: Screen, start: Array) -> Drag:
    """The point keeps abreast of the pointer, unless its ray all but points at the eye."""
    i, j = divmod(k, surface.radii.shape[1])
    point, ray, sight = surface.points[i, j], surface.ray_directions[i, j], screen.ray(start)[1]
    pace = 1 / max(1 - (ray @ sight) ** 2, _EDGE_ON**2)

    def drag(pixel: Array) -> Edit:
        step = pace * screen.shift(start, pixel, point, sight) @ ray
        return Edit(surface.with_radius(i, j, float(surface.radii[i, j] + step)), k)

    return drag


def move_point(geometry: Shapeable, k: int, screen: Screen, start: Array) -> Drag:
    if isinstance(geometry, epicycle.PSplineSurface):
        return _move_along_ray(geometry, k, screen, start)
    target = _follower(geometry, screen, start, in_space(geometry.points)[k])
    return lambda pixel: Edit(_moved(geometry, k, target(pixel)), k)


def pull_curve(curve: WeightedCurve, t: float, screen: Screen, start: Array) -> Drag:
    target = _follower(curve, screen, start, curve.evaluate(t))
    return lambda pixel: Edit(curve.through(t, target(pixel)))


def _with_node_chosen(curve: WeightedCurve, t: float) -> Edit:
    assert curve.nodes is not None
    return Edit(curve, int(abs((curve.nodes - t + math.pi) % math.tau - math.pi).argmin()))


def slide_point(curve: WeightedCurve, k: int, picture: Picture, screen: Screen) -> Drag:
    assert curve.nodes is not None
    line = picture.curve
    count = len(line) - 1
    last = int(curve.nodes[k] / curve.domain.high * count)

    def drag(pixel: Array) -> Edit:
        nonlocal last
        distances, shares = screen.along_line(line, pixel)
        # Where the curve crosses itself on the screen, the point stays on its own branch.
        steps = abs(np.arange(count) - last)
        steps = np.minimum(steps, count - steps) if curve.periodic else steps
        last = int((distances + _REACH * np.minimum(8 * steps / count, 1)).argmin())
        t = _parameter(curve, shares, last)
        return _with_node_chosen(curve.slid(k, t), t)

    return drag


def on_curve_form(curve: WeightedCurve) -> WeightedCurve:
    return curve if curve.basis == "barycentric" else curve.with_basis("barycentric")


def inserted(curve: PolygonCurve, t: float) -> Edit:
    if isinstance(curve, epicycle.PSpline):
        return Edit(curve.with_knot(t))
    return _with_node_chosen(on_curve_form(curve).inserted(t), t)


def elevated(geometry: Shapeable) -> Shapeable:
    """By the smallest step, which for a p-spline is a factor."""
    return geometry.elevated(2 if isinstance(geometry, Polar) else 1)


def weights_of(geometry: WeightedCurve | epicycle.CyclicSurface) -> Array:
    return np.ones(len(in_space(geometry.points))) if geometry.weights is None else geometry.weights.ravel()


def with_weight(geometry: Shapeable, k: int, weight: float) -> Edit:
    assert not isinstance(geometry, Polar)
    if isinstance(geometry, epicycle.CyclicSurface):
        return Edit(_surface_with(geometry, "Weights", k, weight), k)
    return Edit(geometry.with_weight(k, weight), k)


class WeightScale:
    """Lays the pole-free range of one weight, whose ends may be infinite, on the shares from 0 to 1."""

    def __init__(self, curve: WeightedCurve, k: int) -> None:
        self.range = curve.weight_range(k)
        self._unit = float(np.median(abs(np.delete(weights_of(curve), k)))) or 1.0
        self._low, self._high = (math.atan(end / self._unit) for end in self.range)

    def share(self, weight: float) -> float:
        return (math.atan(weight / self._unit) - self._low) / (self._high - self._low)

    def weight(self, share: float) -> float:
        # Exactly 0 would turn the point into a control vector, and the curve would jump.
        return self._unit * (math.tan(self._low + share * (self._high - self._low)) or _NEARLY_ZERO)
