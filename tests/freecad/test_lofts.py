"""Twisted extrusions and lofts, as real FreeCAD reads them."""

import json
from collections import Counter
from math import cos, pi, sin

import numpy as np
import pytest

from command import DATA, report, trig_curve, write_model
from freecad_batch import in_freecad

FORMATS = ["step", "iges"]


def oval(a, b, z, start=0.0, sense=1):
    c, s = cos(start), sin(start)
    return trig_curve(
        "fourier", cos=[[0, 0, z], [a * c, b * s, 0]], sin=[[0, 0, 0], [-sense * a * s, sense * b * c, 0]]
    )


def polygon(z, *corners):
    pieces = [{"kind": "line", "start": corner} for corner in corners]
    return {"type": "contour", "origin": [0, 0, z], "pieces": pieces}


def rectangle(x, y, z):
    return polygon(z, [x, y], [-x, y], [-x, -y], [x, -y])


def hoop(angle):
    c, s = cos(angle), sin(angle)
    return trig_curve("fourier", cos=[[30 * c, 30 * s, 0], [8 * c, 8 * s, 0]], sin=[[0, 0, 0], [0, 0, 8]])


def pane(angle):
    c, s = cos(angle), sin(angle)
    return rectangle(4, 6, 0) | {"origin": [30 * c, 30 * s, 0], "x_axis": [c, s, 0], "normal": [-s, c, 0]}


def objects_of(name):
    return json.loads((DATA / name).read_text(encoding="utf-8"))["objects"]


def tapered(k):
    return (1 + k + k * k) / 3


DISC_AREA = pi * (40**2 + 10 * 2**2) - pi * (6**2 + 4 * 2**2)
D_SHAFT_AREA = 50 * 4.996183089593018 + 48
WAVES = np.linspace(0, 100, 50)

# The objects, the options, and the volume where there is a closed form.
BUILT = {
    "disc": (
        objects_of("cycloidal-disc-bored.json"),
        ["--extrude", 20, "--twist", 90, "--taper", 0.8],
        DISC_AREA * 20 * tapered(0.8),
    ),
    "screw": (objects_of("d-shaft.json"), ["--extrude", -90, "--twist", -1080], 90 * D_SHAFT_AREA),
    "rotor": ([oval(5, 5, 0)], ["--extrude", 80, "--twist", 720, "--axis", "2,0,0"], 80 * 25 * pi),
    "square spire": (
        [rectangle(5, 5, 0)],
        ["--extrude", 60, "--twist", 200, "--taper", 0.1],
        6000 * tapered(0.1),
    ),
    "frustum": (
        [rectangle(9, 7, 0), oval(3, 3, 0)],
        ["--extrude", 5, "--taper", 2],
        (252 - 9 * pi) * 5 * tapered(2),
    ),
    "prism": ([oval(8, 3, 0), oval(8, 3, 10, 1.234, -1)], ["--loft"], 240 * pi),
    "duct": ([oval(20, 20, 0), rectangle(25, 12, 40)], ["--loft"], None),
    "hopper": (
        [rectangle(2, 1, 0), rectangle(6, 3, 5), rectangle(6, 3, 9)],
        ["--loft", "--ruled"],
        8 * 5 * tapered(3) + 72 * 4,
    ),
    "horn": ([rectangle(1 + z * z / 9, 2, z) for z in (0, 2, 3, 7, 9)], ["--loft"], 8 * (9 + 27)),
    "vase": (objects_of("vase.json"), ["--loft"], None),
    "ruled vase": (objects_of("vase.json"), ["--loft", "--ruled"], None),
    "bellows": ([oval(10 + 2 * sin(z / 2), 8 + cos(z / 3), z) for z in WAVES], ["--loft"], None),
    "zigzag": (
        [rectangle(3 + k % 2 * 2, 4 - k % 3, 9 * k) | {"x_axis": [5, k % 2, 0]} for k in range(8)],
        ["--loft"],
        None,
    ),
    "torus": ([hoop(2 * pi * k / 7) for k in range(7)], ["--loft", "--ring"], 2 * pi**2 * 30 * 64),
    "washer": ([pane(angle) for angle in (0, 1, 2.5, 4, 5)], ["--loft", "--ring"], 2 * pi * 30 * 96),
    "elbow": (
        [pane(angle) for angle in (0, 1, 2.5, 4, 5)],
        ["--loft", "--ring", "--sector", "300:210"],
        1.5 * pi * 30 * 96,
    ),
}
WINGS = {"wing": ["--corners", "auto"], "ruled wing": ["--corners", "auto", "--ruled"], "smooth wing": []}


def examined(path, cut):
    import Part

    shape = Part.read(path)
    [solid] = shape.Solids
    box = solid.BoundBox
    found = {
        "valid": shape.isValid(),
        "volume": solid.Volume,
        "faces": [type(face.Surface).__name__ for face in solid.Faces],
    }
    if cut:
        corner = box.getPoint(4) - Part.makeLine((0, 0, 0), (1, 1, 1)).Vertexes[1].Point
        knife = Part.makeBox(0.57 * box.XLength + 1, box.YLength + 2, box.ZLength + 2, corner)
        halves = [solid.cut(knife), solid.common(knife)]
        found["halves"] = [[half.isValid(), half.Volume] for half in halves]
    return found


CUT = ["disc", "duct", "vase", "wing"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lofts")
    commands = {
        name: ["convert", write_model(folder / f"{name}.json", *objects), *options]
        for name, (objects, options, _) in BUILT.items()
    }
    for name, options in WINGS.items():
        commands[name] = ["fit", DATA / "wing.csv", "--group", "rib", "--loft", *options]
    reports, jobs = {}, {}
    for name, (verb, source, *options) in commands.items():
        for form in FORMATS:
            path = folder / f"{name}.{form}"
            [reports[name]] = report(verb, source, path, *options)
            jobs[name, form] = [path, form == "step" and name in CUT]
    return reports, in_freecad(examined, jobs)


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("name", [*BUILT, *WINGS])
def test_is_one_valid_solid_of_the_true_volume(built, name, form):
    reports, results = built
    assert results[name, form]["valid"]
    assert results[name, form]["volume"] == pytest.approx(reports[name]["volume"], rel=1e-6)
    if name in BUILT and BUILT[name][2] is not None:
        assert results[name, form]["volume"] == pytest.approx(BUILT[name][2], rel=1e-6)


@pytest.mark.parametrize("name", CUT)
def test_can_be_cut(built, name):
    found = built[1][name, "step"]
    assert all(valid and volume > found["volume"] / 10 for valid, volume in found["halves"])
    # FreeCAD measures trimmed faces less well.
    assert sum(volume for _, volume in found["halves"]) == pytest.approx(found["volume"], rel=1e-3)


def test_flat_and_round_sides_stay_so(built):
    faces = {name: Counter(built[1][name, "step"]["faces"]) for name in ("frustum", "hopper", "disc")}
    assert faces["frustum"] == {"Plane": 6, "Cone": 1}
    assert faces["hopper"] == {"Plane": 10}
    assert faces["disc"]["Cone"] == 1
