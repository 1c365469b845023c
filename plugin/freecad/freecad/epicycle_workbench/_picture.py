"""What the editor draws of a geometry, as plain arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import epicycle
import numpy as np
from numpy.typing import NDArray

from ._types import Array, PolygonCurve, Shapeable, Surface, in_space

_ISOLINES = 16


@dataclass(frozen=True)
class Picture:
    curve: Array = field(default_factory=lambda: np.empty((0, 3)))
    """At equal steps over the domain, with both ends."""
    isolines: Sequence[Array] = ()
    polygon: Sequence[Array] = ()
    comb: Sequence[Array] = ()
    handles: Array = field(default_factory=lambda: np.empty((0, 3)))
    indices: NDArray[np.intp] = field(default_factory=lambda: np.empty(0, np.intp))
    """Which of the geometry's points each handle is."""
    ray_origins: Array = field(default_factory=lambda: np.empty((0, 3)))
    """Of each handle of a p-spline surface. All its rays at once would hide it, so the chosen one shows."""


@dataclass(frozen=True)
class Comb:
    """A tooth is `scale` times the curvature long, but never over `longest`."""

    scale: float
    longest: float


def has_handles(geometry: Shapeable) -> bool:
    return isinstance(geometry, epicycle.PSpline) or geometry.basis != "fourier"


def _closed(line: Array) -> Array:
    return np.concatenate([line, line[:1]])


def _grid_lines(surface: Surface, grid: Array, step_u: int = 1, step_v: int = 1) -> list[Array]:
    along_v = [_closed(line) if surface.periodic_v else line for line in grid[::step_u]]
    return along_v + [_closed(line) if surface.periodic_u else line for line in grid.swapaxes(0, 1)[::step_v]]


def _isolines(surface: Surface) -> list[Array]:
    step_u, step_v = (max(5, degree // 2) for degree in (surface.degree_u, surface.degree_v))
    # An open direction has a line at each end.
    grid = surface.sample(
        _ISOLINES * step_u + (not surface.periodic_u), _ISOLINES * step_v + (not surface.periodic_v)
    )
    return _grid_lines(surface, grid, step_u, step_v)


def _tooth_parameters(curve: PolygonCurve) -> Array:
    count = min(max(160, 4 * len(curve.points)), 400)
    return np.linspace(*curve.domain, count, endpoint=not curve.periodic)


def fitting_comb(geometry: Shapeable) -> Comb | None:
    """One whose usual tooth is a modest share of the curve's size."""
    if isinstance(geometry, Surface):
        return None
    size = geometry.bounding_box().diagonal
    bends = geometry.curvature_vector(_tooth_parameters(geometry))
    usual = float(np.quantile(np.linalg.norm(bends, axis=1), 0.85))
    return Comb(0.06 * size / max(usual, 1 / size), size)


def _comb_lines(curve: PolygonCurve, comb: Comb) -> list[Array]:
    teeth = comb.scale * curve.curvature_vector(_tooth_parameters(curve))
    teeth /= np.maximum(np.linalg.norm(teeth, axis=1, keepdims=True) / comb.longest, 1)
    roots = curve.sample(len(teeth))
    tips = roots - teeth
    return [*np.stack([roots, tips], axis=1), _closed(tips) if curve.periodic else tips]


def _polygon_lines(geometry: Shapeable, handles: Array, indices: NDArray[np.intp]) -> list[Array]:
    if isinstance(geometry, Surface):
        return _grid_lines(geometry, handles.reshape(*geometry.points.shape[:2], 3))
    rays = []
    if isinstance(geometry, epicycle.PSpline):
        rays = [np.array([geometry.frame.origin, point]) for point in handles]
    elif geometry.weights is not None and geometry.basis != "barycentric":
        is_vector = geometry.weights[indices] == 0
        rays = [np.array([np.zeros(3), vector]) for vector in handles[is_vector]]
        handles = handles[~is_vector]
    return [*rays, _closed(handles) if geometry.periodic else handles]


def _shape_picture(geometry: Shapeable, comb: Comb | None) -> Picture:
    if isinstance(geometry, Surface):
        return Picture(isolines=_isolines(geometry))
    line = geometry.sample(max(512, 8 * len(geometry.points)))
    return Picture(
        _closed(line) if geometry.periodic else line, comb=_comb_lines(geometry, comb) if comb else []
    )


def picture_of(geometry: Shapeable, polygon: bool, comb: Comb | None) -> Picture:
    picture = _shape_picture(geometry, comb)
    if not has_handles(geometry):
        return picture
    points = in_space(geometry.points)
    indices = np.arange(len(points))
    if isinstance(geometry, epicycle.TrigCurve) and geometry.spare is not None:
        indices = np.delete(indices, geometry.spare)
    handles = points[indices]
    lines = _polygon_lines(geometry, handles, indices) if polygon else []
    if isinstance(geometry, epicycle.PSplineSurface):
        picture = replace(picture, ray_origins=in_space(geometry.ray_origins))
    return replace(picture, polygon=lines, handles=handles, indices=indices)
