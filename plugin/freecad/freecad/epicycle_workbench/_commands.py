"""The commands of the toolbar and the menu. Macros and users' toolbars hold their names."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

import epicycle
import FreeCAD
import FreeCADGui
import Part
from PySide import QtCore, QtGui

from . import _placing, _sources, features
from ._document import reported_warnings, undo_step
from ._types import Geometry
from .view import _icon

_Placer = Callable[[Any], None]  # puts a new feature where it belongs

_EXPORT_FORMATS = {
    "STEP (*.step *.stp)": ".step",
    "IGES (*.iges *.igs)": ".iges",
    "BREP (*.brep)": ".brep",
    "STL (*.stl)": ".stl",
    "SVG (*.svg)": ".svg",
    "Epicycle model (*.json)": ".json",
}


@contextmanager
def _working() -> Iterator[None]:
    QtGui.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
    try:
        with reported_warnings():
            yield
    finally:
        QtGui.QApplication.restoreOverrideCursor()


def _show_refusal(error: Exception) -> None:
    box = QtGui.QMessageBox(QtGui.QMessageBox.Warning, "Epicycle", str(error), parent=_window())
    box.setTextFormat(QtCore.Qt.PlainText)
    _run_dialog(box)


def _run_dialog(dialog: Any) -> bool:
    accepted = (getattr(dialog, "exec", None) or dialog.exec_)()  # exec_ in PySide 2
    dialog.deleteLater()
    return bool(accepted)


@cache
def _window() -> Any:
    """Kept, as PySide disowns the children of a wrapper that is dropped."""
    return FreeCADGui.getMainWindow()


def _ask(title: str, question: str, text: str, act: Callable[[str], object]) -> None:
    """Asks again after a refusal, with the cause, so that nothing typed is lost."""
    label = question
    while True:
        dialog = QtGui.QInputDialog(_window())
        dialog.setWindowTitle(title)
        dialog.setLabelText(label)
        dialog.setTextValue(text)
        dialog.findChild(QtGui.QLabel).setTextFormat(QtCore.Qt.PlainText)
        dialog.findChild(QtGui.QLabel).setWordWrap(True)
        dialog.resize(560, 0)
        if not _run_dialog(dialog):
            return
        text = dialog.textValue()
        try:
            with _working():
                act(text)
            return
        except epicycle.Error as error:
            label = f"{question}\n\n{error}"


def _active_body() -> Any:
    view = FreeCADGui.ActiveDocument and FreeCADGui.ActiveDocument.ActiveView
    return view.getActiveObject("pdbody") if hasattr(view, "getActiveObject") else None


def _selected_plane() -> tuple[Any, str] | None:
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


def _add(geometries: Sequence[Geometry], place: _Placer | None = None) -> list[Any]:
    """Curves go into the active Body, as a sketch does."""
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    was_empty, body = not _shows_a_shape(document), _active_body()
    made = []
    with undo_step(document, "Create Epicycle object"):
        for geometry in geometries:
            is_curve = isinstance(geometry, epicycle.Curve)
            made.append(features.create(geometry, document, body=body if is_curve else None))
            if place:
                place(made[-1])
    FreeCADGui.Selection.clearSelection()
    if was_empty:
        FreeCADGui.SendMsgToActiveView("ViewFit")
    return made


def _shows_a_shape(document: Any) -> bool:
    return any(item.Visibility and not Part.getShape(item).isNull() for item in document.RootObjects)


def _keep_in_place(feature: Any) -> None:
    """For geometry in the document's coordinates, which a Body's placement would otherwise move."""
    if group := feature.getParentGeoFeatureGroup():
        feature.Placement = group.getGlobalPlacement().inverse().multiply(feature.Placement)


def _add_fitted(results: Sequence[epicycle.Fitted[Any]], place: _Placer | None = None) -> None:
    for feature, result in zip(_add([result.form for result in results], place), results, strict=True):
        FreeCAD.Console.PrintMessage(f"{feature.Label}: deviation {result.deviation:.3g} mm\n")


def _start_with(geometry: Geometry) -> None:
    """Adds it, on the selected plane if there is one, and opens the editor with all the points in sight."""
    plane = _selected_plane()

    def attach(feature: Any) -> None:
        # FreeCAD allows no link into or out of a Body.
        if plane and plane[0].getParentGeoFeatureGroup() == feature.getParentGeoFeatureGroup():
            _placing.attach(feature, *plane)

    alone = not (FreeCAD.ActiveDocument and _shows_a_shape(FreeCAD.ActiveDocument))
    [feature] = _add([geometry], attach)
    FreeCADGui.ActiveDocument.setEdit(feature)
    if editor := feature.ViewObject.Proxy._editor:
        if feature.MapMode != "Deactivated":  # face it, as Sketcher does
            camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
            camera.orientation.setValue(*feature.getGlobalPlacement().Rotation.Q)
        editor.framing.show_all(enlarge=alone)


def _new_trig_curve() -> None:
    points = [(40, 0), (24, 28), (-16, 30), (-40, 8), (-30, -22), (0, -18), (24, -28)]
    _start_with(epicycle.TrigCurve.from_polygon(points, "tangent2"))


def _new_rational_curve() -> None:
    _start_with(epicycle.RationalCurve.from_bezier([(-40, -15), (-20, 30), (20, 30), (40, -15)]))


def _new_p_spline() -> None:
    knots = [i * math.tau / 24 for i in range(8)]
    _start_with(epicycle.PSpline.from_period(3, knots, [32, 26, 25, 25, 25, 27, 34, 44]))


def _new_surface() -> None:
    _start_with(epicycle.torus(30, 10).elevated(1, 1).with_basis("tangent2"))


def _from_formula() -> None:
    _ask(
        "From a formula",
        "X, Y or X, Y, Z in t for a curve, or X, Y, Z in u and v for a surface; the period is 2π.",
        "(20 + 3*cos(5*t))*cos(t), (20 + 3*cos(5*t))*sin(t)",
        lambda formula: _add_fitted([epicycle.fit_formula(formula)]),
    )


def _selected_shapes() -> list[Any]:
    """In the order picked, and where they stand in the document."""
    shapes = []
    for item in FreeCADGui.Selection.getCompleteSelection(0):
        for name in item.SubElementNames or [""]:
            shapes.append(Part.getShape(item.Object, name, needSubElement=True))
    return [shape for shape in shapes if not shape.isNull()]


def _millimetres(text: str) -> float:
    with suppress(ValueError, FreeCAD.Base.FreeCADError):
        length = FreeCAD.Units.Quantity(text)
        if length.Unit in (FreeCAD.Units.Unit(), FreeCAD.Units.Length):
            return float(length.Value)
    raise epicycle.Error(f"{text!r} is not a length such as 0.01 or 5 um")


def _ask_tolerance(
    title: str, default: str, fit: Callable[[float | None], Sequence[Any]], place: _Placer | None = None
) -> None:
    def act(text: str) -> None:
        _add_fitted(fit(_millimetres(text) if text.strip() else None), place)

    _ask(title, f"The tolerance, in mm or with a unit. Without one, {default}.", "", act)


def _from_selection() -> None:
    shapes = _selected_shapes()
    _ask_tolerance(
        "From the selection",
        "the curve passes through points, and follows edges to 1e-6 of their size",
        lambda tolerance: _sources.fit_shapes(shapes, tolerance),
        _keep_in_place,
    )


def _from_file() -> None:
    title = "Epicycle model, VMEC boundary or coils"
    if path := QtGui.QFileDialog.getOpenFileName(_window(), title)[0]:
        with _working():
            _add(epicycle.read(path))


def _from_table() -> None:
    if path := QtGui.QFileDialog.getOpenFileName(_window(), "Table of points")[0]:
        _ask_tolerance(
            "From a table",
            "it is 1e-4 of each outline's size. For other options, use epicycle.fit_table in the console",
            lambda tolerance: epicycle.fit_table(path, tolerance=tolerance),
        )


def _selected_features() -> list[Any]:
    """Empty unless all that is selected is Epicycle's, so that nothing is left out in silence."""
    selection = FreeCADGui.Selection.getSelection()
    return selection if all(map(features.is_feature, selection)) else []


