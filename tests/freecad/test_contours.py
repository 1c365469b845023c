"""Contours, as real FreeCAD reads them: lines and arcs, and the surfaces that they sweep."""

from collections import Counter
from math import pi, sqrt

import numpy as np
import pytest

from command import DATA, ROOT, report, sample, trig_curve, write_model
from freecad_batch import in_freecad
from stl_file import triangles_in

CASES = ROOT / "tests" / "cases"
FORMATS = ["step", "iges", "brep"]


def contour(*joints):
    """Each joint is x, y, and for an arc from there its angle."""
    pieces = [
        {"kind": "arc", "start": [x, y], "angle": angle[0]} if angle else {"kind": "line", "start": [x, y]}
        for x, y, *angle in joints
    ]
    return {"type": "contour", "pieces": pieces}


def cubic(*points):
    return {"kind": "spline", "degree": 3, "knots": [0] * 4 + [1] * 4, "points": points}


# A square of 20 with a half disc added on one side and taken from another.
JIGSAW = contour((30, 0), (50, 0, pi), (50, 20), (30, 20, -pi))
JIGSAW_MOMENT = 400 * 40 + 50 * pi * 20
WINDOW = contour((44, 8), (48, 8), (46, 12))
CONE = contour((0, 0), (10, 0), (0, 15))
BALL = contour((0, 10), (0, -10, pi))
# A cylinder, a cone that narrows, a step, a cone that widens, and a dome.
PAWN = contour((0, 0), (8, 0), (8, 4), (5, 8), (3, 8), (6, 14, pi / 2), (0, 20))
PAWN_VOLUME = pi * (64 * 4 + 4 * (64 + 40 + 25) / 3 + 6 * (9 + 18 + 36) / 3 + 2 * 216 / 3)
# An arc of radius 10 about (-5, 0), whose circle crosses the axis.
LEMON = contour((0, sqrt(75)), (0, -sqrt(75), 2 * pi / 3))
LEMON_VOLUME = 2 * pi * (2 * 75**1.5 / 3 - 5 * (100 * pi / 3 - 5 * sqrt(75)))
APPLE = contour((0, sqrt(75)), (0, -sqrt(75), 4 * pi / 3))
APPLE_VOLUME = 1000 * pi**2 + LEMON_VOLUME
# A pin whose end is rounded by more than half its radius.
PIN = contour((0, 0), (5, 0), (5, 7, pi / 2), (2, 10), (0, 10))
PIN_VOLUME = pi * (25 * 7 + 4 * 3 + 2 * (2 * 9 * pi / 4 + 9))
# Its cubic stands still at its start, as drawn ones often do.
SAIL = {
    "type": "contour",
    "pieces": [cubic([0, 0], [0, 0], [20, 20], [20, 0]), {"kind": "line", "start": [20, 0]}],
}
TEAR = {"type": "contour", "pieces": [cubic([0, 0], [30, 20], [30, -20], [0, 0])]}
CIRCLE = trig_curve("fourier", cos=[[0, 0], [100, 0]], sin=[[0, 0], [0, 100]])
OVAL = trig_curve("fourier", cos=[[0, 0], [100, 0]], sin=[[0, 0], [0, 80]])
OVAL_LENGTH = 567.233357779
KEY = contour((-3, -2), (3, -2, pi), (3, 2), (-3, 2, pi))

TRACK = contour((-30, -20), (30, -20, pi), (30, 20), (-30, 20, pi))
TRACK_LENGTH = 120 + 40 * pi
# The same with a cubic for one half circle.
NOSE = contour((-30, -20), (30, -20), (30, 20), (-30, 20, pi))
NOSE["pieces"][1] = cubic([30, -20], [60, -20], [60, 20], [30, 20])
SLOPE = np.linspace(0, 1, 200_001)
NOSE_LENGTH = (
    120
    + 20 * pi
    + np.hypot(np.diff(90 * SLOPE * (1 - SLOPE)), np.diff(40 * SLOPE**2 * (3 - 2 * SLOPE))).sum()
)

