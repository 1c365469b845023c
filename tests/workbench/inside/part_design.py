"""Inside freecadcmd: curves in a Body, under a sketch, and from File > Import. See headless.py."""

import math

import epicycle
import FreeCAD
import Part
import Sketcher
from freecad.epicycle_workbench import _placing, features, importer
from headless import ROOT, SAVED, added, extruded
from pytest import approx, raises  # noqa: PT013

SAVED_BODY = ROOT / "tests/workbench/format-1-body.FCStd"


def oval():
    return epicycle.ellipse(30, 20, "lagrange").elevated(3)


def dented(curve):
    """Cut anew, it would have other edges."""
    return curve.moved(2, 0.75 * curve.points[2])


def padded(body, profile, length):
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = profile, length
    body.Document.recompute()
    return pad


def edges_at_height(shape, z):
    return [
        f"Edge{i}"
        for i, edge in enumerate(shape.Edges, start=1)
        if all(abs(vertex.Z - z) < 1e-6 for vertex in edge.Vertexes)
    ]


def filleted_body(document):
    body = document.addObject("PartDesign::Body", "Body")
    pad = padded(body, features.create(oval(), body=body), 10)
    fillet = body.newObject("PartDesign::Fillet", "Fillet")
    fillet.Base, fillet.Radius = (pad, edges_at_height(pad.Shape, 10)), 1
    document.recompute()


def require_filleted(document, height=10, radius=1):
    """By Pappus: the fillet takes off its section, moved along the outline at the depth of its centroid."""
    [curve] = map(features.geometry_of, filter(features.is_feature, document.Objects))
    assert [item.Name for item in document.Objects if not item.isValid()] == []
    solid = document.Body.Shape
    assert solid.isValid()
    assert len(solid.Solids) == 1
    section = (1 - math.pi / 4) * radius**2
    depth = radius * (10 - 3 * math.pi) / (12 - 3 * math.pi)
    assert document.Pad.Shape.Volume == approx(height * curve.area(), rel=1e-6)
    cut_off = document.Pad.Shape.Volume - solid.Volume
    assert cut_off == approx(section * (curve.length() - math.tau * depth), rel=0.01)


