"""Inside freecadcmd: curves that follow a formula, a file or a spreadsheet. See headless.py."""

import math
import shutil

import epicycle
import FreeCAD
import Part
from building import PI, centre, circle, every_build, measure, require_refusal
from freecad.epicycle_workbench import _sources, builds, features
from freecad.epicycle_workbench._document import undo_step
from headless import ROOT
from pytest import approx, raises  # noqa: PT013

SAVED_LINKS = ROOT / "tests/workbench/format-1-linked.FCStd"


def ellipse_rows(a, b):
    return [(a * math.cos(k * PI / 6), b * math.sin(k * PI / 6)) for k in range(12)]


def write_table(path, rows, header="x,y"):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]), encoding="utf-8")
    return str(path)


def new_sheet(document, rows, first_row=1):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    for number, row in enumerate(rows, start=first_row):
        for column, value in zip("BC", row, strict=True):
            sheet.set(f"{column}{number}", str(value))
    document.recompute()
    return sheet


def plate(curve):
    return builds.create("Extrusion", [curve], Height=1)


def check_a_formula_stays_linked_with_its_options(document, _):
    with undo_step(document, "add"):
        [curve] = features.create_linked("Formula", Formula="3*cos(t), 2*sin(t)")
        solid = plate(curve)
    assert measure(solid) == 6 * PI
    with undo_step(document, "change"):
        curve.Formula = "(20 + cos(24*t))*cos(t), (20 + cos(24*t))*sin(t)"
    assert measure(solid) == 400.5 * PI
    assert curve.Joints == features.create(features.geometry_of(curve)).Joints
    document.undo()
    assert measure(solid) == 6 * PI

    curve.Units, curve.Basis, curve.Elevation = "cm", "tangent2", 2
    assert measure(solid) == 600 * PI
    assert (curve.Linked, curve.Basis, len(curve.Points)) == (True, "tangent2", 7)
    curve.Formula, curve.Elevation, curve.FitTolerance = "3*cos(t) + 0.001*cos(9*t), 2*sin(t)", 0, "20 um"
    assert measure(solid) == 600 * PI
    assert (len(curve.Points), curve.Deviation.Value) == (3, approx(0.01, rel=0.01))

    sheet = new_sheet(document, [(5, 0)])
    curve.setExpression("Formula", "<<%.9g*cos(t), sin(t)>> % Sheet.B1")
    sheet.set("B1", "7")
    assert measure(solid) == 700 * PI

    [ring] = features.create_linked("Formula", Formula="(3 + cos(v))*cos(u), (3 + cos(v))*sin(u), sin(v)")
    ring.Formula, ring.ElevationV = ring.Formula.replace("3", "4"), 1
    assert measure(ring) == 8 * PI**2
    assert (ring.CountU, ring.CountV) == (3, 5)
    ring.Formula = "cos(t), sin(t)"
    require_refusal(ring, "make a new object")


def check_a_refused_formula_is_marked_and_is_not_exported(document, folder):
    with raises(epicycle.Error, match="periodic"):
        features.create_linked("Formula", Formula="t, sin(t)")
    assert not document.Objects
    [curve] = features.create_linked("Formula", Formula="cos(t), sin(t)")
    solid = plate(curve)
    document.recompute()
    curve.Formula = "t, sin(t)"
    require_refusal(curve, "periodic")
    assert "Touched" in solid.State
    for feature in (curve, solid):
        with raises(epicycle.Error, match="periodic"):
            _sources.export([feature], str(folder / "stale.step"))
    curve.Formula = "cos(t), sin(t)"
    assert measure(solid) == PI
    curve.Source = "Oracle"
    require_refusal(curve, "later Epicycle")


def check_an_edit_by_hand_unlinks_and_undo_links_again(document, _):
    with undo_step(document, "add"):
        [curve] = features.create_linked("Formula", Formula="3*cos(t), 2*sin(t)")
        solid = plate(curve)
    with undo_step(document, "drag"):
        features.update(curve, epicycle.circle(5))
    assert (curve.Linked, curve.getEditorMode("Formula"), measure(solid)) == (False, ["ReadOnly"], 25 * PI)
    document.undo()
    assert (curve.Linked, curve.getEditorMode("Formula"), measure(solid)) == (True, [], 6 * PI)
    assert document.copyObject(curve).Linked
    curve.Points = [2 * point for point in curve.Points]
    assert (curve.Linked, measure(solid)) == (False, 24 * PI)
    curve.Linked = True
    assert measure(solid) == 6 * PI


