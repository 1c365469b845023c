"""The commands of the toolbars and the menu. Macros and users' toolbars hold their names."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import epicycle
import FreeCADGui
from PySide import QtGui

from . import _acting, _adding, _dialogs, _selection
from ._edits import EDITS
from ._icons import icon
from ._properties import respelt
from ._types import Curve, Geometry, Surface


@dataclass
class _Command:
    icon: str
    text: str
    tip: str
    run: Callable[[], None]
    applies: Callable[[], object] = lambda: True

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon(self.icon), "MenuText": self.text, "ToolTip": self.tip}

    def IsActive(self) -> bool:
        return not FreeCADGui.Control.activeDialog() and bool(self.applies())

    def Activated(self) -> None:
        try:
            self.run()
        except epicycle.Error as error:
            _dialogs.tell(respelt(error, ()), refusal=True)


def _one(forms: Any) -> Callable[[], bool]:
    return lambda: len(_selection.features(forms)) == 1


def _derived(source: str, forms: Any, tip: str) -> _Command:
    run = partial(_adding.derived, source, f"{tip}.")
    return _Command(source.lower(), f"{source}...", tip, run, partial(_selection.features, forms))


def _build(kind: str, tip: str, least: int = 1, forms: Any = Curve) -> _Command:
    run = partial(_adding.build, kind, f"{tip}.")
    return _Command(kind.lower(), f"{kind}...", tip, run, lambda: len(_selection.features(forms)) >= least)


_SOURCES = {
    "TrigCurve": _Command(
        "trig-curve", "Closed curve", "A smooth closed curve to shape by hand", _adding.trig_curve
    ),
    "RationalCurve": _Command(
        "rational-curve", "Open curve", "An open rational curve", _adding.rational_curve
    ),
    "PSpline": _Command(
        "p-spline", "P-spline", "A closed spline in polar coordinates, as for a cam", _adding.p_spline
    ),
    "CyclicSurface": _Command("cyclic-surface", "Cyclic surface", "A smooth closed solid", _adding.surface),
    "PSplineSurface": _Command(
        "p-spline-surface",
        "P-spline surface",
        "A solid by its radii, as for a cam that varies along its axis",
        _adding.p_spline_surface,
    ),
    "FromFormula": _Command(
        "formula",
        "From a formula...",
        "A closed curve or a surface that follows a formula",
        _adding.from_formula,
    ),
    "FromSelection": _Command(
        "fit",
        "From the selection...",
        "A closed curve along the selected points, in their order, or along closed edges",
        _adding.from_selection,
        FreeCADGui.Selection.getSelection,
    ),
    "FromTable": _Command(
        "table",
        "From a table...",
        "Closed curves that follow the selected spreadsheet, or else a file of points, outlines or wires",
        _adding.from_table,
    ),
    "FromFile": _Command(
        "import",
        "From a file...",
        "A model file, the outlines of a DXF or SVG drawing, a stellarator's boundary or coils",
        partial(_adding.from_file, asks=False),
    ),
    "Machine": _Command(
        "machine", "Machine...", "The plasma, layers and coils that a TOML file describes", _adding.machine
    ),
}
_RING_TIP = "A cyclic surface to shape by hand, through the selected curves or those of a Loft"
_BUILDS = {
    "Offset": _derived(
        "Offset", Geometry, "At a distance from each selected closed plane curve, or closed surface"
    ),
    "Transform": _derived(
        "Transform", Geometry, "A scaled, rotated and translated copy that follows its original"
    ),
    "Face": _build("Face", "Plane faces of the selected curves; a curve inside another is a hole"),
    "Extrusion": _build(
        "Extrusion", "Extrude the selected curves, with any twist and taper; a curve inside another is a hole"
    ),
    "Revolution": _build(
        "Revolution", "Revolve the selected curves, closed or open, about an axis in their plane"
    ),
    "Tube": _build("Tube", "Sweep a circle along each selected curve"),
    "Bar": _build("Bar", "Sweep a rectangle along each selected curve"),
    "Sweep": _build("Sweep", "Sweep the curve that was selected last along each of the others", least=2),
    "Loft": _build(
        "Loft", "One solid through the closed curves, in the order in which they were selected", least=2
    ),
    "RingLoft": _Command(
        "ringloft",
        "Ring surface...",
        _RING_TIP,
        partial(_adding.ring_loft, f"{_RING_TIP}."),
        lambda: len(_adding.ring_sections()) >= 3,
    ),
    "Wall": _build("Wall", "The solid between each selected closed surface and its offset", forms=Surface),
    "Sector": _build("Sector", "The part of each selected ring between two angles about z", forms=Surface),
}
_EDITS = {
    name: _Command(
        "edit", f"{edit.text}...", edit.tip, partial(_acting.edit_by_numbers, edit), _one(edit.forms)
    )
    for name, edit in EDITS.items()
}
_TOOLS = {
    "Edit": _Command(
        "edit",
        "Edit",
        "Shape the selected curve or surface by hand, or change a build's sizes",
        _acting.open_editor,
        lambda: len(_selection.objects()) == 1,
    ),
    "Export": _Command(
        "export",
        "Export...",
        "Write the selected curves and surfaces, or one build, to a file",
        _acting.export,
        _selection.objects,
    ),
}
_RARE_TOOLS = {
    "Isocurve": _derived("Isocurve", Surface, "The curve on a surface along which u or v is constant"),
    "Info": _Command(
        "info",
        "Info",
        "Form and measures of the selected curves and surfaces",
        _acting.info,
        partial(_selection.features, Geometry),
    ),
    "Evaluate": _Command(
        "info", "Evaluate...", "A point or a derivative at a parameter", _acting.evaluate, _one(Geometry)
    ),
    "FromFileWithOptions": _Command(
        "import",
        "From a file, with options...",
        "Choose the file's format, its units, a flux surface, or one of its objects",
        partial(_adding.from_file, asks=True),
    ),
}


def register() -> list[list[str]]:
    """The names of the sources, the builds, the edits, the tools and the rare tools."""
    # A user who comes back from editing a table should find Refresh enabled.
    QtGui.QApplication.instance().applicationStateChanged.connect(lambda _: FreeCADGui.Command.update())
    groups = _SOURCES, _BUILDS, _EDITS, _TOOLS, _RARE_TOOLS
    for group in groups:
        for name, command in group.items():
            FreeCADGui.addCommand(f"Epicycle_{name}", command)
    return [[f"Epicycle_{name}" for name in group] for group in groups]
