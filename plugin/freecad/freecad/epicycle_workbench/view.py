"""The view provider. Saved documents name this module and its class, so neither may be renamed."""

from typing import TYPE_CHECKING, Any

import epicycle
import FreeCAD

from ._icons import icon
from ._proxies import CONTOUR_ADVICE, is_epicycle_s, is_feature
from ._stateless import Stateless

if TYPE_CHECKING:
    from ._editor import Editor

_DEFAULT_EDIT_MODE = 0


def _dress(feature: Any, is_curve: bool) -> None:
    """Gives an object its view provider. A curve can afford a finer mesh than FreeCAD's usual one."""
    view_object = feature.ViewObject if FreeCAD.GuiUp else None
    # FreeCAD puts a number in place of a view provider that it does not find.
    if not view_object or not isinstance(view_object.Proxy, int | None):
        return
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
        return icon(
            self._object.Proxy._icon_name(self._object) if is_epicycle_s(self._object) else "workbench"
        )

    def claimChildren(self) -> list[Any]:
        """Not what lies in a Body or another Part, which must keep it."""
        inputs = self._object.Proxy._inputs(self._object) if is_epicycle_s(self._object) else []
        container = self._object.getParentGeoFeatureGroup()
        return [item for item in inputs if item.getParentGeoFeatureGroup() == container]

    def onDelete(self, view_object: Any, elements: object) -> bool:
        for item in self._object.Proxy._inputs(self._object) if is_epicycle_s(self._object) else ():
            item.Visibility = True
        return True

    def getDefaultDisplayMode(self) -> str:
        return "Flat Lines"  # what is built like a sketch would hide its face

    def updateData(self, feature: Any, name: str) -> None:
        if name == "Linked":
            feature.ViewObject.signalChangeIcon()
        if self._editor:
            self._editor.reload_soon()

    def doubleClicked(self, view_object: Any) -> bool:
        if self._editor:
            return True
        if view_object.Object.Proxy._options(view_object.Object):
            from ._dialogs import ask_options

            ask_options(view_object.Object)
        else:
            view_object.Document.setEdit(view_object.Object, _DEFAULT_EDIT_MODE)
        return True

    def setEdit(self, view_object: Any, mode: int) -> bool | None:
        """None leaves the other modes, such as Transform, to FreeCAD."""
        if mode != _DEFAULT_EDIT_MODE:
            return None
        feature = view_object.Object
        if not is_feature(feature) or feature.Proxy._type is epicycle.Contour:
            from ._dialogs import ask_options, tell

            if feature.Proxy._options(feature):
                ask_options(feature)
            else:
                tell(f"{feature.Label}: {CONTOUR_ADVICE}.")
            return False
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
