"""The view provider. Saved documents name this module and its class, so neither may be renamed."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._stateless import Stateless

if TYPE_CHECKING:
    from ._editor import Editor

_DEFAULT_EDIT_MODE = 0


def _icon(name: str) -> str:
    return str(Path(__file__).with_name("icons") / f"{name}.svg")


def _dress(view_object: Any, is_curve: bool) -> None:
    """Gives a new object its view provider. A curve can afford a finer mesh than FreeCAD's usual one."""
    view_object.Proxy = ViewProvider()
    view_object.PointSize = 1
    if is_curve:
        view_object.Deviation = 0.05
        view_object.AngularDeflection = 5


class ViewProvider(Stateless):
    _editor: "Editor | None" = None
    _object: Any = None

    def attach(self, view_object: Any) -> None:
        self._object = view_object.Object

    def getIcon(self) -> str:
        return _icon(getattr(self._object.Proxy, "_icon_name", "workbench"))

    def getDefaultDisplayMode(self) -> str:
        return "Flat Lines"  # what is built like a sketch would hide its face

    def updateData(self, feature: Any, name: str) -> None:
        if self._editor:
            self._editor.reload_soon()

    def doubleClicked(self, view_object: Any) -> bool:
        if not self._editor:
            view_object.Document.setEdit(view_object.Object, _DEFAULT_EDIT_MODE)
        return True

    def setEdit(self, view_object: Any, mode: int) -> bool | None:
        """None leaves the other modes, such as Transform, to FreeCAD."""
        if mode != _DEFAULT_EDIT_MODE:
            return None
        from ._editor import open_editor

        self._editor = open_editor(view_object)
        return self._editor is not None

    def unsetEdit(self, view_object: Any, mode: int) -> bool | None:
        if mode != _DEFAULT_EDIT_MODE:
            return None
        editor, self._editor = self._editor, None
        if editor:
            editor.close()
        return True
