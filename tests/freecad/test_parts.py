"""Faces, extrusions and revolutions, as real FreeCAD reads them and goes on to work with them."""

import json
from math import pi, sqrt

import numpy as np
import pytest

from command import DATA, report, succeed, trig_curve, write_model
from freecad_batch import in_freecad

FORMATS = ["step", "iges"]
TURN = np.linspace(0, 2 * pi, 4096, endpoint=False)


def waves(terms):
    """The plane curve x + iy = Σ c·exp(ikt), from {k: c}."""
    cos, sin = np.zeros((2, max(map(abs, terms)) + 1), complex)
    for k, c in terms.items():
        cos[abs(k)] += c
        sin[abs(k)] += 1j * np.sign(k) * c
    rows = {"cos": cos, "sin": sin}
    return trig_curve("fourier", **{key: np.c_[row.real, row.imag].tolist() for key, row in rows.items()})


def area_after_offset(terms, distance):
    """By Steiner's formula."""
    speed = abs(sum(k * c * np.exp(1j * k * TURN) for k, c in terms.items()))
    area = pi * sum(k * abs(c) ** 2 for k, c in terms.items())
    return area + distance * 2 * pi * speed.mean() + pi * distance**2


FLOWER = {1: 20, 6: 1.5, -4: 1.5}  # r = 20 + 3 cos 5θ
DISC = {1: 40, 10: -2}
DISC_AREA = area_after_offset(DISC, -4)
# An ellipse of eccentricity 0.9 about its focus: r = 19 / (1 + 0.9 cos t).
FOCAL = trig_curve(
    "lagrange",
    points=[
        [19 * np.cos(t) / w, 19 * np.sin(t) / w]
        for t in 2 * pi * np.arange(3) / 3
        for w in [1 + 0.9 * np.cos(t)]
    ],
    weights=[1 + 0.9 * np.cos(t) for t in 2 * pi * np.arange(3) / 3],
)
FOCAL_AREA = pi * 100 * 100 * sqrt(1 - 0.9**2)
TARGET = [waves({0: 1, 1: 4}), waves({1: 20}), waves({-1: 12}), waves({0: 16j, 1: 2}), waves({1: 8})]
PIPE = [waves({0: 50, **FLOWER}), waves({0: 53 + 2j, 1: 6})]
PIPE_MOMENT = 50 * area_after_offset(FLOWER, 0) - 53 * 36 * pi

# The curves, the options, the count of solids, and their volume or else the faces' area.
MEASURED = {
    "focal ellipse": ([FOCAL], ["--exact", "--extrude", 10], 1, 10 * FOCAL_AREA),
    "exact flower": ([waves(FLOWER)], ["--exact", "--extrude", -3], 1, 3 * area_after_offset(FLOWER, 0)),
    "nested faces": (TARGET, ["--face"], 0, pi * (400 - 144 - 4 + 64 - 16)),
    "nested solids": (TARGET, ["--extrude", 2], 2, 2 * pi * (400 - 144 - 4 + 64 - 16)),
    "bored disc": (
        json.loads((DATA / "cycloidal-disc-bored.json").read_text(encoding="utf-8"))["objects"],
        ["--offset", -4, "--extrude", 8],
        1,
        8 * (DISC_AREA - pi * (10**2 + 4 * 6**2)),
    ),
    "ring": (PIPE[:1], ["--revolve", 360], 1, 2 * pi * 50 * area_after_offset(FLOWER, 0)),
    "hollow ring": (PIPE, ["--revolve", 360], 1, 2 * pi * PIPE_MOMENT),
    "elbow": (PIPE, ["--revolve", 90], 1, pi / 2 * PIPE_MOMENT),
    "backward bend": (PIPE, ["--revolve", -300], 1, 5 * pi / 3 * PIPE_MOMENT),
}
WORKED = ["flower", "disc", "cam", "p-spline cam"]
HEIGHT, FILLET, WALL, DRILL = 10, 0.5, 1, 3


def summary(shape):
    measure = shape.Volume if shape.Solids else shape.Area
    return {"solids": len(shape.Solids), "valid": shape.isValid(), "measure": measure}


