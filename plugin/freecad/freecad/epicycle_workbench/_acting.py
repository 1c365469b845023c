"""What the commands do that change, measure or write the selected objects."""

from pathlib import Path
from typing import Any

import epicycle
import FreeCAD
import FreeCADGui
from PySide import QtGui

from . import _dialogs, _editing, _proxies, _selection, _sources, features
from ._edits import Edit
from ._properties import Property, Values, parameter_of
from ._types import Geometry, Surface

_EXPORT_FORMATS = {
    "STEP (*.step *.stp)": ".step",
    "IGES (*.iges *.igs)": ".iges",
    "BREP (*.brep)": ".brep",
    "STL (*.stl)": ".stl",
    "PLY (*.ply)": ".ply",
    "DXF (*.dxf)": ".dxf",
    "SVG (*.svg)": ".svg",
    "Epicycle model (*.json)": ".json",
}
_CUTTING = (
    Property("Offset", "Distance", "Moves each outline away from the material: half the cut's width", 0.0),
    Property("Tolerance", "Length", "The largest distance of the arcs from the true outlines", 0.0),
)
_DRAWING = (
    *_CUTTING,
    Property("DxfSplines", "Bool", "The NURBS, and not tangent arcs. Many cutters cannot read these", False),
)
_PICTURE = (
    Property("ToScale", "Bool", "A drawing to cut from: the outlines alone, at their true size", False),
    *_CUTTING,
    Property("Polygon", "Bool", "Draw each curve's control polygon", True),
    Property("Comb", "Bool", "Draw each curve's curvature comb", False),
)
_EVALUATION = (
    Property("Parameter", "Float", "t on a curve, or u on a surface, such as pi/2", 0.0),
    Property("Derivative", "Integer", "Its order in that parameter; 0 gives the point", 0),
    Property("ParameterV", "Float", "v", 0.0),
    Property("DerivativeV", "Integer", "Its order in v", 0),
)


def open_editor() -> None:
    [feature] = _selection.objects()
    if _proxies.is_feature(feature):
        FreeCADGui.ActiveDocument.setEdit(feature)
    else:
        _dialogs.ask_options(feature)


def edit_by_numbers(edit: Edit) -> None:
    [feature] = _selection.objects()
    note = f"{edit.tip}."
    if getattr(feature, "Linked", False):
        note += f" This unlinks {feature.Label} from its {feature.Source.lower()}."
    _dialogs.ask(edit.text, note, edit.parameters, lambda values: _editing.apply(feature, edit, values))


def _text_of(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name.replace('_', ' ')} {_text_of(entry)}" for name, entry in value.items())
    if isinstance(value, list):
        return f"({', '.join(map(_text_of, value))})"
    return f"{value + 0.0:.12g}" if isinstance(value, float) else str(value)


def info() -> None:
    with _dialogs.working():
        report = epicycle.describe([features.geometry_of(item, placed=True) for item in _selection.objects()])
    lines = (
        "\n".join(f"{name}: {_text_of(value)}" for name, value in entry.items())
        for entry in report["objects"]
    )
    _dialogs.tell("\n\n".join(lines))


def evaluate() -> None:
    [feature] = _selection.objects()
    geometry: Geometry = features.geometry_of(feature, placed=True)

    def value(values: Values) -> str:
        t, order, *in_v = values.values()
        if isinstance(geometry, Surface):
            return _text_of(geometry.evaluate(t, in_v[0], (order, in_v[1])).tolist())
        return _text_of(geometry.evaluate(t, order).tolist())

    asked = _EVALUATION if isinstance(geometry, Surface) else _EVALUATION[:2]
    _dialogs.ask("Evaluate", f"Of {feature.Label}, in the document's coordinates.", asked, value)


def export() -> None:
    objects = _selection.objects()
    dialog = QtGui.QFileDialog(_dialogs.window(), "Export", "", ";;".join(_EXPORT_FORMATS))
    dialog.setAcceptMode(QtGui.QFileDialog.AcceptSave)
    dialog.setDefaultSuffix("step")
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(_EXPORT_FORMATS[name]))
    if not _dialogs.run(dialog):
        return
    [path] = dialog.selectedFiles()

    asked = {".svg": _PICTURE, ".dxf": _DRAWING}.get(Path(path).suffix.lower(), ())

    def write(values: Values) -> None:
        _sources.export(objects, path, **{parameter_of(item): values[item.name] for item in asked})
        FreeCAD.Console.PrintMessage(f"Wrote {path}\n")

    if asked:
        _dialogs.ask("Export", path, asked, write)
    else:
        with _dialogs.working():
            write({})
