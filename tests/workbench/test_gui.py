"""The workbench in FreeCAD's real window, driven by xdotool's mouse and keyboard."""

import math
import re
import subprocess
from pathlib import Path

import pytest

from command import DATA, PROGRAM, report
from hand import look_at, until


def message(window):
    return window.value("editor().panel.message.text()")


def test_create_drag_undo_and_export(window, hand):
    hand.command("Epicycle_TrigCurve")
    hand.see_all()
    first = window.state()

    hand.drag(window.pixel_of(first["points"][1]), window.pixel_of([10, 10]))
    moved = window.state()
    assert moved["points"][1] == pytest.approx([10, 10], abs=0.5)
    assert moved["points"][2:] == first["points"][2:]
    assert moved["steps"] == ["Move point", *first["steps"]]
    assert abs(moved["length"] - first["length"]) > 1

    hand.do("key", "ctrl+z")
    until(lambda: window.state() == first)
    until(lambda: window.value("editor().geometry.points.tolist()") == first["points"])
    hand.command("Std_Redo")
    assert window.state() == moved

    hand.click(window.pixel_of([0, 0]))
    hand.do("key", "Escape")
    until(lambda: window.value("not editor() and not FreeCADGui.Control.activeDialog()"))
    hand.click(window.pixel_on_curve(4.0))
    hand.command("Epicycle_Export")
    hand.choose_file("dragged")
    path = f"{window.environment['HOME']}/dragged.step"
    until(lambda: f"Wrote {path}" in window.messages())
    assert window.value(f"Part.read({path!r}).Length") == pytest.approx(moved["length"], rel=1e-5)


def test_slide_insert_elevate_and_change_basis_keep_the_shape(window, hand):
    hand.edit_file(DATA / "egg.json")
    length = pytest.approx(report("info", DATA / "egg.json")[0]["length"], rel=1e-6)

    hand.press("slide")
    start = window.state()
    assert start["basis"] == "barycentric"
    hand.drag(window.pixel_of(start["points"][1]), window.pixel_on_curve(3.0))
    assert window.value("feature().Nodes[editor().chosen]") == pytest.approx(3.0, abs=0.03)

    hand.press("insert")
    hand.click(window.pixel_on_curve(1.2))
    assert window.value("feature().Nodes[editor().chosen]") == pytest.approx(1.2, abs=0.03)
    assert window.value("len(editor()._picture.handles)") == 6

    hand.press("elevate")
    hand.press("basis")
    hand.do("key", "Home", "Return")
    until(lambda: window.state()["basis"] == "bezier")
    end = window.state()
    assert (len(end["points"]), end["length"]) == (9, length)
    assert end["steps"][:5] == ["Change basis", "Elevate", "Insert point", "Slide point", "Change basis"]
    assert window.value("editor().panel.tool()") == "move"


def test_the_weight_slider_stays_free_of_poles(window, hand):
    # The paper gives (0, 4) as the range of this weight.
    hand.edit_file(DATA / "periodic-example-1.json")
    hand.click(window.pixel_of([2, 0]))
    assert "between 0 and 4" in window.value("editor().panel.range.text()")
    for side_of_screen, low, high in ((1278, 3.5, 4), (1, 0, 0.05)):
        x, y = window.slider_handle()
        hand.drag((x, y), (side_of_screen, y))
        assert low < window.value("feature().Weights[0]") < high
    before = window.state()
    assert before["steps"] == ["Change weight", "Change weight", "add"]

    hand.press("weight")
    hand.enter("5")
    assert "range (0, 4)" in until(lambda: message(window))
    assert window.state() == before


def test_a_refused_or_cancelled_drag_changes_nothing(window, hand):
    hand.edit_file(DATA / "heart.json")
    window.execute("feature().MakeFace = True; feature().Basis = 'lagrange'; document.recompute()")
    hand.see_all()
    before = window.state()
    hand.drag(window.pixel_of(before["points"][2]), window.pixel_of([-55, -20]))
    assert "itself" in message(window)
    assert window.state() == before

    hand.hold(window.pixel_of(before["points"][2]), window.pixel_of([50, 0]))
    until(lambda: window.value("bool(editor()._preview)"))
    hand.do("key", "Escape")
    hand.release()
    assert window.state() == before
    assert window.widget_of("move")