# The objects, the options, the volume, and the kinds of face.
BUILT = {
    "prism": ([JIGSAW, WINDOW], ["--extrude", 5], 5 * 392, {"Plane": 7, "Cylinder": 2}),
    "prism downward": ([JIGSAW], ["--extrude", -5], 2000, {"Plane": 4, "Cylinder": 2}),
    "tilted prism": ([JIGSAW], ["--rotate", "70:1,2,3", "--extrude", 5], 2000, {"Plane": 4, "Cylinder": 2}),
    "spline prism": ([JIGSAW], ["--extrude", 5, "--nurbs-only"], 2000, None),
    "sail": ([SAIL], ["--extrude", 5], 5 * 400 * 0.3, None),
    "tear": ([TEAR], ["--extrude", 5], 5 * 180, None),
    "ring": ([JIGSAW], ["--revolve", 360], 2 * pi * JIGSAW_MOMENT, {"Plane": 2, "Toroid": 2}),
    "hollow ring": (
        [JIGSAW, WINDOW],
        ["--revolve", 360],
        2 * pi * (JIGSAW_MOMENT - 8 * 46),
        {"Plane": 3, "Toroid": 2, "Cone": 2},
    ),
    "bend": (
        [JIGSAW, WINDOW],
        ["--revolve", -100],
        5 * pi / 9 * (JIGSAW_MOMENT - 8 * 46),
        {"Plane": 5, "Toroid": 2, "Cone": 2},
    ),
    "cone": ([CONE], ["--revolve", 360], 500 * pi, {"Plane": 1, "Cone": 1}),
    "ball": ([BALL], ["--revolve", 360], 4000 * pi / 3, {"Sphere": 1}),
    "slice of a ball": ([BALL], ["--revolve", 90], 1000 * pi / 3, {"Sphere": 1, "Plane": 2}),
    "pawn": ([PAWN], ["--revolve", 360], PAWN_VOLUME, {"Plane": 2, "Cylinder": 1, "Cone": 2, "Sphere": 1}),
    "mirrored pawn": (
        [PAWN],
        ["--rotate", 180, "--revolve", 270],
        0.75 * PAWN_VOLUME,
        {"Plane": 4, "Cylinder": 1, "Cone": 2, "Sphere": 1},
    ),
    "spline pawn": ([PAWN], ["--revolve", 200, "--nurbs-only"], PAWN_VOLUME * 200 / 360, None),
    "whole spline pawn": ([PAWN], ["--revolve", 360, "--nurbs-only"], PAWN_VOLUME, None),
    "lemon": ([LEMON], ["--revolve", 360], LEMON_VOLUME, None),
    "apple": ([APPLE], ["--revolve", 360], APPLE_VOLUME, None),
    "half apple": ([APPLE], ["--revolve", 180], APPLE_VOLUME / 2, None),
    "pin": ([PIN], ["--revolve", 360], PIN_VOLUME, None),
    "offset": (
        [CONE],
        ["--offset", 2, "--extrude", 1],
        75 + 2 * (25 + sqrt(325)) + 4 * pi,
        {"Plane": 5, "Cylinder": 3},
    ),
    "round sweep": ([CIRCLE], ["--profile", "KEY"], 200 * pi * (24 + 4 * pi), {"Plane": 2, "Toroid": 2}),
    "tube on a track": ([TRACK], ["--tube", 3], 9 * pi * TRACK_LENGTH, None),
    "bar on a mirrored track": ([TRACK], ["--rotate", "180:1,0,0", "--bar", "4x2"], 8 * TRACK_LENGTH, None),
    "sweep on a spline": ([NOSE], ["--profile", "KEY"], (24 + 4 * pi) * NOSE_LENGTH, None),
    "oval sweep": ([OVAL], ["--profile", "KEY"], OVAL_LENGTH * (24 + 4 * pi), None),
}
# The table, the options, the volume, how far off that may be, and the kinds of face.
FITTED = {
    "d-shaft.csv": (["--tol", 0.01], 5 * (75 * pi + 50), 1e-5, {"Plane": 3, "Cylinder": 1}),
    "slot.csv": (["--tol", 0.01], 5 * (800 + 100 * pi), 1e-5, {"Plane": 4, "Cylinder": 2}),
    "half-disc.csv": ([], 250 * pi, 1e-5, {"Plane": 3, "Cylinder": 1}),
    "coarse-naca.dat": ([], 5 * 0.06 * 0.68508, 2e-3, None),
    "flatback.dat": (["--units", "m"], None, None, None),
}


def examine_contour(arguments, target, work):
    import Part

    [part] = report(*arguments)
    shape = Part.read(target)
    box = shape.optimalBoundingBox()
    result = {
        "part": part,
        "valid": shape.isValid() and len(shape.Solids) == 1,
        "volume": shape.Volume,
        "faces": Counter(type(face.Surface).__name__ for face in shape.Faces),
        "size": [box.XLength, box.YLength],
        "flats": sorted(face.Area for face in shape.Faces if isinstance(face.Surface, Part.Plane)),
    }
    if work:
        [solid] = shape.Solids
        lid = max(solid.Faces, key=lambda face: face.CenterOfMass.z)
        worked = [solid.makeFillet(0.5, lid.Edges), solid.cut(Part.makeSphere(6))]
        result["worked"] = [each.isValid() and 0 < each.Volume < solid.Volume for each in worked]
    return result


