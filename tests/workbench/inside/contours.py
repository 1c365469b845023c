"""Inside freecadcmd: contours, drawings and cams. See headless.py."""

import math
import shutil
from collections import Counter

import epicycle
import FreeCAD
import Part
from building import PI, at, circle, measure, require_refusal
from epicycle import Arc, Contour, Line, Spline
from freecad.epicycle_workbench import _editing, _sources, builds, features, importer
from freecad.epicycle_workbench._document import undo_step
from freecad.epicycle_workbench._edits import EDITS
from headless import ROOT, added
from linking import SAVED_LINKS, ellipse_rows, new_sheet, plate, write_table
from pytest import approx, raises  # noqa: PT013

SAVED_CONTOURS = ROOT / "tests/workbench/format-1-contour.FCStd"
SHAFT, CRANK = ROOT / "tests/cases/d-shaft.csv", ROOT / "tests/cases/crank-720.csv"
SHAFT_AREA = 75 * PI + 50
# A rectangle with a half disc on its right, a parabola's segment on top, and a quarter circle's on its left.
TAB = Contour.from_pieces(
    [
        Line((0, 0)),
        Arc((6, 0), PI),
        Spline(2, (0, 0, 0, 1, 1, 1), ((6, 4), (3, 7), (0, 4))),
        Spline(2, (0, 0, 0, 1, 1, 1), ((0, 4), (-2, 2), (0, 0)), (1, math.sqrt(0.5), 1)),
    ],
    name="tab",
)
TAB_AREA = 24 + 2 * PI + 6 + (2 * PI - 4)


def square(side, name=""):
    corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    return Contour.from_polygon(corners, name=name).scaled(side / 2)


def surfaces(feature):
    return Counter(type(face.Surface).__name__ for face in feature.Shape.Faces)


def check_a_contour_feeds_every_build_and_an_offset(document, _):
    tab, outer, inner = (added(document, contour) for contour in (TAB, square(10), square(2)))
    assert features.geometry_of(tab) == TAB
    assert measure(builds.create("Face", [tab])) == TAB_AREA
    solid = builds.create("Extrusion", [outer, inner], Height=3, Offset=-1)
    assert measure(solid) == 3 * (64 - 12 - PI)
    assert surfaces(solid) == {"Plane": 10, "Cylinder": 4}
    assert measure(builds.create("Revolution", [inner], Origin=(-5, 0, 0))) == 40 * PI
    assert measure(builds.create("Sweep", [circle(document, 10)], Profile=inner)) == 80 * PI
    [grown] = features.create_linked("Offset", Base=outer, Distance=2)
    assert (type(grown.Proxy), measure(plate(grown))) == (features.Contour, 180 + 4 * PI)
    [copy] = features.create_linked("Transform", Base=tab, Scale=2)
    assert measure(plate(copy)) == 4 * TAB_AREA


def check_a_tilted_contour_is_padded_in_a_body(document, _):
    body = document.addObject("PartDesign::Body", "Body")
    tilted = TAB.rotated(1, (1, 2, 0)).translated((1, 2, 3))
    outline = features.create(tilted, body=body)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = outline, 2
    assert measure(pad) == 2 * TAB_AREA
    assert features.geometry_of(outline, placed=True).evaluate(2.5) == approx(tilted.evaluate(2.5))


def check_its_properties_and_edits_change_it(document, _):
    outline, tab = added(document, square(2)), added(document, TAB)
    solid = plate(outline)
    outline.Angles = [0, PI, 0, 0]
    assert measure(solid) == 4 + PI / 2
    outline.Starts = outline.Starts[:3]
    require_refusal(outline, "give one for each")
    outline.Angles = [0, 0, 0]
    assert measure(solid) == 2
    tab.Angles = [0, PI, 1, 0]
    require_refusal(tab, "piece 2 is a spline")
    tab.Angles, tab.Starts = [0, PI, 0, 0], tab.Starts[:3]
    require_refusal(tab, "keeps its 4")

    _editing.apply(outline, EDITS["Reverse"], {})
    assert tuple(outline.Starts[1]) == (1, 1, 0)
    _editing.apply(outline, EDITS["Smooth"], {"Tolerance": 0.01})
    assert (outline.Basis, solid.Shape.Volume) == ("fourier", approx(2, abs=0.07))
    assert outline.Joints == features.create(features.geometry_of(outline)).Joints
    document.undo()
    assert (type(outline.Proxy), measure(solid)) == (features.Contour, 2)


def check_a_table_finds_its_corners_and_changes_its_form(document, folder):
    table = shutil.copy(SHAFT, folder)
    [outline] = features.create_linked("Table", File=table, FitTolerance=0.01)
    solid = plate(outline)
    document.recompute()
    assert solid.Shape.Volume == approx(SHAFT_AREA, rel=1e-4)
    assert (surfaces(solid)["Plane"], set(surfaces(solid))) == (3, {"Plane", "Cylinder"})
    with undo_step(document, "smooth"):
        outline.Corners = "none"
    assert (type(outline.Proxy), solid.Shape.Volume) == (features.TrigCurve, approx(100 * PI, rel=1e-3))
    document.undo()
    document.recompute()
    assert (type(outline.Proxy), solid.Shape.Volume) == (features.Contour, approx(SHAFT_AREA, rel=1e-4))
    outline.Corners, outline.Elevation = "0, 27", 1
    require_refusal(outline, "leave Elevation at 0")
    outline.Corners, outline.Elevation = "some", 0
    require_refusal(outline, "auto, none")
    outline.Corners = ""
    write_table(folder / SHAFT.name, ellipse_rows(3, 2))
    assert measure(solid) == 6 * PI


