"""Inside freecadcmd. Each check gets a new document and a folder; test_headless.py runs them all."""

import importlib
import math
import re
from pathlib import Path

import epicycle
import FreeCAD
import numpy as np
import Part
from freecad.epicycle_workbench import _sources, features
from freecad.epicycle_workbench._document import undo_step
from pytest import approx, raises  # noqa: PT013

ROOT = Path(__file__).resolve().parents[3]
SAVED = ROOT / "tests/workbench/format-1.FCStd"
TIMES = np.linspace(0, 1, 23)


def run(name, folder, module=__name__):
    document = FreeCAD.newDocument()
    document.UndoMode = 1
    try:
        getattr(importlib.import_module(module), name)(document, Path(folder))
    finally:
        for opened in FreeCAD.listDocuments():
            FreeCAD.closeDocument(opened)


def added(document, geometry):
    with undo_step(document, "add"):
        return features.create(geometry, document)


def extruded(document, base, height):
    solid = document.addObject("Part::Extrusion", "Extrusion")
    solid.Base, solid.Dir, solid.LengthFwd, solid.Solid = base, (0, 0, 1), height, True
    return solid


def circle_of_radius_2():
    return epicycle.circle(2).with_basis("barycentric")


def every_form():
    """By label: the geometry, and a measure of its shape with the value from a closed form."""
    circle = circle_of_radius_2()
    quarter = epicycle.RationalCurve.from_bezier([(5, 0), (5, 5), (0, 5)], [1, math.sqrt(0.5), 1])
    tilted = epicycle.Plane((1, 2, 3), (0, 1, 0), (1, 0, 0))
    nodes = [0, 1, 2.5]
    bases = ("bezier", "cyclic", "lagrange", "tangent1", "tangent2", "fourier")
    # r = 30/(1 + cos(t)/2) has the half axes 40 and 20 sqrt(3).
    focal = epicycle.TrigCurve.from_fourier([(0, 0), (30, 0)], [(0, 0), (0, 30)], [1, 0.5], [0, 0])
    return {
        **{basis: (epicycle.ellipse(30, 10, basis), "Area", 300 * math.pi) for basis in bases},
        "nodes": (epicycle.TrigCurve.from_nodes(circle.evaluate(nodes), nodes), "Length", 4 * math.pi),
        "denominator": (focal, "Area", 800 * math.sqrt(3) * math.pi),
        "spare": (circle.inserted(1.0), "Length", 4 * math.pi),
        "double node": (circle.slid(1, 0.0), "Length", 4 * math.pi),
        "open bezier": (quarter, "Length", 2.5 * math.pi),
        "open barycentric": (quarter.with_basis("barycentric"), "Length", 2.5 * math.pi),
        "closed p-spline": (epicycle.focal_conic(30, 0.5, tilted), "Area", 800 * math.sqrt(3) * math.pi),
        "open p-spline": (epicycle.focal_conic_arc(7, 0, (0, 2)), "Length", 14),
        "torus": (epicycle.torus(30, 10, "tangent2"), "Volume", 6000 * math.pi**2),
        "sphere": (epicycle.sphere(3, "bezier"), "Volume", 36 * math.pi),
    }


def save_every_form(document, path):
    for label, (geometry, measure, _) in every_form().items():
        feature = features.create(geometry.with_name(label), document)
        if measure == "Area":
            feature.MakeFace = True
    extruded(document, document.getObjectsByLabel("spare")[0], 5)
    document.recompute()
    document.saveAs(str(path))


def save_model(model, path):
    document = FreeCAD.newDocument()
    added(document, epicycle.read(model)[0])
    document.saveAs(path)


def require_every_form(path):
    document = FreeCAD.openDocument(str(path))
    for feature in document.Objects:
        feature.Shape = Part.Shape()
        feature.touch()
    document.recompute()
    for label, (geometry, measure, value) in every_form().items():
        [feature] = document.getObjectsByLabel(label)
        assert feature.isValid(), label
        assert feature.Shape.isValid(), label
        assert getattr(feature.Shape, measure) == approx(value, rel=1e-6), label
        assert features.geometry_of(feature).points.shape[:-1] == geometry.points.shape[:-1], label
    assert document.Extrusion.Shape.Volume == approx(20 * math.pi, rel=1e-6)
    assert features.geometry_of(document.getObjectsByLabel("spare")[0]).spare is not None
    return document


