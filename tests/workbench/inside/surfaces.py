"""Inside freecadcmd: twists, lofts, walls, sectors and p-spline surfaces. See headless.py."""

import math

import epicycle
import FreeCAD
import numpy as np
import Part
from building import PI, at, centre, circle, measure, require_refusal
from freecad.epicycle_workbench import _sources, builds, features
from headless import ROOT, added
from linking import SAVED_LINKS
from pytest import approx, raises  # noqa: PT013

SAVED_SURFACES = ROOT / "tests/workbench/format-1-surfaces.FCStd"
ROUND = [k * PI / 4 for k in range(4)]  # the knots of a circle, whose polygon is a square


def cylinder(radius, height):
    radii = np.full((4, 2), radius * math.sqrt(2))
    return epicycle.PSplineSurface.from_net(
        "cylindrical", (2, 1), ROUND, [0, 0, height, height], radii, closed=True
    )


def ball(radius):
    knots, radii = np.array([-1, -1, -1, 0, 1, 1, 1]) * PI / 4, [[2**0.5, 2, 2, 2**0.5]] * 4
    return epicycle.PSplineSurface.from_net(
        "spherical", 2, ROUND, knots, radius * np.array(radii), closed=True
    )


def ring_sections(document, radius=4):
    """Of a torus of radius 30."""
    return [
        circle(document, radius, at(0, turn=(72 * k, 0, 0)).multiply(at(30, turn=(0, 0, 90))))
        for k in range(5)
    ]


def save_every_surface(path):
    """This made SAVED_SURFACES."""
    document = FreeCAD.newDocument()
    document.UndoMode = 1
    ring, sections = added(document, epicycle.torus(30, 4)), ring_sections(document)
    arc = added(document, epicycle.focal_conic_arc(3, 0, (-PI / 2, PI / 2)))
    coarse = {"Tolerance": 1e-4}
    made = {
        "twisted": builds.create(
            "Extrusion", [circle(document, 2, at(9))], Twist=45, Taper=0.5, Origin=(1, 0, 0), **coarse
        ),
        "moebius": builds.create("Bar", [circle(document, 20)], Height=1, Twist=180, Sizes=[2], **coarse),
        "cone": builds.create(
            "Loft", [circle(document, 2), circle(document, 1, at(0, 0, 3))], Ruled=True, **coarse
        ),
        "wall": builds.create("Wall", [ring], Thickness=1, SectorFrom=-45, SectorTo=45, **coarse),
        "sector": builds.create("Sector", [ring], SectorTo=120, **coarse),
        "revolved": builds.create("Revolution", [arc]),
        "offset": features.create_linked("Offset", Base=ring, Distance=2)[0],
        "ring": features.create_linked("RingLoft", Sections=sections)[0],
        "cylinder": features.create(cylinder(2, 5)),
        "ball": features.create(ball(3)),
    }
    for label, item in made.items():
        item.Label = label
    for item in ring, made["offset"], made["ring"]:
        item.Tolerance = 1e-5
    document.recompute()
    document.saveAs(str(path))


def require_every_surface(path):
    document = FreeCAD.openDocument(str(path))
    volumes = {
        "twisted": 40 * PI * 1.75 / 3,
        "moebius": 8 * 40 * PI,
        "cone": 7 * PI,
        "wall": 60 * PI**2 * 9 / 4,
        "sector": 60 * PI**2 * 16 / 3,
        "revolved": 36 * PI,
        "offset": 60 * PI**2 * 36,
        "ring": 60 * PI**2 * 16,
        "cylinder": 20 * PI,
        "ball": 36 * PI,
    }
    found = {label: document.getObjectsByLabel(label)[0] for label in volumes}
    for label, item in found.items():
        assert item.Shape.Volume == approx(volumes[label], rel=1e-4), label
        item.Shape = Part.Shape()
        item.touch()
    document.recompute()
    for label, item in found.items():
        assert (item.isValid(), item.Shape.isValid(), len(item.Shape.Solids)) == (True, True, 1), label
        assert item.Shape.Volume == approx(volumes[label], rel=1e-4), label
    assert features.geometry_of(found["ball"]) == ball(3).with_name("ball")
    for section in found["ring"].Sections:
        features.update(section, epicycle.circle(2))
    document.recompute()
    assert found["ring"].Shape.Volume == approx(60 * PI**2 * 4, rel=1e-4)


def check_a_stored_document_of_surfaces_opens_whole(*_):
    require_every_surface(SAVED_SURFACES)


def check_surfaces_are_saved_and_reopened(_, folder):
    save_every_surface(folder / "saved.FCStd")
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    require_every_surface(folder / "saved.FCStd")