def _edit() -> None:
    [feature] = _selected_features()
    FreeCADGui.ActiveDocument.setEdit(feature)


def _export() -> None:
    objects = _selected_features()
    dialog = QtGui.QFileDialog(_window(), "Export", "", ";;".join(_EXPORT_FORMATS))
    dialog.setAcceptMode(QtGui.QFileDialog.AcceptSave)
    dialog.setDefaultSuffix("step")
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(_EXPORT_FORMATS[name]))
    if _run_dialog(dialog):
        [path] = dialog.selectedFiles()
        with _working():
            _sources.export(objects, path)
        FreeCAD.Console.PrintMessage(f"Wrote {path}\n")


@dataclass
class _Command:
    icon: str
    text: str
    tip: str
    run: Callable[[], None]
    applies: Callable[[], object] = lambda: True

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": _icon(self.icon), "MenuText": self.text, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog() and bool(self.applies())

    def Activated(self) -> None:
        try:
            self.run()
        except epicycle.Error as error:
            _show_refusal(error)


_COMMANDS = {
    "TrigCurve": _Command(
        "trig-curve", "Closed curve", "A smooth closed curve to shape by hand", _new_trig_curve
    ),
    "RationalCurve": _Command("rational-curve", "Open curve", "An open rational curve", _new_rational_curve),
    "PSpline": _Command(
        "p-spline", "P-spline", "A closed spline in polar coordinates, as for a cam", _new_p_spline
    ),
    "CyclicSurface": _Command("cyclic-surface", "Cyclic surface", "A smooth closed solid", _new_surface),
    "FromFormula": _Command("formula", "From a formula...", "A closed curve or a surface", _from_formula),
    "FromSelection": _Command(
        "fit",
        "From the selection...",
        "A closed curve along the selected points, in their order, or along closed edges",
        _from_selection,
        FreeCADGui.Selection.getSelection,
    ),
    "FromTable": _Command("table", "From a table...", "Closed curves along a table of points", _from_table),
    "FromFile": _Command("import", "From a file...", "A model file, a VMEC boundary or coils", _from_file),
    "Edit": _Command(
        "edit", "Edit", "Shape the selected object by hand", _edit, lambda: len(_selected_features()) == 1
    ),
    "Export": _Command(
        "export", "Export...", "Write the selected curves and surfaces to a file", _export, _selected_features
    ),
}


def register() -> list[str]:
    for name, command in _COMMANDS.items():
        FreeCADGui.addCommand(f"Epicycle_{name}", command)
    return [f"Epicycle_{name}" for name in _COMMANDS]