def check_a_tilted_formula_in_a_body_pads_along_its_normal(document, _):
    body = document.addObject("PartDesign::Body", "Body")
    [curve] = features.create_linked("Formula", body=body, Formula="7, 3*cos(t), 2*sin(t)")
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = curve, 2
    assert (measure(pad), centre(pad.Shape)) == (12 * PI, (8, 0, 0))
    joints = curve.Joints
    curve.Formula = "(9 + cos(7*t))*cos(t), 4, (9 + cos(7*t))*sin(t)"
    document.recompute()
    assert (pad.Shape.BoundBox.YMin, pad.Shape.BoundBox.YMax, curve.Joints) == (approx(4), approx(6), joints)


def check_a_table_follows_its_file_and_its_options(document, folder):
    path = folder / "oval.csv"
    [curve] = features.create_linked("Table", File=write_table(path, ellipse_rows(3, 2)), FitTolerance=1e-9)
    solid = plate(curve)
    assert measure(solid) == 6 * PI
    assert document.recompute() == 0
    write_table(path, [(*row, 2 * row[1]) for row in ellipse_rows(30, 2)], "x,y,w")
    assert measure(solid) == 60 * PI
    curve.Columns, curve.Units = "x,w", "cm"
    assert measure(solid) == 12000 * PI
    curve.FitDegree = 3
    require_refusal(curve, "only one of")
    curve.FitTolerance = 0
    assert (measure(solid), len(curve.Points)) == (12000 * PI, 7)
    curve.FitDegree, curve.Interpolate = 0, True
    write_table(path, [(3, 0), (0, 2), (-3, 0), (0, -2), (2.1214, -1.4142)], "x,w")
    document.recompute()
    assert (len(curve.Points), curve.Deviation.Value) == (5, approx(0, abs=1e-9))

    path.write_text("x;w\n1,000;0\n0;1,000\n-1,000;0\n0;-1,000", encoding="utf-8")
    require_refusal(curve, "Decimal")
    curve.Decimal = "comma"
    assert measure(solid) == 100 * PI


def check_a_polar_table_becomes_a_p_spline_and_back(document, folder):
    path = write_table(folder / "cam.csv", [(angle, 2) for angle in range(0, 180, 15)], "angle,lift")
    with raises(epicycle.Error, match="add Polar = True, or choose with Columns"):
        features.create_linked("Table", File=path)
    with raises(epicycle.Error, match="BaseRadius"):
        features.create_linked("Table", File=path, Polar=True, Period=180)
    with undo_step(document, "add"):
        [curve] = features.create_linked("Table", File=path, Polar=True, Period=180, BaseRadius=8)
        solid = plate(curve)
    with undo_step(document, "p-spline"):
        curve.PSplineDegree, curve.BaseRadius = 2, 18
    for step, form, area in [
        (document.recompute, epicycle.PSpline, 400 * PI),
        (document.undo, epicycle.TrigCurve, 100 * PI),
        (document.redo, epicycle.PSpline, 400 * PI),
        (lambda: (setattr(curve, "PSplineDegree", 0), document.recompute()), epicycle.TrigCurve, 400 * PI),
    ]:
        step()
        assert isinstance(features.geometry_of(curve), form)
        assert (measure(solid), curve.Linked) == (area, True)
        assert hasattr(curve, "Radii") != hasattr(curve, "Points")


def check_each_outline_and_each_wire_is_an_object(document, folder):
    def table(**parts):
        rows = [(name, *row) for name, radius in parts.items() for row in ellipse_rows(radius, radius)]
        return write_table(folder / "washer.csv", rows, "k,x,y")

    curves = features.create_linked("Table", File=table(rim=5, bore=1), GroupBy="k")
    face = builds.create("Face", curves)
    assert ([curve.Label for curve in curves], measure(face)) == (["rim", "bore"], 24 * PI)
    table(bore=2, rim=10)
    assert measure(face) == 96 * PI
    assert features.geometry_of(curves[0]).area() == approx(100 * PI)
    curves[0].Outline = ""
    require_refusal(curves[0], "2 outlines; choose one with Outline")

    path = str(folder / "wires.brep")
    Part.Compound([Part.Wire(Part.makeCircle(radius)) for radius in (5, 1)]).exportBrep(path)
    wires = features.create_linked("Table", File=path)
    Part.Compound([Part.Wire(Part.makeCircle(radius)) for radius in (10, 2)]).exportBrep(path)
    assert measure(builds.create("Face", wires)) == 96 * PI
    wires[0].Polar = True
    require_refusal(wires[0], "Polar is for a table")