def check_an_older_extrusion_gains_a_taper(*_):
    solid = FreeCAD.openDocument(str(SAVED_LINKS)).Extrusion
    volume = solid.Shape.Volume
    assert (solid.Twist, solid.Taper, solid.Document.Sweep.Sizes, solid.Document.Sweep.SectorTo) == (
        0,
        1,
        [],
        0,
    )
    solid.Taper = 0.5
    assert measure(solid) == volume * 1.75 / 3


def check_a_twist_turns_with_its_curve(document, _):
    curve = circle(document, 1)
    solid = builds.create("Extrusion", [curve], Height=6, Twist=180, Origin=(-3, 0, 0))
    # The sections' centres run over half a circle about that point.
    own = FreeCAD.Vector(-3, 6 / PI, 3)
    for placement in at(0), at(5, 6, 7, (0, 0, 180)), at(1, 2, 3, (30, 100, 50)):
        curve.Placement = placement
        assert measure(solid) == 6 * PI
        assert centre(solid.Shape) == tuple(placement.multVec(own))


def check_a_loft_takes_its_sections_in_their_order(document, _):
    low, middle, high = (circle(document, radius, at(0, 0, z)) for radius, z in ((2, 0), (1, 3), (2, 6)))
    loft = builds.create("Loft", [low, middle, high], Ruled=True)
    assert measure(loft) == 14 * PI
    loft.Curves = [low, high, middle]
    require_refusal(loft, ".")
    loft.Curves, loft.Ruled, loft.Ring = ring_sections(document), False, True
    assert measure(loft) == 60 * PI**2 * 16
    loft.SectorTo = 90
    assert measure(loft) == 15 * PI**2 * 16


def check_a_ring_follows_its_sections_until_it_is_edited(document, _):
    sections, part = ring_sections(document), document.addObject("App::Part", "Part")
    [ring] = features.create_linked("RingLoft", Sections=sections)
    part.addObjects(sections)
    document.recompute()
    part.Placement = at(1, 2, 3)
    assert (measure(ring), centre(ring.Shape)) == (60 * PI**2 * 16, (1, 2, 3))
    ring.Basis = "lagrange"
    assert ring.Linked
    features.update(ring, features.geometry_of(ring).scaled(2))
    features.update(sections[0], epicycle.circle(1))
    assert (measure(ring), ring.Linked) == (8 * 60 * PI**2 * 16, False)
    with raises(epicycle.Error, match=r"3|three"):
        features.create_linked("RingLoft", Sections=sections[:2])


def check_a_wall_follows_its_surface_and_its_table(document, folder):
    ring, table = added(document, epicycle.torus(30, 4)), folder / "table.csv"
    wall = builds.create("Wall", [ring], Thickness=-1)
    assert measure(wall) == 60 * PI**2 * 7
    wall.Thickness = -5
    require_refusal(wall, r"\b(4|3\.9)")
    table.write_text("2,2\n2,2\n", encoding="ascii")
    wall.File = str(table)
    assert measure(wall) == 60 * PI**2 * 20
    table.write_text("3,3,3\n3,3,3\n", encoding="ascii")
    assert measure(wall) == 60 * PI**2 * 33
    table.unlink()
    require_refusal(wall, "table.csv")


def check_a_sector_is_exported_where_it_stands(document, folder):
    sector, path = builds.create("Sector", [added(document, epicycle.torus(30, 4))]), str(folder / "a.brep")
    sector.Placement = at(0, 0, 5)
    assert measure(sector) == 15 * PI**2 * 16
    _sources.export([sector], path)
    assert tuple(Part.read(path).Solids[0].CenterOfMass) == centre(sector.Shape)
    sector.Placement = at(1)
    with raises(epicycle.Error, match="File > Export"):
        _sources.export([sector], path)


def check_a_p_spline_surface_follows_its_radii(document, _):
    drum = added(document, cylinder(2, 5))
    [rim] = features.create_linked("Isocurve", Base=drum, Held="v", Parameter=1)
    drum.Radii = [2 * radius for radius in drum.Radii]
    assert (measure(drum), rim.Shape.Length) == (80 * PI, approx(8 * PI, rel=1e-5))
    drum.Radii = drum.Radii[1:]
    require_refusal(drum, "Radii has 7 entries")


def check_a_table_of_radii_gives_a_surface(document, _):
    [cam] = features.create_linked("Table", File=ROOT / "data/cam-3d.csv", Polar=True, Cylindrical=True)
    assert (cam.Coordinates, cam.DegreeS, measure(cam)) == (
        "cylindrical",
        4,
        features.geometry_of(cam).volume(),
    )
    cam.PSplineDegree, cam.PSplineDegreeT = 6, 2
    document.recompute()
    assert (cam.DegreeS, cam.DegreeT, cam.Linked) == (6, 2, True)