def check_a_document_of_the_first_format_opens_whole(_, folder):
    require_every_form(SAVED)


def check_save_and_reopen_keep_every_point(document, folder):
    save_every_form(document, folder / "saved.FCStd")
    FreeCAD.closeDocument(document.Name)
    document = require_every_form(folder / "saved.FCStd")
    for label, (geometry, *_) in every_form().items():
        points = features.geometry_of(document.getObjectsByLabel(label)[0]).points
        if not isinstance(geometry, epicycle.PSpline):
            assert np.array_equal(points, geometry.points[..., : points.shape[-1]]), label
    [ellipse] = document.getObjectsByLabel("bezier")
    ellipse.Basis = "lagrange"
    assert ellipse.Points[0].isEqual(FreeCAD.Vector(30, 0, 0), 1e-12)


def check_every_example_file_gives_a_valid_shape(document, _):
    paths = sorted((ROOT / "data").glob("*.json"))
    assert paths
    for path in paths:
        for geometry in epicycle.read(path):
            feature = added(document, geometry)
            assert feature.Shape.isValid(), path
            if isinstance(geometry, epicycle.Curve):
                # FreeCAD measures a whole wire by a coarser rule than an edge.
                length = sum(edge.Length for edge in feature.Shape.Edges)
                assert length == approx(geometry.length(), rel=1e-5), path


def check_points_feed_an_extrusion_and_a_boolean_and_undo(document, _):
    ellipse = added(document, epicycle.ellipse(30, 10, "lagrange"))
    bore = added(document, circle_of_radius_2())
    cut = document.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = extruded(document, ellipse, 5), extruded(document, bore, 9)
    document.recompute()
    assert cut.Shape.Volume == approx(5 * 296 * math.pi, rel=1e-6)
    with undo_step(document, "scale"):
        ellipse.Points = [2 * point for point in ellipse.Points]
    assert cut.Shape.isValid()
    assert cut.Shape.Volume == approx(5 * 1196 * math.pi, rel=1e-6)
    document.undo()
    document.recompute()
    assert cut.Shape.Volume == approx(5 * 296 * math.pi, rel=1e-6)


def check_a_wavy_outline_extrudes_to_the_right_volume(document, _):
    wavy = epicycle.fit_formula("(20 + cos(24*t))*cos(t), (20 + cos(24*t))*sin(t)").form
    solid = extruded(document, added(document, wavy), 3)
    document.recompute()
    assert solid.Shape.Volume == approx(3 * 400.5 * math.pi, rel=1e-6)


def check_tolerance_and_exact_decide_the_distance(document, _):
    feature = added(document, epicycle.circle(50))

    def worst():
        document.recompute()
        return max(abs(point.Length - 50) for point in feature.Shape.discretize(200))

    feature.Tolerance, feature.NurbsDegree = 0.01, 3
    assert 1e-4 < worst() <= 0.01
    assert feature.Shape.Edges[0].Curve.Degree == 3
    feature.Tolerance = 1e-6
    assert worst() <= 1e-6
    feature.Tolerance, feature.Exact = 0.01, True
    assert worst() <= 1e-11


def check_a_change_of_basis_keeps_the_shape_through_undo_redo_and_copy(document, _):
    [heart] = epicycle.read(ROOT / "data/heart.json")
    feature = added(document, heart)
    for basis in feature.getEnumerationsOfProperty("Basis"):
        before = features.geometry_of(feature)
        with undo_step(document, "basis"):
            feature.Basis = basis
        after = features.geometry_of(feature)
        assert after.basis == basis
        assert after.evaluate(6 * TIMES) == approx(heart.evaluate(6 * TIMES), abs=1e-9)
        document.undo()
        assert features.geometry_of(feature) == before
        document.redo()
        assert features.geometry_of(feature) == after
        assert features.geometry_of(document.copyObject(feature)).with_name("heart") == after


def check_a_refused_edit_changes_nothing(document, _):
    corners = [((9 + i % 2) * math.cos(i / 13), (9 + i % 2) * math.sin(i / 13)) for i in range(81)]
    feature = added(document, epicycle.TrigCurve.from_polygon(corners, "lagrange"))
    feature.MakeFace = True
    document.recompute()
    before, area, steps = features.geometry_of(feature), feature.Shape.Area, document.UndoCount

    feature.Basis = "bezier"
    assert features.geometry_of(feature) == before
    with raises(epicycle.Error, match="itself"), undo_step(document, "cross"):
        features.update(feature, before.moved(0, (-20, 0)))
    with raises(epicycle.Error, match="not a CyclicSurface"):
        features.update(feature, epicycle.torus(3, 1))
    with raises(TypeError, match=r"\.form"):
        features.create(epicycle.fit(corners), document)
    document.recompute()
    assert (features.geometry_of(feature), feature.Shape.Area) == (before, area)
    assert (document.Objects, document.UndoCount) == ([feature], steps)