def check_a_table_follows_a_spreadsheet(document, _):
    rows = [("x", "y"), ("=B1", 0), (0, 2), ("=-B1", 0), (0, -2)]
    sheet = new_sheet(document, [(3, "half axis"), *rows])
    [curve] = features.create_linked("Table", Sheet=sheet, Range="B2:C9", FitDegree=1)
    solid = plate(curve)
    assert (curve.Label, features.geometry_of(curve).degree) == ("table", 1)
    sheet.set("B1", "=0.2 cm")
    assert measure(solid) == 4 * PI
    curve.Units = "in"
    require_refusal(curve, "own unit")
    sheet.set("B1", "2")
    assert measure(solid) == 4 * PI * 25.4**2
    sheet.set("C5", "oops")
    require_refusal(curve, "^Sheet: line 5")
    curve.Range = "B2"
    require_refusal(curve, "two cells")
    curve.Range = "B2:C9"
    document.removeObject(sheet.Name)
    require_refusal(curve, "either File or Sheet")


def check_a_document_outlives_its_table_and_finds_one_that_moved_with_it(document, folder):
    (old := folder / "old").mkdir()
    plate(*features.create_linked("Table", File=write_table(old / "oval.csv", ellipse_rows(3, 2))))
    document.recompute()
    document.saveAs(str(old / "part.FCStd"))
    FreeCAD.closeDocument(document.Name)
    new = shutil.move(old, folder / "new")
    write_table(new / "oval.csv", ellipse_rows(30, 2))
    document = FreeCAD.openDocument(str(new / "part.FCStd"))
    assert measure(document.Extrusion) == 60 * PI

    (new / "oval.csv").unlink()
    document.Extrusion.Height = 2
    assert measure(document.Extrusion) == 120 * PI
    document.TrigCurve.Units = "cm"
    require_refusal(document.TrigCurve, "oval.csv")


def save_every_link(path):
    """This made SAVED_LINKS, which is stored without the table that lay beside it."""
    document = FreeCAD.newDocument()
    document.saveAs(str(path))
    [rim] = features.create_linked("Formula", Formula="10*cos(t), 10*sin(t)")
    every_build(rim, circle(document, 2), circle(document, 1))
    features.create_linked("Offset", Base=rim, Distance=1)
    features.create_linked("Transform", Base=rim, Scale=2, Rotate=90, Axis=(1, 0, 0), Translate=(0, 0, 5))
    [lost] = features.create_linked("Table", File=write_table(path.with_name("lost.csv"), ellipse_rows(3, 2)))
    lost.File = "lost.csv"
    sheet = new_sheet(document, [("angle", "lift"), *((angle, 2) for angle in range(0, 360, 45))])
    features.create_linked("Table", Sheet=sheet, Polar=True, BaseRadius=8, PSplineDegree=2)
    features.create_linked("Isocurve", Base=features.create(epicycle.torus(3, 1)), Held="v")
    document.recompute()
    document.save()


def check_a_stored_document_of_builds_and_links_opens_whole(*_):
    document = FreeCAD.openDocument(str(SAVED_LINKS))
    linked = [item for item in document.Objects if getattr(item, "Linked", False)]
    assert [item.Source for item in linked] == [
        "Formula",
        "Offset",
        "Transform",
        "Table",
        "Table",
        "Isocurve",
    ]
    rim, offset, copy, lost, cam, equator = linked
    made = list(filter(builds.is_build, document.Objects))
    for item in (*linked, *made):
        assert item.Shape.isValid(), item.Label
        item.Shape = Part.Shape()
        item.touch()
    rim.Formula, cam.BaseRadius = "12*cos(t), 12*sin(t)", 18
    document.recompute()
    assert [item.Label for item in document.Objects if not item.isValid()] == []
    sizes = [140 * PI, 462 * PI, 2880 * PI**2, 96 * PI**2, 72 * PI, 24 * PI**2]
    assert sizes == [measure(item) for item in made]
    areas = [Part.Face(item.Shape).Area for item in (offset, copy, lost, cam, equator)]
    assert areas == approx([169 * PI, 576 * PI, 6 * PI, 400 * PI, 16 * PI], rel=1e-5)
    assert features.geometry_of(copy, placed=True).evaluate(PI / 2) == approx([0, 0, 29])