def test_a_placed_curve_follows_the_pointer_within_its_plane_in_perspective(window, hand):
    hand.edit_file(DATA / "heart.json")
    window.execute(
        "feature().Placement = FreeCAD.Placement(FreeCAD.Vector(9, 5, 20), FreeCAD.Rotation(30, 9, 0))"
    )
    hand.see_all()
    window.look("Isometric", "Perspective")
    hand.see_all()
    hand.drag(window.pixel_of([44, 12]), window.pixel_of([25, 15]))
    assert window.state()["points"][2] == pytest.approx([25, 15], abs=1)

    hand.drag(window.pixel_on_curve(5.35), window.pixel_of([-35, -10]))
    assert window.state()["steps"][0] == "Drag curve"
    assert math.dist(window.pixel_on_curve(5.35), window.pixel_of([-35, -10])) < 6


@pytest.mark.parametrize("form", ["RationalCurve", "PSpline", "CyclicSurface"])
def test_the_other_forms_drag_and_undo_past_their_creation(window, hand, form):
    hand.command(f"Epicycle_{form}")
    hand.see_all()
    before = window.state()["points"]
    hand.drag(window.pixel_of(before[0]), window.pixel_of([0.9 * x for x in before[0]]))
    after = window.state()["points"]
    assert math.dist(after[0], [0.9 * x for x in before[0]]) < 0.6
    assert after[1:] == before[1:]
    hand.command("Std_Undo")
    hand.command("Std_Undo")
    until(lambda: window.value("not document.Objects and not FreeCADGui.Control.activeDialog()"))


def test_a_formula_is_asked_for_again_with_the_cause(window, hand):
    hand.command("Epicycle_FromFormula")
    hand.answer("t, sin(t)")
    until(lambda: "periodic" in (window.dialog() or ""))
    assert window.value("len(document.Objects)") == 0
    hand.answer("5*cos(t), 5*sin(t)")
    until(lambda: window.value("len(document.Objects)"))
    assert window.state()["length"] == pytest.approx(10 * math.pi)


def test_from_a_selected_edge_a_file_and_a_table(window, hand):
    window.execute("document.addObject('Part::Cylinder', 'Pin').Radius = 4; document.recompute()")
    window.execute("FreeCADGui.Selection.addSelection(document.Pin, 'Edge3')")
    hand.command("Epicycle_FromSelection")
    hand.answer("1 fathom")
    until(lambda: "not a length" in (window.dialog() or ""))
    hand.answer("1 um")
    until(lambda: window.value("len(document.Objects)") == 2)
    assert window.state()["points"][0] == pytest.approx([0, 0, 10], abs=1e-9)
    assert window.state()["length"] == pytest.approx(8 * math.pi)

    hand.command("Epicycle_FromFile")
    hand.choose_file(DATA / "heart.json")
    until(lambda: window.value("feature().Label") == "heart")

    hand.command("Epicycle_FromTable")
    hand.choose_file(DATA / "airfoil.dat")
    until(lambda: "tolerance" in (window.dialog() or ""))
    hand.answer("")
    until(lambda: window.value("len(document.Objects)") == 4)


def test_a_contour_from_a_file_is_explained_and_exported_to_cut(window, hand, tmp_path):
    def asks(words):
        until(lambda: words in (window.dialog() or ""))

    hand.command("Epicycle_FromFile")
    hand.choose_file(DATA / "d-shaft.json")
    until(lambda: window.value("len(document.Objects) == 1 and not QtGui.QApplication.activeModalWidget()"))
    window.look("Top")
    window.select(window.value("feature().Label"))
    window.run_soon("Epicycle_Edit")
    asks("Starts and Angles")
    look_at(window, "contour")
    hand.do("key", "Return")
    until(lambda: window.value("not QtGui.QApplication.activeModalWidget() and not editor()"))

    [drawn] = report("info", DATA / "d-shaft.json")
    for path, question in (tmp_path / "cut.dxf", "Dxf splines"), (tmp_path / "cut.svg", "To scale"):
        window.select(window.value("feature().Label"))
        window.run_soon("Epicycle_Export")
        hand.choose_file(path)
        asks(question)
        window.fill_in("Offset", "0.1")
        if path.suffix == ".svg":
            window.tick("ToScale")
        look_at(window, f"export{path.suffix}")
        hand.do("key", "Return")
        until(lambda path=path: f"Wrote {path}" in window.messages())
        until(lambda: window.value("not QtGui.QApplication.activeModalWidget()"))
        [cut] = report("info", path)
        assert cut["length"] == pytest.approx(drawn["length"] + 0.2 * math.pi, rel=1e-6)