def check_wrong_properties_give_the_cause_and_keep_the_last_shape(document, _):
    curve, surface = added(document, epicycle.circle(2, "bezier")), added(document, epicycle.torus(3, 1))
    for feature, name, value, cause in [
        (curve, "Weights", [1, 1, -5], "pole|zero"),
        (curve, "Weights", [1, 1], "weights"),
        (curve, "Points", [], "point"),
        (curve, "Points", [(0, 0, 0), (1, 0, 0), (math.nan, 1, 0)], "finite"),
        (curve, "Nodes", [0, 1, 2], "no nodes"),
        (curve, "NurbsDegree", 1, "degree"),
        (curve, "FormatVersion", 2, "later Epicycle"),
        (surface, "CountU", 4, "CountU"),
    ]:
        good, length = getattr(feature, name), feature.Shape.Length
        setattr(feature, name, value)
        document.recompute()
        assert not feature.isValid(), name
        assert re.search(cause, feature.getStatusString()), feature.getStatusString()
        assert feature.Shape.Length == length
        setattr(feature, name, good)
        document.recompute()
        assert feature.isValid(), name


def check_placements_hold_and_are_exported(document, folder):
    placement = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(20, 30, 40))
    for geometry in (epicycle.ellipse(9, 4, "bezier"), epicycle.focal_conic(30, 0.5)):
        feature = added(document, geometry)
        feature.Placement = placement
        features.update(feature, geometry.elevated(2))
        document.recompute()
        assert feature.Placement.toMatrix() == placement.toMatrix()
        _sources.export([feature], str(folder / "placed.step"))
        shape = Part.read(str(folder / "placed.step"))
        for point in geometry.sample(5):
            vertex = Part.Vertex(placement.multVec(FreeCAD.Vector(*point)))
            assert shape.distToShape(vertex)[0] < 2e-5
            assert feature.Shape.distToShape(vertex)[0] < 2e-5
    feature.Exact = True
    with raises(epicycle.Error, match="differ"):
        _sources.export(document.Objects, str(folder / "mixed.step"))
    _sources.export(document.Objects, str(folder / "mixed.json"))
    assert len(epicycle.read(folder / "mixed.json")) == 2


def check_fits_to_points_and_edges(*_):
    corners = [(0, 0, 1), (9, 0, 1), (9, 7, 1), (-2, 5, 1)]
    [(curve, _)] = _sources.fit_shapes([Part.Vertex(*corner) for corner in corners], None)
    wire = curve.to_freecad()
    assert all(wire.distToShape(Part.Vertex(*corner))[0] < 1e-5 for corner in corners)

    [(curve, _)] = _sources.fit_shapes([Part.Ellipse(FreeCAD.Vector(), 8, 3).toShape()], None)
    assert (curve.degree, curve.area()) == (1, approx(24 * math.pi))

    sides = Part.makePlane(10, 6).Edges
    [(curve, deviation)] = _sources.fit_shapes([sides[i] for i in (2, 0, 3, 1)], 0.01)
    assert deviation <= 0.01
    assert curve.area() == approx(60, abs=0.32)

    with raises(epicycle.Error, match="the selection"):
        _sources.fit_shapes(sides[:3], None)
    with raises(epicycle.Error, match="both"):
        _sources.fit_shapes([sides[0], Part.Vertex(1, 2, 3)], None)


def check_the_manual_s_examples(*_):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/freecad.md").read_text("utf-8"), re.DOTALL)
    names = {}
    exec("\n".join(examples), names)
    assert names["pad"].Shape.isValid()
    assert names["pad"].Shape.Volume == approx(10 * features.geometry_of(names["cam"]).area(), rel=1e-6)
    assert (names["cam"].Basis, len(names["cam"].Points)) == ("barycentric", 7)
    assert names["ring"].Shape.Volume == approx(4 * (30**2 - 25**2) * math.pi, rel=1e-6)
