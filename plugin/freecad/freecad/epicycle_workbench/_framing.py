"""Keeps an edited object clear of the panels that FreeCAD 1.x lays over the 3D view."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from pivy import coin
from PySide import QtCore, QtGui

from ._screen import Screen
from ._types import Array
from ._viewport import Viewport

_Event = QtCore.QEvent

_FILL = 0.8  # of the free area each way, which leaves room for the comb and for a drag
_SIDES = ("OverlayLeft", "OverlayTop", "OverlayRight", "OverlayBottom")
_STEPS = 4  # in perspective, each step only comes nearer
_REST_MS = 40  # two steps of FreeCAD's animations
_CENTRED = 0.05  # of the view; Fit All leaves out some helpers that the scene's box includes


def _panels_of(widget: Any) -> list[Any]:
    """Those of its window, shown or not. Before FreeCAD 1.0 there are none."""
    return [panel for name in _SIDES for panel in widget.window().findChildren(QtGui.QTabWidget, name)]


def _whole_area(widget: Any) -> Array:
    return np.array([[0, 0], [widget.width(), widget.height()]], dtype=float)


def _free_area(widget: Any) -> Array:
    """The pixels at the top left and the bottom right of what no panel covers."""
    area = _whole_area(widget)
    for panel in _panels_of(widget):
        corner = widget.mapFromGlobal(panel.mapToGlobal(QtCore.QPoint()))
        covered = QtCore.QRect(corner, panel.size()).intersected(widget.rect())
        if panel.isVisible() and not covered.isEmpty():
            side = _SIDES.index(panel.objectName())
            inner_edges = covered.right(), covered.bottom(), covered.left(), covered.top()
            area.flat[side] = inner_edges[side]
    return area if (area[1] > area[0]).all() else _whole_area(widget)


def _lies_within(pixels: Array, area: Array) -> bool:
    return bool(((pixels >= area[0]) & (pixels <= area[1])).all())


class Framing(QtCore.QObject):  # type: ignore[misc]
    """Frames the object when asked, again as the panels settle, and after Fit All, which ignores them."""

    def __init__(self, view: Any, viewport: Viewport, extent: Callable[[], Array]) -> None:
        """`extent` gives the points to be seen, in the document's coordinates."""
        super().__init__()
        self._view, self._viewport, self._extent = view, viewport, extent
        self._enlarge = False
        self._seen = self._pose()
        self._framed: tuple[object, ...] | None = None
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._settle)
        self._watched = [*_panels_of(viewport.widget), viewport.widget]
        for widget in self._watched:
            widget.installEventFilter(self)

    def close(self) -> None:
        self._timer.stop()
        with suppress(RuntimeError):  # the view may have gone first
            for widget in self._watched:
                widget.removeEventFilter(self)

    def shows_all(self) -> bool:
        """Be it under a panel."""
        return _lies_within(self._screen().pixels(self._extent()), _whole_area(self._viewport.widget))

    def show_all(self, enlarge: bool) -> None:
        """Without `enlarge`, a view that shows all stays as it is."""
        self._enlarge = enlarge
        points, area = self._extent(), _free_area(self._viewport.widget)
        if enlarge or not _lies_within(self._screen().pixels(points), area):
            self._frame(points, area)
        self._seen = self._framed = self._pose()

    def eventFilter(self, watched: Any, event: Any) -> bool:
        kind = event.type()
        if kind == _Event.MouseButtonPress:
            self._framed = None  # from here on, an edit must not move the view
        elif kind in (_Event.Show, _Event.Move, _Event.Resize):
            self._timer.start(0)
        elif kind == _Event.Paint and watched is self._viewport.widget and self._pose() != self._seen:
            self._seen = self._pose()
            self._timer.start(_REST_MS)
        return False

    def _settle(self) -> None:
        if QtGui.QApplication.mouseButtons() != QtCore.Qt.NoButton:
            return
        if self._pose() == self._framed:
            self.show_all(self._enlarge)
        elif self.shows_all() and self._scene_is_centred():
            self.show_all(enlarge=False)

    def _screen(self) -> Screen:
        return self._viewport.screen(np.eye(4))

    def _pose(self) -> tuple[object, ...]:
        """Without the clipping planes, which FreeCAD sets at each redraw."""
        camera = self._view.getCameraNode()
        height = camera.height.getValue() if _is_orthographic(camera) else None
        return camera.position.getValue().getValue(), camera.orientation.getValue().getValue(), height

    def _scene_is_centred(self) -> bool:
        measure = coin.SoGetBoundingBoxAction(coin.SbViewportRegion())
        measure.apply(self._view.getSceneGraph())
        centres = [measure.getBoundingBox().getCenter().getValue(), _middle(self._extent())]
        size = _whole_area(self._viewport.widget)[1]
        return bool((abs(self._screen().pixels(np.array(centres)) / size - 0.5) < _CENTRED).all(1).any())

    def _frame(self, points: Array, area: Array) -> None:
        """Pans and zooms, and does not turn."""
        camera, centre = self._view.getCameraNode(), _middle(points)
        sight = np.array(camera.orientation.getValue().multVec(coin.SbVec3f(0, 0, -1)).getValue())
        # From there, no point lies behind the camera.
        distance = max(camera.focalDistance.getValue(), float(np.linalg.norm(np.ptp(points, axis=0))))
        position = centre - distance * sight
        camera.position = position.tolist()
        for _ in range(_STEPS):
            needed = (np.ptp(self._screen().pixels(points), axis=0) / (_FILL * (area[1] - area[0]))).max()
            zoom = float(needed if self._enlarge and needed > 0 else max(needed, 1))
            if _is_orthographic(camera):
                camera.height = zoom * camera.height.getValue()
            else:
                position -= (zoom - 1) * distance * sight
                distance *= zoom
                camera.position = position.tolist()
            screen = self._screen()
            position -= screen.shift(_middle(screen.pixels(points)), area.mean(0), centre, sight)
            camera.position, camera.focalDistance = position.tolist(), distance


def _middle(points: Array) -> Array:
    return np.asarray((points.min(0) + points.max(0)) / 2)


def _is_orthographic(camera: Any) -> bool:
    return bool(camera.isOfType(coin.SoOrthographicCamera.getClassTypeId()))
