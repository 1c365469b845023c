"""Draws a picture on top of the 3D view."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pivy import coin

from ._picture import Picture
from ._types import Array

# The curve, the polygon and the comb.
_ON_LIGHT = (0.05, 0.33, 0.80), (0.30, 0.33, 0.40), (0.16, 0.66, 0.55)
_ON_DARK = (1.0, 1.0, 1.0), (1.0, 0.80, 0.45), (0.45, 0.92, 0.80)
_HANDLE = (1.0, 0.62, 0.10)
_CHOSEN = (0.90, 0.12, 0.20)
_HOVERED = (1.0, 0.95, 0.35)
_RIM = (0.12, 0.12, 0.16)


class _Layer:
    def __init__(self, parent: Any, colour: tuple[float, float, float], style: Any, shape: Any) -> None:
        paint = coin.SoBaseColor()
        paint.rgb = colour
        coordinates = coin.SoCoordinate3()
        self._points = coordinates.point  # Pivy is slow to look up a field
        group = coin.SoSeparator()
        for node in (paint, style, coordinates, shape):
            group.addChild(node)
        parent.addChild(group)

    def _place(self, points: Array) -> None:
        self._points.setNum(len(points))
        if len(points):
            self._points.setValues(0, len(points), points.tolist())


class _Lines(_Layer):
    def __init__(self, parent: Any, colour: tuple[float, float, float], width: float) -> None:
        style = coin.SoDrawStyle()
        style.lineWidth = width
        shape = coin.SoLineSet()
        self._counts = shape.numVertices
        super().__init__(parent, colour, style, shape)
        self.show([])

    def show(self, lines: Sequence[Array]) -> None:
        self._place(np.concatenate([np.empty((0, 3)), *lines]))
        self._counts.setNum(len(lines))
        if lines:
            self._counts.setValues(0, len(lines), [len(line) for line in lines])


class _Dots(_Layer):
    def __init__(self, parent: Any, colour: tuple[float, float, float], size: float) -> None:
        style = coin.SoDrawStyle()
        style.pointSize = size
        super().__init__(parent, colour, style, coin.SoPointSet())
        self.show(np.empty((0, 3)))

    def show(self, points: Array) -> None:
        self._place(points)


class Overlay:
    def __init__(self, pixel_ratio: float = 1, on_dark: bool = False) -> None:
        curve, polygon, comb = _ON_DARK if on_dark else _ON_LIGHT
        self.root = coin.SoAnnotation()
        self._placement = coin.SoMatrixTransform()
        unlit = coin.SoLightModel()
        unlit.model = coin.SoLightModel.BASE_COLOR
        unpickable = coin.SoPickStyle()
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        for node in (self._placement, unlit, unpickable):
            self.root.addChild(node)
        self._comb = _Lines(self.root, comb, pixel_ratio)
        self._polygon = _Lines(self.root, polygon, pixel_ratio)
        self._curve = _Lines(self.root, curve, 2.5 * pixel_ratio)
        self._isolines = _Lines(self.root, curve, pixel_ratio)
        self._ray = _Lines(self.root, _CHOSEN, 2 * pixel_ratio)
        self._rims = _Dots(self.root, _RIM, 11 * pixel_ratio)
        self._handles = _Dots(self.root, _HANDLE, 9 * pixel_ratio)
        self._hovered = _Dots(self.root, _HOVERED, 9 * pixel_ratio)
        self._chosen = _Dots(self.root, _CHOSEN, 9 * pixel_ratio)

    def place(self, to_world: Array) -> None:
        self._placement.matrix = coin.SbMatrix(to_world.tolist())

    def show(self, picture: Picture, chosen: int | None) -> None:
        self._comb.show(picture.comb)
        self._polygon.show(picture.polygon)
        self._curve.show([picture.curve] if len(picture.curve) else [])
        self._isolines.show(picture.isolines)
        has_ray = chosen is not None and len(picture.ray_origins)
        self._ray.show([np.array([picture.ray_origins[chosen], picture.handles[chosen]])] if has_ray else [])
        self._rims.show(picture.handles)
        self._handles.show(picture.handles)
        self._chosen.show(picture.handles[picture.indices == chosen])

    def hover(self, point: Array | None) -> None:
        self._hovered.show(np.empty((0, 3)) if point is None else point[None])
