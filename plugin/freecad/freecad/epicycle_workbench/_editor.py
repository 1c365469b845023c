"""Editing one object by hand. A gesture shows a preview, and becomes one undo step when it ends."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import Any

import epicycle
import FreeCAD
import FreeCADGui
import numpy as np
from PySide import QtCore

from . import _proxies, _tools
from ._document import undo_step, world_matrix
from ._framing import Framing
from ._overlay import Overlay
from ._panel import Panel
from ._picture import Comb, Picture, fitting_comb, has_handles, picture_of
from ._screen import Screen
from ._tools import Drag, Edit
from ._types import Array, Shapeable, Surface, WeightedCurve, in_space
from ._viewport import Viewport, background_is_dark

_CLICK = 3  # pixels that the pointer may stray before a click becomes a drag


def _shapeable(feature: Any) -> Shapeable:
    geometry = _proxies.geometry_of(feature)
    if isinstance(geometry, epicycle.Contour):  # a linked curve may become one while it is open
        raise epicycle.Error(_proxies.CONTOUR_ADVICE)
    return geometry


def open_editor(view_object: Any) -> "Editor | None":
    try:
        if not hasattr(view_object.Document.ActiveView, "getCameraNode"):
            raise epicycle.Error("editing needs a 3D view; switch to one")
        if FreeCADGui.Control.activeDialog():
            raise epicycle.Error("another task is open; close it first")
        return Editor(view_object)
    except epicycle.Error as error:
        FreeCAD.Console.PrintError(f"{view_object.Object.Label}: {error}\n")
        return None


class Editor:
    def __init__(self, view_object: Any) -> None:
        self._feature = view_object.Object
        self.geometry = _shapeable(self._feature)
        self.chosen: int | None = None
        self._comb = fitting_comb(self.geometry)
        self._picture = Picture()
        self._preview: Edit | None = None
        self._gesture: tuple[str, Drag] | None = None
        self._pressed_at: Array | None = None

        gui_document = view_object.Document
        view = gui_document.ActiveView
        self._viewport = Viewport(view, self)
        self._overlay = Overlay(self._viewport.widget.devicePixelRatioF(), background_is_dark())
        self._scene = view.getSceneGraph()
        self._scene.addChild(self._overlay.root)
        self._reload_timer = QtCore.QTimer()
        self._reload_timer.setSingleShot(True)
        self._reload_timer.timeout.connect(self._reload)
        self.panel = Panel(self, gui_document.resetEdit)
        self._reload()
        self.framing = Framing(view, self._viewport, self._extent)
        # A view that was zoomed in on a detail stays as it is.
        was_in_sight = self.framing.shows_all()
        self.panel.show()
        if was_in_sight:
            self.framing.show_all(enlarge=False)

    def close(self) -> None:
        self._reload_timer.stop()
        self.framing.close()
        self._viewport.close()
        self._scene.removeChild(self._overlay.root)
        self.panel.close()

    def reload_soon(self) -> None:
        """An undo or a script changes one property at a time; between them they need not fit together."""
        self._reload_timer.start(0)

    def _reload(self) -> None:
        self._reload_timer.stop()
        self._preview = self._gesture = None
        try:
            geometry = _shapeable(self._feature)
        except epicycle.Error as error:
            self._picture = Picture()
            self._overlay.show(self._picture, None)
            self.panel.show_broken(str(error))
            return
        if geometry.points.shape[:-1] != self.geometry.points.shape[:-1] or not has_handles(geometry):
            self.chosen = None
        self.geometry = geometry
        self._overlay.place(world_matrix(self._feature))
        self.panel.offer_bases(self._feature.Proxy._bases)
        self.panel.show_geometry(geometry, self.chosen)
        self.panel.show_link(self._feature.Source if getattr(self._feature, "Linked", False) else "")
        self.draw()

    def draw(self) -> None:
        if not self.panel.usable:
            return
        geometry, chosen = self._preview or (self.geometry, self.chosen)
        factor = self.panel.comb_factor()
        comb = Comb(factor * self._comb.scale, self._comb.longest) if self._comb and factor else None
        self._picture = picture_of(geometry, self.panel.polygon.isChecked(), comb)
        if not self._preview:
            self._picture = replace(self._picture, isolines=())  # the object itself shows the surface
        self._overlay.hover(None)
        self._overlay.show(self._picture, chosen)

    def preview(self, edit: Callable[[], Edit]) -> None:
        """A refused step leaves the last good one in place."""
        try:
            self._preview = edit()
        except epicycle.Error as error:
            self.panel.say(str(error))
            return
        self.panel.say("")
        self.draw()

    def commit_preview(self, name: str) -> None:
        if preview := self._preview:
            self.commit(name, lambda: preview)

    def commit(self, name: str, edit: Callable[[], Edit]) -> None:
        message = ""
        try:
            geometry, chosen = edit()
            if geometry != self.geometry:
                with undo_step(self._feature.Document, name):
                    _proxies.proxy_of(self._feature)._update(self._feature, geometry)
                failed = (item for item in self._feature.InListRecursive if not item.isValid())
                message = "\n".join(f"{item.Label}: {item.getStatusString()}" for item in failed)
            self.geometry, self.chosen = geometry, chosen
        except epicycle.Error as error:
            message = str(error)
        self._reload()
        self.panel.say(message)

    def _extent(self) -> Array:
        """The handles and the curve, or else the corners of the box, in the document's coordinates."""
        points = np.concatenate([self._picture.handles, self._picture.curve])
        if not len(points):
            points = np.array(list(product(*np.array(self.geometry.bounding_box()).T)))
        matrix = world_matrix(self._feature)
        return points @ matrix[:3, :3] + matrix[3, :3]

    def screen(self) -> Screen:
        return self._viewport.screen(world_matrix(self._feature))

    def _under(self, screen: Screen, pixel: Array) -> tuple[int | None, float | None]:
        """The point, or else the parameter, that the present tool would take at this pixel."""
        if not self.panel.usable:
            return None, None
        tool, geometry = self.panel.tool(), self.geometry
        k = _tools.handle_at(self._picture, screen, pixel)
        takes_curve = tool == "insert" or (
            tool == "move" and isinstance(geometry, WeightedCurve) and has_handles(geometry)
        )
        if k is not None or not takes_curve or isinstance(geometry, Surface):
            return k, None
        return None, _tools.parameter_at(geometry, self._picture, screen, pixel)

    def hover(self, pixel: Array) -> bool:
        k, t = self._under(self.screen(), pixel)
        point = None if k is None else in_space(self.geometry.points)[k]
        if t is not None and isinstance(self.geometry, epicycle.Curve):
            point = self.geometry.evaluate(t)
        self._overlay.hover(point)
        return point is not None

    def press(self, pixel: Array) -> bool:
        screen, geometry = self.screen(), self.geometry
        k, t = self._under(screen, pixel)
        self._pressed_at = pixel
        if k is not None:
            self.chosen = k
            self.panel.say("")
            self.panel.show_geometry(geometry, k)
            self.draw()
            if self.panel.tool() == "slide" and isinstance(geometry, WeightedCurve):
                self._gesture = "Slide point", _tools.slide_point(geometry, k, self._picture, screen)
            else:
                self._gesture = "Move point", _tools.move_point(geometry, k, screen, pixel)
        elif t is not None and self.panel.tool() == "insert":
            self._insert(geometry, t)
        elif t is not None and isinstance(geometry, WeightedCurve):
            self._gesture = "Drag curve", _tools.pull_curve(geometry, t, screen, pixel)
        return k is not None or t is not None

    def double_click(self, pixel: Array) -> bool:
        t = self._under(self.screen(), pixel)[1]
        if t is None:
            return self.press(pixel)
        self._insert(self.geometry, t)
        return True

    def _insert(self, curve: Shapeable, t: float) -> None:
        if not isinstance(curve, Surface):
            self.commit("Insert point", lambda: _tools.inserted(curve, t))

    def drag(self, pixel: Array) -> None:
        if self._pressed_at is not None and np.linalg.norm(pixel - self._pressed_at) <= _CLICK:
            return
        self._pressed_at = None
        if gesture := self._gesture:
            self.preview(lambda: gesture[1](pixel))

    def finish(self) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture:
            self.commit_preview(gesture[0])

    def cancel(self) -> None:
        self.panel.say("")
        self._reload()