def test_a_cam_s_dialog_names_the_cycle_and_takes_it(window, hand):
    hand.command("Epicycle_FromTable")
    hand.choose_file(DATA / "valve-lift.csv")
    until(lambda: "Follower" in (window.dialog() or ""))
    window.tick("Polar")
    window.fill_in("BaseRadius", "32")
    hand.do("key", "Return")
    until(lambda: "Cycle = 720" in (window.dialog() or ""))
    look_at(window, "cam")
    window.fill_in("Cycle", "720")
    hand.do("key", "Return")
    until(lambda: window.value("len(document.Objects) == 1 and not QtGui.QApplication.activeModalWidget()"))
    [right] = report(
        "fit",
        DATA / "valve-lift.csv",
        f"{window.environment['HOME']}/cam.json",
        "--polar",
        "--base",
        32,
        "--cycle",
        720,
    )
    assert window.value("feature().PressureAngle.Value") == pytest.approx(right["pressure_angle"])


def test_a_solid_follows_its_formula_and_then_a_drag(window, hand):
    def closed_with_volume():
        until(lambda: window.value("not QtGui.QApplication.activeModalWidget()"))
        return pytest.approx(window.value("document.Extrusion.Shape.Volume"), rel=1e-6)

    window.execute("features.create_linked('Formula', Formula='30*cos(t), 20*sin(t)'); document.recompute()")
    window.select("Formula")
    hand.command("Epicycle_Extrusion")
    until(window.dialog)
    window.fill_in("Offset", "-2 cm")
    hand.enter("5")
    until(lambda: "13.3" in (window.dialog() or ""))
    look_at(window, "build-1-refused")
    assert window.value("len(document.Objects)") == 1
    window.fill_in("Offset", "")
    hand.enter("0.5 cm")
    assert closed_with_volume() == 3000 * math.pi
    assert window.value("document.Extrusion.ViewObject.claimChildren() == [feature()]")

    label = window.value("document.Extrusion.Label")  # FreeCAD 1.1 numbers it after the refused one
    hand.double_click(until(lambda: window.tree_row(label)), window.dialog)
    hand.enter("4")
    assert closed_with_volume() == 2400 * math.pi
    window.execute("FreeCADGui.ActiveDocument.toggleTreeItem(document.Extrusion, 2)")
    hand.double_click(until(lambda: window.tree_row("Formula")), window.dialog)
    look_at(window, "build-2-formula")
    hand.enter("30*cos(t), 25*sin(t)")
    assert closed_with_volume() == 3000 * math.pi

    window.execute("feature().Basis = 'lagrange'; document.recompute()")
    window.select("Formula")
    hand.command("Epicycle_Edit")
    window.look("Top")
    hand.see_all()
    assert window.value("editor().panel.link.isVisible()")
    look_at(window, "build-3-linked")
    hand.drag(window.pixel_of([30, 0]), window.pixel_of([20, 0]))
    assert window.value("feature().Linked or editor().panel.link.isVisible()") is False
    area = window.value("features.geometry_of(feature()).area()")
    assert (closed_with_volume(), area) == (4 * area, pytest.approx(750 * math.pi * 7 / 9, rel=0.02))
    hand.click(window.close_button())
    hand.command("Std_Undo")
    assert (window.value("feature().Linked"), closed_with_volume()) == (True, 3000 * math.pi)

    window.select(label)
    window.execute("FreeCADGui.runCommand('Std_Delete')")
    assert window.value("[item.Visibility for item in document.Objects]") == [True]


def test_the_menu_s_dialogs_edit_evaluate_and_measure(window, hand):
    def run(command, label):
        until(lambda: window.value("not QtGui.QApplication.activeModalWidget()"))
        window.select(label)
        window.run_soon(f"Epicycle_{command}")
        until(window.dialog)

    window.execute("headless.added(document, epicycle.circle(2, 'lagrange').with_name('pin'))")
    run("Transform", "pin")
    window.fill_in("Translate", "1 cm, 0")
    hand.enter("3")
    run("Move", "pin")
    window.fill_in("Target", "5, 0")
    hand.enter("0")
    run("Evaluate", "Transform")
    hand.enter("2*pi")
    until(lambda: "(25, " in window.dialog())
    hand.do("key", "Escape")
    run("Info", "pin")
    assert f"area: {8 * math.pi:.9f}"[:-1] in window.dialog()
    hand.do("key", "Escape")


def test_a_curve_from_a_spreadsheet_goes_into_the_active_body(window, hand):
    window.new_body()
    window.execute("linking.new_sheet(document, linking.ellipse_rows(3, 2)).ViewObject.doubleClicked()")
    # FreeCAD 1.x has just switched to the Spreadsheet workbench.
    window.execute("FreeCADGui.activateWorkbench('EpicycleWorkbench')")
    window.select("Sheet")
    hand.command("Epicycle_FromTable")
    hand.answer("")
    until(lambda: window.value("[item.Sheet for item in document.Body.Group] == [document.Sheet]"))
    assert window.value("features.geometry_of(feature()).area()") == pytest.approx(6 * math.pi, rel=1e-3)


