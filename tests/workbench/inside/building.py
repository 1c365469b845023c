"""Inside freecadcmd: faces and solids that follow their curves. See headless.py."""

import math
import re

import epicycle
import Part
from FreeCAD import Placement, Rotation, Vector
from freecad.epicycle_workbench import _sources, builds, features
from freecad.epicycle_workbench._document import undo_step
from headless import added
from pytest import approx, raises  # noqa: PT013

PI = math.pi


def at(x, y=0, z=0, turn=(0, 0, 0)):
    return Placement(Vector(x, y, z), Rotation(*turn))


def circle(document, radius, placement=None):
    feature = added(document, epicycle.circle(radius, "lagrange"))
    feature.Placement = placement or at(0)
    return feature


def measure(feature):
    feature.Document.recompute()
    assert feature.isValid(), feature.getStatusString()
    assert feature.Shape.isValid()
    return approx(feature.Shape.Volume if feature.Shape.Solids else feature.Shape.Area, rel=2e-6)


def centre(shape):
    [part] = shape.Solids or shape.Faces
    return approx(tuple(part.CenterOfMass), abs=1e-4)


def require_refusal(feature, cause):
    feature.Document.recompute()
    assert not feature.isValid()
    assert re.search(cause, feature.getStatusString()), feature.getStatusString()


def every_build(rim, bore, section):
    """Each with its measure as a function of the rim's radius. The bore's is 2, and the section's 1."""
    return [
        (builds.create("Face", [rim, bore]), lambda r: PI * (r**2 - 4)),
        (
            builds.create("Extrusion", [bore, rim], Height=3, Offset=0.5),
            lambda r: 3 * PI * ((r + 0.5) ** 2 - 2.25),
        ),
        (builds.create("Revolution", [rim], Angle=90, Origin=(-40, 0, 0)), lambda r: 20 * PI**2 * r**2),
        (builds.create("Tube", [rim], Radius=2), lambda r: 8 * PI**2 * r),
        (builds.create("Bar", [rim], Width=1, Height=3), lambda r: 6 * PI * r),
        (builds.create("Sweep", [rim], Profile=section), lambda r: 2 * PI**2 * r),
    ]


def check_every_build_follows_its_curve_through_undo_and_export(document, folder):
    rim = circle(document, 10)
    made = every_build(rim, circle(document, 2), circle(document, 1))
    assert not rim.Visibility
    with undo_step(document, "grow"):
        features.update(rim, epicycle.circle(12, "lagrange"))
    for feature, expected in made:
        assert (builds.is_build(feature), features.is_feature(feature)) == (True, False)
        assert expected(12) == measure(feature), feature.Name
        feature.Placement = at(5, 6, 7, (0, 0, 0) if feature.Name == "Sweep" else (20, 130, 40))
        _sources.export([feature], str(folder / "build.brep"))
        written = Part.read(str(folder / "build.brep"))
        assert written.Area == approx(feature.Shape.Area, rel=1e-5), feature.Name
        assert tuple((written.Solids or written.Faces)[0].CenterOfMass) == centre(feature.Shape), feature.Name
    document.undo()
    for feature, expected in made:
        assert expected(10) == measure(feature), feature.Name


def check_a_build_follows_the_placements_of_its_curve_and_its_containers(document, _):
    curve = circle(document, 2)
    solid, ring = builds.create("Extrusion", [curve], Height=6), builds.create("Revolution", [curve])
    require_refusal(ring, "axis")
    curve.Placement = at(30)
    assert measure(ring) == 2 * PI**2 * 30 * 4
    assert centre(solid.Shape) == (30, 0, 3)
    curve.Placement = at(30, turn=(0, 0, 180))
    document.recompute()
    assert centre(solid.Shape) == (30, 0, -3)

    body = document.addObject("PartDesign::Body", "Body")
    tube = builds.create("Tube", [features.create(epicycle.circle(9), body=body)])
    document.recompute()
    body.Placement = at(1, 2, 3)
    document.recompute()
    assert centre(tube.Shape) == (1, 2, 3)

    part = document.addObject("App::Part", "Part")
    part.Placement = at(0, 0, 50)
    part.addObject(body)
    face = builds.create("Face", body.Group)
    document.recompute()
    assert face in part.Group
    assert (centre(face.Shape), centre(tube.Shape)) == ((1, 2, 3), (1, 2, 53))


def check_a_refused_build_is_marked_and_is_not_exported(document, folder):
    path = circle(document, 10)
    tube = builds.create("Tube", [path], Radius=4)
    document.recompute()
    for name, value, cause in [
        ("Radius", 11, "largest radius that works is 9.9"),
        ("Curves", [], "Curves is empty"),
        ("Curves", [document.addObject("Part::Circle", "Plain")], "Plain is not one of Epicycle's"),
        ("Curves", [added(document, epicycle.torus(3, 1))], "surface"),
        ("FormatVersion", 2, "later Epicycle"),
    ]:
        good = getattr(tube, name)
        setattr(tube, name, value)
        require_refusal(tube, cause)
        with raises(epicycle.Error, match=cause):
            _sources.export([tube], str(folder / "tube.step"))
        setattr(tube, name, good)
        assert measure(tube) == 320 * PI**2

    path.Weights = [1, 1]
    document.recompute()
    assert ("Invalid" in path.State, "Touched" in tube.State) == (True, True)
    path.Weights = []
    with raises(epicycle.Error, match="one build"):
        _sources.export([tube, path], str(folder / "tube.step"))
    sweep = builds.create("Sweep", [path])
    require_refusal(sweep, "Profile is empty")
    sweep.Profile, sweep.Placement = circle(document, 1), at(0, turn=(0, 0, 180))
    with raises(epicycle.Error, match="File > Export"):
        _sources.export([sweep], str(folder / "tube.step"))
    assert not list(folder.iterdir())
    with raises(TypeError, match="no property Hight"):
        builds.create("Extrusion", [path], Hight=1)