def check_a_fillet_survives_edits_and_reopening(document, folder):
    filleted_body(document)
    require_filleted(document)
    features.update(document.TrigCurve, dented(oval()))
    document.recompute()
    require_filleted(document)
    document.saveAs(str(folder / "body.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(folder / "body.FCStd"))
    features.update(document.TrigCurve, dented(oval()).elevated(4).moved(9, (-34, -4)))
    document.recompute()
    require_filleted(document)


def check_a_stored_body_opens_whole(*_):
    document = FreeCAD.openDocument(str(SAVED_BODY))
    features.update(document.TrigCurve, dented(oval()))
    document.recompute()
    require_filleted(document)


def check_a_sketch_on_the_edges_stays_closed(document, _):
    curve = added(document, epicycle.circle(20, "lagrange").elevated(5))
    count = len(curve.Shape.Edges)
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    # A polygon through the joints, each of whose sides is tied to the ends of one edge.
    for i in range(count):
        sketch.addExternal(curve.Name, f"Vertex{i + 1}")
    corners = [vertex.Point for vertex in curve.Shape.Vertexes]
    for i in range(count):
        sketch.addGeometry(Part.LineSegment(corners[i], corners[(i + 1) % count]))
        for end in (0, 1):
            sketch.addConstraint(Sketcher.Constraint("Coincident", i, end + 1, -3 - (i + end) % count, 1))
    document.recompute()
    wavy = features.geometry_of(curve)
    for k in range(0, 12, 2):
        wavy = wavy.moved(k, 1.2 * wavy.points[k])
    assert len(wavy.to_freecad(epicycle.Face()).Edges) != len(
        epicycle.circle(20).to_freecad(epicycle.Face()).Edges
    )
    features.update(curve, wavy)
    document.recompute()
    assert sketch.isValid()
    [polygon] = sketch.Shape.Wires
    assert (polygon.isClosed(), len(polygon.Edges), len(curve.Shape.Edges)) == (True, count, count)
    for vertex, joint in zip(curve.Shape.Vertexes, curve.Joints, strict=True):
        assert math.dist(vertex.Point, wavy.evaluate(math.tau * joint)) < 0.05
        assert polygon.distToShape(vertex)[0] < 1e-6


def check_a_sketch_of_the_edges_themselves_stays_closed(document, _):
    curve = added(document, oval())
    names = [f"Edge{i + 1}" for i in range(len(curve.Shape.Edges))]
    if hasattr(sketch := document.addObject("Sketcher::SketchObject", "Sketch"), "ExternalTypes"):
        for name in names:
            sketch.addExternal(curve.Name, name, True)
        follower = sketch
    else:  # before FreeCAD 1.1 a sketch has no external edges in its shape, and a binder does that job
        follower = document.addObject("PartDesign::SubShapeBinder", "Binder")
        follower.Support = [(curve, names)]
    solid = extruded(document, follower, 2)
    for geometry in (oval(), dented(oval()), dented(oval().elevated(5))):
        features.update(curve, geometry)
        document.recompute()
        assert solid.Shape.Volume == approx(2 * geometry.area(), rel=1e-6)


def check_every_closed_form_pads_along_its_own_normal(document, _):
    tilted = epicycle.Plane((1, 2, 3), (0, 0.6, 0.8), (1, 0, 0))
    turn = [[0, 0, 1], [0.6, 0.8, 0], [-0.8, 0.6, 0]]
    for curve in (
        oval().reversed(),
        oval().transformed(turn, (5, 6, 7)),
        epicycle.focal_conic(30, 0.5),
        epicycle.focal_conic(30, 0.5, tilted),
    ):
        body = document.addObject("PartDesign::Body", "Body")
        feature = features.create(curve, body=body)
        assert padded(body, feature, 4).Shape.Volume == approx(4 * curve.area(), rel=1e-6)
        assert features.geometry_of(feature, placed=True).sample(7) == approx(curve.sample(7), abs=1e-9)
    with raises(epicycle.Error, match="BaseFeature"):
        features.create(epicycle.torus(3, 1), body=body)
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = added(document, epicycle.torus(3, 1))
    document.recompute()
    assert body.Shape.Volume == approx(6 * math.pi**2, rel=1e-6)


def check_an_attached_curve_follows_its_face_and_cuts_a_pocket(document, _):
    body = document.addObject("PartDesign::Body", "Body")
    pad = padded(body, features.create(oval(), body=body), 10)
    hole = added(document, epicycle.ellipse(5, 3))
    body.addObject(hole)
    [top] = [i for i, face in enumerate(pad.Shape.Faces, start=1) if face.BoundBox.ZMin > 9]
    _placing.attach(hole, pad, f"Face{top}")
    pocket = body.newObject("PartDesign::Pocket", "Pocket")
    pocket.Profile, pocket.Length = hole, 4
    for height in (10, 25):
        pad.Length = height
        features.update(document.TrigCurve, dented(oval()) if height > 10 else oval())
        document.recompute()
        assert hole.Shape.BoundBox.ZMin == approx(height)
        assert pad.Shape.Volume - body.Shape.Volume == approx(60 * math.pi, rel=1e-4)


def check_objects_of_the_first_format_keep_their_edges_and_attach(*_):
    document = FreeCAD.openDocument(str(SAVED))
    # FreeCAD 1.x marks every object of an older document for a recompute, its own too.
    assert all(item.State == document.Extrusion.State for item in document.Objects)
    box = document.addObject("Part::Box", "Box")
    for feature in filter(features.is_feature, document.Objects):
        before = [vertex.Point + FreeCAD.Vector(0, 0, 10) for vertex in feature.Shape.Vertexes]
        _placing.attach(feature, box, "Face6")
        document.recompute()
        for old, vertex in zip(before, feature.Shape.Vertexes, strict=True):
            assert vertex.Point.isEqual(old, 1e-6), feature.Label
    [ellipse] = document.getObjectsByLabel("lagrange")
    count = len(ellipse.Shape.Edges)
    features.update(ellipse, dented(oval()))
    document.recompute()
    assert len(ellipse.Shape.Edges) == count


def check_emptied_joints_are_cut_anew_and_wrong_ones_are_refused(document, _):
    feature, gear = added(document, oval()), epicycle.epitrochoid(50, 60, 0.5)
    features.update(feature, gear)
    solid = extruded(document, feature, 3)
    document.recompute()
    assert len(feature.Shape.Edges) == 8
    feature.Joints = []
    document.recompute()
    assert len(feature.Shape.Edges) == len(feature.Joints) > 8
    assert solid.Shape.Volume == approx(3 * gear.area(), rel=1e-6)
    feature.Joints = [0, 0.7, 0.2]
    document.recompute()
    assert "joint 2 is 0.2" in feature.getStatusString()


def check_models_boundaries_and_coils_open_and_import(document, folder):
    for extension in ("json", "vmec", "dat"):
        assert importer.__name__ in FreeCAD.getImportType(extension)
    opened = importer.open(str(ROOT / "data/input.stellarator"))
    [plasma], [surface] = opened.Objects, epicycle.read(ROOT / "data/input.stellarator")
    assert (opened.Label, plasma.Shape.Volume) == ("stellarator", approx(surface.volume(), rel=1e-6))

    for name in ("heart.json", "coils.dat"):
        importer.insert(str(ROOT / "data" / name), document.Name)
    assert len(document.Objects) == 1 + len(epicycle.read(ROOT / "data/coils.dat"))
    document.undo()
    assert [item.Label for item in document.Objects] == ["heart"]

    (folder / "cut.json").write_text('{"epicycle": 1, "obj')
    with raises(epicycle.Error, match=r"cut\.json"):
        importer.open(str(folder / "cut.json"))
    assert len(FreeCAD.listDocuments()) == 2


def check_the_addon_s_metadata_is_valid(*_):
    metadata = FreeCAD.Metadata(str(ROOT / "plugin/freecad/package.xml"))
    assert (metadata.Name, [item["package"] for item in metadata.Depend]) == ("Epicycle", ["epicycle"])
    assert metadata.Version.startswith(epicycle.__version__)
    for name in (metadata.Icon, metadata.License[0]["file"]):
        assert (ROOT / "plugin/freecad" / name).is_file()