# An operation's command is its name in camel case, unless it is one of these commands or properties.
OPERATIONS_BY_OTHER_NAMES = {
    "extrude": "Epicycle_Extrusion",
    "revolve": "Epicycle_Revolution",
    "profile": "Epicycle_Sweep",
    "transform": "Epicycle_Matrix",
    "scale": "Scale",
    "rotate": "Rotate",
    "nfp": "Nfp",
    "stellsym": "Stellsym",
    "translate": "Translate",
    "basis": "Basis",
    "name": "Label",
}
# The same for the property of each option of `epicycle fit`.
OPTIONS_BY_OTHER_NAMES = {
    "degree": "FitDegree",
    "tol": "FitTolerance",
    "object": "Outline",
    "group": "GroupBy",
    "base": "BaseRadius",
    "p-spline": "PSplineDegree",
    "elevate": "Elevation",
}


def camel_case(name):
    return re.sub("[-_]", "", name.title())


def test_every_operation_and_every_option_of_a_fit_is_offered(window, hand):
    commands, properties = window.own_commands(), window.linked_properties()
    for name in window.value("list(epicycle._core.operations())"):
        assert OPERATIONS_BY_OTHER_NAMES.get(name, f"Epicycle_{camel_case(name)}") in commands + properties
    usage = subprocess.check_output([PROGRAM, "fit", "--help"], text=True)
    options = re.findall(
        r"^ {2,12}--([\w-]+)", usage[usage.index("\nFit") : usage.index("\nThen transform")], re.MULTILINE
    )
    assert {"interpolate", "p-spline", "best-start"} <= set(options)
    for name in options:
        assert OPTIONS_BY_OTHER_NAMES.get(name, camel_case(name)) in properties
    for name in commands:
        assert Path(window.value(f"FreeCADGui.Command.get({name!r}).getInfo()['pixmap']")).is_file(), name


def test_points_of_several_objects_count_in_the_order_picked(window, hand):
    window.execute(
        "for y in (0, 9):\n"
        "    document.addObject('Part::Feature', f'Row{y}').Shape = Part.makeLine((0, y, 0), (20, y, 0))\n"
        "document.recompute()"
    )
    for name, vertex in (("Row0", 2), ("Row9", 2), ("Row9", 1), ("Row0", 1)):
        window.execute(f"FreeCADGui.Selection.addSelection(document.{name}, 'Vertex{vertex}')")
    hand.command("Epicycle_FromSelection")
    hand.answer("")
    until(lambda: window.value("len(document.Objects)") == 3)
    # In any other order the curve would cross itself, and not hold the rectangle.
    assert window.value("features.geometry_of(feature()).area()") > 180


def test_double_clicks_open_the_editor_and_insert_and_closing_leaves_nothing(window, hand):
    hand.edit_file(DATA / "p-spline-cam.json")
    hand.click(until(window.close_button))
    until(lambda: window.value("not editor()"))
    nodes = window.value("view().getSceneGraph().getNumChildren()")
    hand.double_click(until(lambda: window.tree_row("cam")), lambda: window.value("bool(editor())"))
    hand.see_all()
    hand.press("insert")
    hand.click(window.pixel_on_curve(0.65))
    assert window.value("feature().Knots[3]") == pytest.approx(0.65, abs=0.01)
    assert window.state()["steps"] == ["Insert point", "add"]
    hand.click(window.close_button())
    until(lambda: window.value("view().getSceneGraph().getNumChildren()") == nodes)

    hand.edit_file(DATA / "egg.json")
    hand.double_click(window.pixel_on_curve(2.0), lambda: window.state()["basis"] == "barycentric")
    assert window.value("feature().Nodes[editor().chosen]") == pytest.approx(2.0, abs=0.03)
    window.execute("FreeCAD.closeDocument(document.Name)")
    until(lambda: window.value("not FreeCADGui.Control.activeDialog()"))


def test_a_saved_document_has_its_view_providers(window, hand):
    assert window.open_saved() == [True] * 16


def test_a_saved_document_of_builds_and_links_has_its_tree(window, hand):
    window.execute("FreeCAD.openDocument(str(linking.SAVED_LINKS))")
    children = window.value("[item.Label for item in document.Sweep.ViewObject.claimChildren()]")
    assert children == ["Formula", window.value("document.Sweep.Profile.Label")]
    assert window.value("document.Sweep.ViewObject.Proxy.getIcon()").endswith("sweep.svg")