def check_a_build_s_tolerance_and_degree_decide_its_distance(document, _):
    face = builds.create("Face", [added(document, epicycle.ellipse(50, 49))], Tolerance=0.01, NurbsDegree=3)

    def worst():
        document.recompute()
        points = face.Shape.OuterWire.discretize(200)
        return max(50 * abs(math.hypot(point.x / 50, point.y / 49) - 1) for point in points)

    assert 1e-4 < worst() <= 0.0103
    assert face.Shape.Edges[0].Curve.Degree == 3
    face.Exact = True
    assert worst() < 1e-10


def check_a_round_hole_is_a_cylinder_unless_nurbs_only(document, folder):
    def radii(shape):
        return {
            round(face.Surface.Radius, 9) for face in shape.Faces if isinstance(face.Surface, Part.Cylinder)
        }

    rim, bore = added(document, epicycle.ellipse(30, 20)), circle(document, 4, at(9, 3, 0, (50, 0, 0)))
    plate = builds.create("Extrusion", [rim, bore], Height=2, Offset=-1)
    for nurbs_only, expected in ((False, {5}), (True, set())):
        plate.NurbsOnly = nurbs_only
        _sources.export([plate], str(folder / "plate.step"))
        assert radii(plate.Shape) == radii(Part.read(str(folder / "plate.step"))) == expected


def check_an_offset_is_a_curve_that_follows_its_base(document, _):
    ellipse = epicycle.ellipse(30, 20, "lagrange")
    base = added(document, ellipse)
    [offset] = features.create_linked("Offset", Base=base, Distance=2)
    solid = builds.create("Extrusion", [offset], Height=1)

    def steiner(curve, distance):
        return curve.area() + distance * curve.length() + PI * distance**2

    assert steiner(ellipse, 2) == measure(solid)
    features.update(base, pulled := ellipse.moved(0, (40, 0)))
    offset.Distance = -3
    assert steiner(pulled, -3) == measure(solid)
    features.update(base, ellipse)
    base.Placement = at(5, 6, 7, (0, 0, 90))
    document.recompute()
    assert centre(solid.Shape) == (5, 5.5, 7)
    offset.Placement = at(100).multiply(offset.Placement)
    base.Placement = at(1)
    document.recompute()
    assert centre(solid.Shape) == (101, 0, 0.5)

    offset.Distance = -14
    require_refusal(offset, r"13\.3")
    assert "Touched" in solid.State


def check_an_offset_in_a_body_pads(document, _):
    body = document.addObject("PartDesign::Body", "Body")
    tilted = epicycle.circle(5).transformed([[0, 0, 1], [0.6, 0.8, 0], [-0.8, 0.6, 0]], (1, 2, 3))
    [offset] = features.create_linked("Offset", Base=features.create(tilted, body=body), Distance=1)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = offset, 2
    assert measure(pad) == 72 * PI
    offset.Distance = 2
    assert measure(pad) == 98 * PI
    assert centre(pad.Shape) == (2, 2, 3)


def check_a_transform_scales_then_rotates_then_translates(document, _):
    for geometry in (epicycle.ellipse(3, 2, "bezier"), epicycle.focal_conic(3, 0.5), epicycle.torus(3, 1)):
        base = added(document, geometry)
        [copy] = features.create_linked("Transform", Base=base, Scale=2, Rotate=90, Translate=(0, 0, 5))
        base.Placement = at(10)
        document.recompute()
        start = (0.3, 0.4) if isinstance(geometry, epicycle.CyclicSurface) else (0.3,)
        x, y, z = geometry.evaluate(*start)
        expected = (-2 * y, 2 * (x + 10), 2 * z + 5)
        assert features.geometry_of(copy, placed=True).evaluate(*start) == approx(expected)
        assert copy.Shape.distToShape(Part.Vertex(*expected))[0] < 1e-5
    copy.Scale = 0
    require_refusal(copy, "positive")


def check_an_isocurve_follows_its_surface(document, _):
    ring = added(document, epicycle.torus(30, 10))
    [section] = features.create_linked("Isocurve", Base=ring, Held="u", Parameter=PI / 2)
    face = builds.create("Face", [section])
    features.update(ring, epicycle.torus(40, 5))
    assert (measure(face), centre(face.Shape)) == (25 * PI, (0, 40, 0))
    section.Held = "v"
    assert (measure(face), centre(face.Shape)) == (1600 * PI, (0, 0, 5))