def check_a_table_from_an_earlier_release_stays_smooth(_, folder):
    document = FreeCAD.openDocument(shutil.copy(SAVED_LINKS, folder))
    outline, cam = (item for item in document.Objects if getattr(item, "Source", "") == "Table")
    # FreeCAD 1.x touches every shape that 0.20 saved. The new properties must add nothing to that.
    [formula] = document.getObjectsByLabel("Formula")
    assert outline.State == cam.State == formula.State
    assert (outline.Corners, cam.Follower, cam.Cycle) == ("none", "knife", 360)
    shutil.copy(SHAFT, folder / "lost.csv")
    document.recompute()
    assert (outline.isValid(), type(outline.Proxy)) == (True, features.TrigCurve)
    assert Part.Face(outline.Shape).Area == approx(100 * PI, rel=1e-3)


def check_a_cam_follows_its_follower_and_shows_its_figures(document, _):
    with raises(epicycle.Error, match="Cycle = 720"):
        features.create_linked("Table", File=CRANK, Polar=True, BaseRadius=40)
    [cam] = features.create_linked("Table", File=CRANK, Polar=True, BaseRadius=40, Cycle=720)
    cam.Follower = "roller"
    require_refusal(cam, "RollerRadius")
    cam.RollerRadius = 5
    document.recompute()
    [right] = epicycle.fit_table(CRANK, polar=True, base=40, cycle=4 * PI, follower="roller:5")
    assert cam.PressureAngle.Value == approx(math.degrees(right.pressure_angle))
    assert cam.LeastRadiusOfCurvature.Value == approx(right.least_radius_of_curvature)
    cam.Follower, cam.RollerRadius, cam.BaseRadius = "flat", 0, 20
    require_refusal(cam, r"BaseRadius = (39|40)")
    features.update(cam, epicycle.circle(1))
    assert not hasattr(cam, "PressureAngle")


def check_drawings_are_exported_and_opened(document, folder):
    outer, inner = added(document, square(10)), circle(document, 2, at(1))
    solid = builds.create("Extrusion", [outer, inner], Height=3, Offset=0.25)
    _sources.export([solid], str(folder / "plate.dxf"), offset=0.25)
    _sources.export([outer, inner], str(folder / "plate.svg"), offset=0.5, to_scale=True)
    for name in "plate.dxf", "plate.svg":
        opened = importer.open(str(folder / name))
        assert {type(item.Proxy) for item in opened.Objects} == {features.Contour}
        assert measure(builds.create("Face", opened.Objects)) == 120 + PI / 4 - 2.25 * PI
        smooth = features.create_linked("Table", opened, File=folder / name, FitTolerance=0.01)
        assert [type(item.Proxy) for item in smooth] == [features.TrigCurve] * 2
    with raises(epicycle.Error, match="use From a file"):
        features.create_linked("Table", File=folder / "plate.dxf", Corners="auto")
    assert not [kind for kind in ("dxf", "svg") if "epicycle" in str(FreeCAD.getImportType(kind))]


def check_a_cad_file_is_known_by_its_content(document, folder):
    epicycle.write(folder / "disc.step", epicycle.circle(3))
    [disc] = features.create_linked("Table", File=(folder / "disc.step").rename(folder / "disc.p21"))
    assert measure(plate(disc)) == 9 * PI


def save_every_contour(path):
    """This made SAVED_CONTOURS."""
    document = FreeCAD.newDocument()
    plate(features.create(TAB))
    features.create(TAB.with_name("tilted").rotated(1, (1, 2, 0))).MakeFace = True
    features.create_linked("Offset", Base=features.create(square(10, "square")), Distance=2)
    rows = [(0, 0), (2, 0), (4, 0), (4, 2), (4, 4), (2, 4), (0, 4), (0, 2)]
    [sides] = features.create_linked("Table", Sheet=new_sheet(document, rows), Corners="0,2,4,6")
    lifts = new_sheet(document, [(a, 1.5 - 1.5 * math.cos(math.radians(a))) for a in range(0, 720, 30)])
    options = {"Polar": True, "BaseRadius": 20, "Cycle": 720, "Follower": "flat"}
    [cam] = features.create_linked("Table", Sheet=lifts, **options)
    sides.Label, cam.Label = "sides", "cam"
    document.recompute()
    document.saveAs(str(path))


def require_every_contour(path):
    document = FreeCAD.openDocument(str(path))
    names = "tab", "tilted", "Offset", "sides", "cam"
    tab, tilted, grown, sides, cam = (document.getObjectsByLabel(name)[0] for name in names)
    assert (features.geometry_of(tab), cam.LeastRadiusOfCurvature.Value) == (TAB, approx(17, rel=1e-4))
    for item in tab, tilted, grown, sides, cam, document.Extrusion:
        assert item.Shape.isValid(), item.Label
        item.Shape = Part.Shape()
        item.touch()
    grown.Distance, sides.Units, cam.BaseRadius = 1, "cm", 30
    assert [measure(document.Extrusion), measure(tilted)] == [TAB_AREA] * 2
    areas = [Part.Face(item.Shape).Area for item in (grown, sides, cam)]
    assert areas == approx([140 + PI, 1600, PI * (31.5**2 - 3 * 1.5**2 / 2)], rel=1e-5)
    assert cam.LeastRadiusOfCurvature.Value == approx(27, rel=1e-4)


def check_a_stored_document_of_contours_opens_whole(*_):
    require_every_contour(SAVED_CONTOURS)


def check_contours_are_saved_and_reopened(_, folder):
    save_every_contour(folder / "saved.FCStd")
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    require_every_contour(folder / "saved.FCStd")
