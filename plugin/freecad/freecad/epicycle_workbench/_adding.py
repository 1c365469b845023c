"""What the commands do that add objects."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import epicycle
import FreeCAD
import FreeCADGui
import Part
from PySide import QtGui

from . import _dialogs, _links, _placing, _selection, _sources, builds, features, machines
from ._document import report_deviation, undo_step
from ._files import DECIMAL, DECIMAL_MARKS
from ._properties import AUTOMATIC, TOLERANCE, Property, Values, chosen
from ._recipes import UNITS, fit_tolerance
from ._table import CORNERS
from ._types import Curve, Geometry

# These follow a change of Basis, so they wait until there is an object.
_LATER_OPTIONS = ("Elevation", "ElevationV", "BestStart")

_STELLARATOR_FORMATS = (
    "vmec",
    "coils",
    "wout",
    "vmecpp",
    "constellaration",
    "simsopt",
    "makegrid",
    "focus",
    "focus-boundary",
)
_READ_OPTIONS = (
    Property(
        "Format",
        "Enumeration",
        "Where the content leaves doubt",
        AUTOMATIC,
        (AUTOMATIC, "json", "dxf", "svg", *_STELLARATOR_FORMATS),
    ),
    UNITS._replace(tip="Automatic is a model's or a drawing's own, and metres for a stellarator's files"),
    Property("Object", "String", "Only the one of this name, or at this index from 0", ""),
    DECIMAL,
    Property(
        "Flux", "Float", "Of a wout file: the normalised toroidal flux of the surface; by default 1", 0.0
    ),
    Property("Nfp", "Integer", "The field periods, where the flags of a FOCUS file ask for copies", 0),
)
_MACHINE_OPTIONS = (TOLERANCE._replace(tip="Of every solid, in mm; 0 is 1e-5 of the boundary's size"),)


def _shows_a_shape(document: Any) -> bool:
    return any(item.Visibility and not Part.getShape(item).isNull() for item in document.RootObjects)


@contextmanager
def _creation(name: str = "Epicycle object") -> Iterator[Any]:
    """One undo step in the active document."""
    document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
    was_empty = not _shows_a_shape(document)
    with undo_step(document, f"Create {name}"):
        yield document
    FreeCADGui.Selection.clearSelection()
    if was_empty:  # the active view may be a spreadsheet
        for view in FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor"):
            view.fitAll()


def _add(geometries: Sequence[Geometry], place: Callable[[Any], None] = lambda _: None) -> list[Any]:
    """Curves go into the active Body, as a sketch does."""
    made, body = [], _selection.active_body()
    with _creation() as document:
        for geometry in geometries:
            made.append(
                features.create(geometry, document, body=body if isinstance(geometry, Curve) else None)
            )
            place(made[-1])
    return made


def _keep_in_place(feature: Any) -> None:
    """For geometry in the document's coordinates, which a Body's placement would otherwise move."""
    feature.Placement = _placing.container_placement(feature).inverse().multiply(feature.Placement)


def _start_with(geometry: Geometry) -> None:
    """Adds it, on the selected plane if there is one, and opens the editor with all the points in sight."""
    plane = _selection.plane()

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


def trig_curve() -> None:
    points = [(40, 0), (24, 28), (-16, 30), (-40, 8), (-30, -22), (0, -18), (24, -28)]
    _start_with(epicycle.TrigCurve.from_polygon(points, "tangent2"))


def rational_curve() -> None:
    _start_with(epicycle.RationalCurve.from_bezier([(-40, -15), (-20, 30), (20, 30), (40, -15)]))


def p_spline() -> None:
    knots = [i * math.tau / 24 for i in range(8)]
    _start_with(epicycle.PSpline.from_period(3, knots, [32, 26, 25, 25, 25, 27, 34, 44]))


def surface() -> None:
    _start_with(epicycle.torus(30, 10).elevated(1, 1).with_basis("tangent2"))


def p_spline_surface() -> None:
    """A cam whose lobe grows along its axis."""
    knots_s, knots_t = [i * math.tau / 32 for i in range(8)], [0, 0, 0, 20, 40, 40, 40]
    radii = [[25 + lift * share for share in (0, 0.3, 1, 1)] for lift in (8, 1, 0, 0, 0, 1, 8, 18)]
    _start_with(epicycle.PSplineSurface.from_net("cylindrical", (4, 2), knots_s, knots_t, radii, closed=True))


def from_selection() -> None:
    shapes = _selection.shapes()

    def fit(values: Values) -> None:
        results = _sources.fit_shapes(shapes, values["FitTolerance"] or None, values["Corners"])
        made = _add([result.form for result in results], _keep_in_place)
        for feature, result in zip(made, results, strict=True):
            report_deviation(feature, result.deviation)

    note = "Without a tolerance, the curve passes through points, and follows edges to 1e-6 of their size."
    _dialogs.ask("From the selection", note, (fit_tolerance("as above"), CORNERS), fit)


def _chosen_file(title: str) -> str:
    return str(QtGui.QFileDialog.getOpenFileName(_dialogs.window(), title)[0])


def from_file(*, asks: bool) -> None:
    if not (path := _chosen_file("Epicycle model, DXF or SVG drawing, stellarator boundary or coils")):
        return

    def read(values: Values) -> None:
        form, units, name = chosen(values["Format"]), chosen(values["Units"]), values["Object"] or None
        _add(
            epicycle.read(
                path,
                format=form,
                units=units,
                object=name,
                decimal=DECIMAL_MARKS[values["Decimal"]],
                flux=values["Flux"] or None,
                nfp=values["Nfp"] or None,
            )
        )

    if asks:
        _dialogs.ask("From a file", path, _READ_OPTIONS, read)
    else:
        with _dialogs.working():
            _add(epicycle.read(path))


def machine() -> None:
    if not (path := _chosen_file("Machine (TOML)")):
        return

    def create(values: Values) -> None:
        described = epicycle.read_machine(path)
        with _creation("Machine") as document:
            machines.create(described, document, tolerance=values["Tolerance"] or None)

    _dialogs.ask("Machine", path, _MACHINE_OPTIONS, create)


def _ask_linked(source: str, note: str, each: Sequence[Values], without: Sequence[str] = ()) -> None:
    """`each` holds, for each use of the source, the properties that are not asked for."""
    left_out = (*_LATER_OPTIONS, *each[0], *without)
    options = tuple(item for item in _links.RECIPES[source].options if item.name not in left_out)

    def create(values: Values) -> None:
        with _creation(source) as document:
            for given in each:
                body = None if "Base" in given else _selection.active_body()
                for feature in features.create_linked(source, document, body=body, **values, **given):
                    report_deviation(feature, feature.Deviation.Value)

    _dialogs.ask(source, note, options, create)


def from_formula() -> None:
    _ask_linked("Formula", f"{_links.RECIPES['Formula'].options[0].tip}.", [{}])


def from_table() -> None:
    note = "Give at most one of a tolerance, a degree and Interpolate. The curves stay linked to {}."
    if sheet := _selection.sheet():
        _ask_linked("Table", note.format(sheet.Label), [{"Sheet": sheet}], ("File", "Decimal"))
    elif path := _chosen_file("Table of points, drawing, or CAD file with closed wires"):
        _ask_linked("Table", note.format(path), [{"File": path}], ("Range",))


def derived(source: str, note: str) -> None:
    _ask_linked(source, note, [{"Base": item} for item in _selection.features(Geometry)])


def ring_sections() -> list[Any]:
    """The selected curves, or those of the selected Loft."""
    selected = _selection.objects()
    is_loft = len(selected) == 1 and isinstance(selected[0].Proxy, builds.Loft)
    return list(selected[0].Curves) if is_loft else _selection.features(Curve)


def ring_loft(note: str) -> None:
    _ask_linked("RingLoft", note, [{"Sections": ring_sections()}])


def build(kind: str, note: str) -> None:
    curves = _selection.features(Geometry)
    profile = {"Profile": curves.pop()} if kind == "Sweep" else {}

    def create(values: Values) -> None:
        with _creation(kind):
            feature = builds.create(kind, curves, **values, **profile)
            feature.Proxy._shape(feature)  # so that a refusal adds nothing

    _dialogs.ask(kind, note, builds._KINDS[kind]()._options(None), create)