def examine(source, target, options, work):
    import FreeCAD
    import Part

    parts = report("convert", source, target, *options)
    shape = Part.read(target)
    result = {"parts": parts, "whole": summary(shape)}
    cylinders = [face.Surface for face in shape.Faces if isinstance(face.Surface, Part.Cylinder)]
    result["cylinders"] = sorted(
        [round(x, 9) for x in (each.Radius, each.Center.x, each.Center.y)] for each in cylinders
    )
    if work:
        [solid] = shape.Solids
        lid = max(solid.Faces, key=lambda face: face.CenterOfMass.z)
        result["fillet"] = summary(solid.makeFillet(FILLET, lid.Edges))
        result["thickness"] = summary(solid.makeThickness([lid], -WALL, 1e-4))
        # A blind hole through the side, which ends on the z axis.
        drill = Part.makeCylinder(DRILL, 100, FreeCAD.Vector(0, 0, HEIGHT / 2), FreeCAD.Vector(1, 0.3, 0))
        result["cut"] = summary(solid.cut(drill))
        result["common"] = summary(solid.common(drill))
    return result


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    lift = ["fit", DATA / "cam-lift.csv", "--polar", "--base", 25, "--tol", 0.002]
    succeed(*lift, folder / "cam.json")
    succeed(*lift, folder / "p-spline.json", "--p-spline", 3)
    sources = {
        "flower": (write_model(folder / "flower.json", waves(FLOWER)), ["--offset", 1]),
        "disc": (DATA / "cycloidal-disc.json", ["--offset", -4]),
        "cam": (folder / "cam.json", []),
        "p-spline cam": (folder / "p-spline.json", []),
    }
    jobs = {
        name: [source, folder / f"{name}.step", [*options, "--extrude", HEIGHT], True]
        for name, (source, options) in sources.items()
    }
    for name, (curves, options, _, _) in MEASURED.items():
        source = write_model(folder / f"{name}.json", *curves)
        for extension in FORMATS:
            jobs[name, extension] = [source, folder / f"{name}.{extension}", options, False]
    return in_freecad(examine, jobs)


def sound(measure, tolerance, solids=1):
    return {"solids": solids, "valid": True, "measure": pytest.approx(measure, rel=tolerance)}


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("name", MEASURED)
def test_is_valid_and_measures_truly(parts, name, extension):
    *_, solids, measure = MEASURED[name]
    result = parts[name, extension]
    assert result["whole"] == sound(measure, 1e-6, solids)
    reported = sum(part["volume" if solids else "area"] for part in result["parts"])
    assert reported == pytest.approx(measure, rel=1e-7)


@pytest.mark.parametrize("extension", FORMATS)
def test_the_discs_holes_are_cylinders(parts, extension):
    pins = [[6, -22, 0], [6, 0, -22], [6, 0, 22], [6, 22, 0]]
    assert parts["bored disc", extension]["cylinders"] == [*pins, [10, 0, 0]]


@pytest.mark.parametrize(("name", "area"), [("flower", area_after_offset(FLOWER, 1)), ("disc", DISC_AREA)])
def test_an_extruded_offset_has_steiners_volume(parts, name, area):
    assert parts[name]["whole"] == sound(HEIGHT * area, 1e-6)


@pytest.mark.parametrize("name", WORKED)
def test_fillet_thickness_and_booleans_succeed(parts, name):
    result = parts[name]
    [part] = result["parts"]
    volume, area, length = part["volume"], part["area"], part["length"]
    assert result["whole"] == sound(volume, 1e-6)

    rounded_off = (1 - pi / 4) * FILLET**2 * length
    assert result["fillet"] == sound(volume - rounded_off, 0.1 * rounded_off / volume)
    hollow = (area - WALL * length + pi * WALL**2) * (HEIGHT - WALL)
    assert result["thickness"] == sound(volume - hollow, 1e-3)
    assert result["common"] == sound(pi * DRILL**2 * sqrt(area / pi), 0.25)
    assert result["cut"] == sound(volume - result["common"]["measure"], 1e-4)
