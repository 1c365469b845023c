"""What the user has selected."""

from typing import Any

import FreeCADGui
import Part

from . import _proxies


def active_body() -> Any:
    """Each 3D view has its own; the active view may be a spreadsheet."""
    document = FreeCADGui.ActiveDocument
    views = [document.ActiveView, *document.mdiViewsOfType("Gui::View3DInventor")] if document else []
    return next((view.getActiveObject("pdbody") for view in views if hasattr(view, "getCameraNode")), None)


def plane() -> tuple[Any, str] | None:
    """The one plane or plane face that is selected, as an object and its element."""
    selection = FreeCADGui.Selection.getSelectionEx()
    if len(selection) != 1 or len(selection[0].SubElementNames) > 1:
        return None
    support, [element] = selection[0].Object, selection[0].SubElementNames or [""]
    if support.isDerivedFrom("App::Plane") or support.isDerivedFrom("PartDesign::Plane"):
        return support, ""
    picked = Part.getShape(support, element, needSubElement=True)
    is_face = element and not picked.isNull() and picked.ShapeType == "Face"
    return (support, element) if is_face and picked.findPlane() else None


def shapes() -> list[Any]:
    """In the order picked, and where they stand in the document."""
    found = []
    for item in FreeCADGui.Selection.getCompleteSelection(0):
        for name in item.SubElementNames or [""]:
            found.append(Part.getShape(item.Object, name, needSubElement=True))
    return [shape for shape in found if not shape.isNull()]


def objects() -> list[Any]:
    """Empty unless all that is selected is Epicycle's, so that nothing is left out in silence."""
    selection = FreeCADGui.Selection.getSelection()
    return selection if all(map(_proxies.is_epicycle_s, selection)) else []


def features(forms: Any) -> list[Any]:
    """As `objects`, for curves or surfaces of these forms."""
    selection = objects()
    suit = all(_proxies.is_feature(item) and issubclass(item.Proxy._type, forms) for item in selection)
    return selection if suit else []


def sheet() -> Any:
    selection = FreeCADGui.Selection.getSelection()
    return selection[0] if len(selection) == 1 and selection[0].isDerivedFrom("Spreadsheet::Sheet") else None