def arguments_for(name, folder, target):
    objects, options, *_ = BUILT[name]
    key = write_model(folder / "key.json", KEY)
    source = write_model(folder / f"{name}.json", *objects)
    return ["convert", source, target, *(key if word == "KEY" else word for word in options)]


@pytest.fixture(scope="module")
def solids(tmp_path_factory):
    folder = tmp_path_factory.mktemp("contours")
    jobs = {}
    for extension in FORMATS:
        for name in BUILT:
            target = folder / f"{name}.{extension}"
            jobs[name, extension] = [arguments_for(name, folder, target), target, False]
    for name, (options, *_) in FITTED.items():
        target = folder / f"{name}.step"
        jobs[name] = [["fit", CASES / name, target, "--extrude", 5, *options], target, name.endswith("csv")]
    for offset in (0, -1, 1):
        target = folder / f"bracket{offset}.step"
        jobs[offset] = [
            ["convert", DATA / "bracket.json", target, "--offset", offset, "--extrude", 5],
            target,
            True,
        ]
    return in_freecad(examine_contour, jobs)


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("name", BUILT)
def test_is_valid_with_the_true_volume_and_surfaces(solids, name, extension):
    *_, volume, faces = BUILT[name]
    result = solids[name, extension]
    assert result["valid"]
    assert result["part"]["volume"] == pytest.approx(volume, rel=1e-9)
    assert result["volume"] == pytest.approx(volume, rel=1e-6)
    assert faces is None or result["faces"] == faces


@pytest.mark.parametrize("name", BUILT)
def test_a_mesh_is_closed_and_has_the_volume(name, tmp_path):
    target = tmp_path / "part.stl"
    report(*arguments_for(name, tmp_path, target), "--tol", 0.01)
    triangles = triangles_in(target)
    sides = Counter((*each[k - 1], *each[k]) for each in triangles.tolist() for k in range(3))
    assert all(count == 1 and side[3:] + side[:3] in sides for side, count in sides.items())
    assert np.linalg.det(triangles).sum() / 6 == pytest.approx(BUILT[name][2], rel=1e-2)


@pytest.mark.parametrize("name", FITTED)
def test_a_table_with_flats_gives_its_true_solid(solids, name):
    _, volume, tolerance, faces = FITTED[name]
    result = solids[name]
    assert result["valid"]
    assert result["volume"] == pytest.approx(result["part"]["volume"], rel=1e-6)
    assert volume is None or result["volume"] == pytest.approx(volume, rel=tolerance)
    assert faces is None or (result["faces"], result["worked"]) == (faces, [True, True])


def test_flats_have_their_sizes(solids):
    assert solids["slot.csv"]["size"] == pytest.approx([60, 20], abs=1e-4)
    assert solids["slot.csv"]["part"]["corners"] == 0
    assert solids["flatback.dat"]["size"][0] == pytest.approx(1000, abs=0.11)
    assert solids["flatback.dat"]["flats"][0] == pytest.approx(5 * 106.3)
    assert solids["coarse-naca.dat"]["flats"][0] == pytest.approx(5 * 0.00126)


@pytest.mark.parametrize("offset", [0, -1, 1])
def test_the_bracket_can_be_filleted_and_cut(solids, offset):
    result = solids[offset]
    assert (result["valid"], result["worked"]) == (True, [True, True])
    assert result["volume"] == pytest.approx(result["part"]["volume"], rel=1e-6)


def count_poles(arguments, target):
    import Part

    report(*arguments)
    shape = Part.read(target)
    lid = max(shape.Faces, key=lambda face: face.CenterOfMass.z)
    poles = sum(edge.Curve.NbPoles for edge in lid.Edges if isinstance(edge.Curve, Part.BSplineCurve))
    return {"valid": shape.isValid(), "poles": poles, "shortest": min(edge.Length for edge in lid.Edges)}


def test_the_clark_y_is_small_and_has_its_trailing_edge(tmp_path):
    target = tmp_path / "clark.step"
    arguments = ["fit", sample("outlines/clarky_Lednicer.dat"), target, "--corners", "auto", "--extrude", 5]
    result = in_freecad(count_poles, {"clark": [arguments, target]})["clark"]
    assert result["valid"]
    assert result["shortest"] == pytest.approx(2 * 0.0005993)
    assert result["poles"] <= 80
    assert target.stat().st_size <= 100_000