def test_a_document_saved_without_the_gui_can_be_edited(window, hand, headless, tmp_path):
    headless.save_model(DATA / "heart.json", tmp_path / "scripted.FCStd")
    window.execute(f"FreeCAD.openDocument({str(tmp_path / 'scripted.FCStd')!r})")
    hand.double_click(until(lambda: window.tree_row("heart")), lambda: window.value("bool(editor())"))


def test_a_curve_in_a_body_is_padded_filleted_dragged_saved_and_reopened(window, hand, tmp_path):
    def accept(command):
        window.run_soon(command)
        hand.click(until(lambda: window.close_button("Ok")))
        until(lambda: window.value("not FreeCADGui.Control.activeDialog()"))

    window.new_body()
    hand.command("Epicycle_TrigCurve")
    hand.see_all()
    look_at(window, "body-1-curve")
    assert window.value("document.Body.Group == [feature()]")
    hand.click(window.close_button())

    window.execute("FreeCADGui.activateWorkbench('PartDesignWorkbench')")
    window.execute("FreeCADGui.Selection.addSelection(document.Name, 'Body', 'TrigCurve.')")
    accept("PartDesign_Pad")
    window.execute("FreeCADGui.Selection.clearSelection()")
    [edge, *_] = window.value("part_design.edges_at_height(document.Pad.Shape, 10)")
    window.execute(f"FreeCADGui.Selection.addSelection(document.Name, 'Body', 'Pad.{edge}')")
    accept("PartDesign_Fillet")
    window.execute(
        "part_design.require_filleted(document); FreeCADGui.activateWorkbench('EpicycleWorkbench')"
    )

    window.execute("FreeCADGui.ActiveDocument.setEdit(feature())")
    window.look("Isometric")
    hand.see_all()
    hand.drag(window.pixel_of(window.state()["points"][1]), window.pixel_of([10, 8]))
    moved = window.state()
    assert moved["points"][1] == pytest.approx([10, 8], abs=1)
    window.execute("part_design.require_filleted(document)")
    look_at(window, "body-2-dragged")
    hand.click(window.close_button())

    path = str(tmp_path / "body.FCStd")
    window.execute(f"document.saveAs({path!r}); FreeCAD.closeDocument(document.Name)")
    window.execute(f"FreeCAD.openDocument({path!r})")
    window.execute("feature().touch(); document.recompute(); part_design.require_filleted(document)")
    assert window.state()["model"] == moved["model"]


def test_a_new_curve_lies_on_the_selected_face_or_plane(window, hand):
    window.execute("document.addObject('Part::Box', 'Box'); document.recompute()")
    window.execute("FreeCADGui.Selection.addSelection(document.Box, 'Face6')")
    hand.command("Epicycle_PSpline")
    hand.see_all()
    hand.click(window.close_button())
    window.execute("document.Box.Height = 17; document.recompute()")
    assert window.value("feature().Shape.BoundBox.ZMin") == pytest.approx(17)

    window.new_body()
    window.execute("FreeCADGui.Selection.addSelection(document.Name, 'Body', 'Origin.YZ_Plane.')")
    hand.command("Epicycle_TrigCurve")
    hand.see_all()
    assert window.value("feature().Shape.BoundBox.XLength") == pytest.approx(0, abs=1e-9)
    assert window.value("view().getViewDirection().x") == pytest.approx(-1)


def test_file_open_and_import_take_a_boundary_coils_and_a_model(window, hand):
    def choose(command, kind, name):
        window.run_soon(command)
        until(window.dialog)
        window.choose_file_type(kind)
        hand.choose_file(DATA / name)

    choose("Std_Open", "VMEC boundary", "input.stellarator")
    until(lambda: window.value("bool(document) and document.Label == 'stellarator'"))
    assert window.value("feature().Shape.ShapeType") == "Solid"
    choose("Std_Import", "Fourier coils", "coils.dat")
    count = 1 + len(report("info", DATA / "coils.dat"))
    until(lambda: window.value("len(document.Objects)") == count)
    choose("Std_Import", "Epicycle model", "heart.json")
    until(lambda: window.value("feature().Label") == "heart")


def test_freecad_s_own_import_shows_a_step_file_of_curves(window, hand, tmp_path):
    coils = report("convert", DATA / "coils.dat", tmp_path / "coils.step")
    window.execute(f"import ImportGui; ImportGui.insert({str(tmp_path / 'coils.step')!r}, document.Name)")
    edges = window.value("[e.Length for f in document.findObjects('Part::Feature') for e in f.Shape.Edges]")
    assert edges == pytest.approx([coil["length"] for coil in coils], rel=1e-6)
