"""Reflectors, lenses and other revolved open curves, as real FreeCAD reads them."""

import json
from math import comb, pi, sqrt

import numpy as np
import pytest

from command import DATA, complaint, report, succeed, write_model
from freecad_batch import in_freecad
from stl_file import triangles_in

FORMATS = ["step", "iges"]


def bezier(*points, **fields):
    return {"type": "rational-curve", "basis": "bezier", "points": points, **fields}


def objects_in(name):
    return json.loads((DATA / name).read_text(encoding="utf-8"))["objects"]


LENS, REFLECTOR = objects_in("lens.json"), objects_in("reflector.json")
# The lens's face is r² = 40 y + 1.25 y² up to y = 8; a disc 2 thick lies on it.
LENS_VOLUME = pi * (20 * 8**2 + 1.25 * 8**3 / 3 + 20**2 * 2)
# The reflector has the focal length 100, and its rim is at 60 degrees.
DISH_AREA = 8 * pi * 100**2 / 3 * ((4 / 3) ** 1.5 - 1)
BALL = [bezier([0, -5], [5, 0], [0, 5], weights=[1, 0, 1])]
SPINDLE = [bezier([0, 0], [6, 5], [0, 10])]
CONVEX = [bezier([-20, 0], [0, -6], [20, 0]), bezier([-20, 0], [0, 10], [20, 0])]
RING = [bezier([4, 0], [5, 3], [6, 0]), bezier([4, 0], [6, 0])]
UPRIGHT = [bezier([0, 0, 0], [3.6, 4.8, 5], [0, 0, 10])]
VASE = [bezier([0, 0], [40, 0], [70, 30], [-20, 60], [10, 90], [30, 100]), bezier([30, 100], [0, 100])]


def vase_volume():
    nodes, weights = np.polynomial.legendre.leggauss(8)
    t = (nodes + 1) / 2

    def curve(values):
        n = len(values) - 1
        return sum(comb(n, k) * t**k * (1 - t) ** (n - k) * value for k, value in enumerate(values))

    r, h = np.transpose(VASE[0]["points"])
    return pi / 2 * weights @ (curve(r) ** 2 * curve(5 * np.diff(h)))


# The curves, the options, and the volume.
SOLIDS = {
    "lens": (LENS, ["--revolve", 360], LENS_VOLUME),
    "lens as NURBS": (LENS, ["--revolve", 360, "--nurbs-only"], LENS_VOLUME),
    "cut lens": (LENS, ["--revolve", -270], LENS_VOLUME * 3 / 4),
    "half lens": (LENS, ["--revolve", 180], LENS_VOLUME / 2),
    "biconvex lens": (CONVEX, ["--revolve", 360], pi * 200 * 8),
    "ball": (BALL, ["--revolve", 360], 500 * pi / 3),
    "spindle": (SPINDLE, ["--revolve", 360], 48 * pi),
    "slice of a spindle": (SPINDLE, ["--revolve", 30], 4 * pi),
    "sector": (UPRIGHT, ["--revolve", 360, "--axis", "0,0,0:0,0,1", "--sector", "300:30"], 12 * pi),
    "ring": (RING, ["--revolve", 360], 20 * pi),
    "vase": (VASE, ["--revolve", 360], vase_volume()),
}
# The same, with the area.
SHELLS = {
    "reflector": (REFLECTOR, ["--revolve", 360], DISH_AREA),
    "reflector as NURBS": (REFLECTOR, ["--revolve", 360, "--nurbs-only"], DISH_AREA),
    "petal": (REFLECTOR, ["--revolve", 45], DISH_AREA / 8),
    "cone": ([bezier([0, 4], [3, 0])], ["--revolve", 360], 15 * pi),
    "disc": ([bezier([-2, 1], [2, 1])], ["--revolve", 360], 4 * pi),
    "cup": ([bezier([0, 0], [2, 0]), bezier([2, 0], [2, 3])], ["--revolve", 200], 16 * pi * 200 / 360),
    "belt": ([bezier([4, -3], [6.25, 0], [4, 3], weights=[1, 0.8, 1])], ["--revolve", 360], 60 * pi),
}
CASES = SOLIDS | SHELLS


def examine(path, is_reflector):
    import FreeCAD
    import Part

    shape = Part.read(path)
    found = {"valid": shape.isValid(), "solids": len(shape.Solids), "area": shape.Area}
    if shape.Solids:
        # A block that holds what lies above the middle, which it leaves off the seams.
        box = shape.BoundBox
        size = 2 * box.DiagonalLength
        block = Part.makeBox(size, size, size, box.Center - FreeCAD.Vector(size / 2, 0.0123, size / 2))
        halves = [shape.cut(block), shape.common(block)]
        found |= {"volume": shape.Volume, "halves": [half.Volume for half in halves if half.isValid()]}
    if is_reflector:
        found["misses"] = []
        for face in shape.Faces:
            u0, u1, v0, v1 = face.ParameterRange
            for i in range(1, 400):
                u, v = u0 + (u1 - u0) * (i * 0.618 % 1), v0 + (v1 - v0) * i / 400
                normal, ray = face.normalAt(u, v), FreeCAD.Vector(0, -1, 0)
                found["misses"].append(face.valueAt(u, v).cross(ray - normal * (2 * ray.dot(normal))).Length)
    return found


@pytest.fixture(scope="module", name="built")
def build_all(tmp_path_factory):
    folder = tmp_path_factory.mktemp("revolutions")
    jobs, reports = {}, {}
    for name, (curves, options, _) in CASES.items():
        model = write_model(folder / f"{name}.json", *curves)
        for suffix in FORMATS:
            path = folder / f"{name}.{suffix}"
            [reports[name]] = report("convert", model, path, *options)
            jobs[name, suffix] = [path, curves is REFLECTOR]
    return reports, in_freecad(examine, jobs)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("name", SOLIDS)
def test_a_profile_from_axis_to_axis_is_one_valid_solid_that_can_be_cut(built, name, suffix):
    told, found, volume = built[0][name], built[1][name, suffix], SOLIDS[name][2]
    assert (found["valid"], found["solids"], told["shape"]) == (True, 1, "solid")
    assert told["volume"] == pytest.approx(volume, rel=1e-12)
    assert found["volume"] == pytest.approx(volume, rel=1e-6)
    assert found["area"] == pytest.approx(told["area"], rel=1e-6)
    assert min(found["halves"]) > volume / 20
    assert sum(found["halves"]) == pytest.approx(volume, rel=1e-4)


@pytest.mark.parametrize("suffix", FORMATS)
@pytest.mark.parametrize("name", SHELLS)
def test_any_other_profile_is_a_valid_shell(built, name, suffix):
    told, found, area = built[0][name], built[1][name, suffix], SHELLS[name][2]
    assert (found["valid"], found["solids"], told["shape"]) == (
        True,
        0,
        "face" if name == "disc" else "shell",
    )
    assert told["area"] == pytest.approx(area, rel=1e-12)
    assert found["area"] == pytest.approx(area, rel=1e-6)


@pytest.mark.parametrize("name", ["reflector", "reflector as NURBS", "petal"])
def test_rays_along_the_axis_meet_the_focus(built, name):
    misses = built[1][name, "step"]["misses"]
    assert len(misses) >= 399
    assert max(misses) < 1e-9 * 400 / sqrt(3)


@pytest.mark.parametrize("name", CASES)
def test_a_mesh_has_the_volume_or_the_area(tmp_path, name):
    curves, options, measure = CASES[name]
    succeed("convert", write_model(tmp_path / "in.json", *curves), tmp_path / "out.stl", *options)
    a, b, c = triangles_in(tmp_path / "out.stl").transpose(1, 0, 2)
    doubled = np.cross(b - a, c - a)
    found = (a * doubled).sum() / 6 if name in SOLIDS else np.linalg.norm(doubled, axis=1).sum() / 2
    assert found == pytest.approx(measure, rel=5e-3)


def soundness(path):
    import Part

    shape = Part.read(path)
    return [shape.isValid(), shape.getTolerance(1)]


def test_rough_weights_at_a_high_degree_leave_a_valid_shape_with_tight_edges(tmp_path):
    weights = np.random.default_rng(1).uniform(0.3, 1.7, 25).tolist()
    jobs = {}
    for height in (0, 10_000):
        points = [[14 * np.sin(t), height - 14 * np.cos(t)] for t in np.linspace(0, 2, 25)]
        source = write_model(tmp_path / "in.json", bezier(*points, weights=weights))
        for suffix in ("brep", "step"):
            path = tmp_path / f"{height}.{suffix}"
            succeed("convert", source, path, "--revolve", 360)
            jobs[path.name] = [str(path)]
    assert "would evaluate" in complaint(1, "convert", source, path, "--revolve", 360, "--exact")
    found = in_freecad(soundness, jobs)
    for name in jobs:
        valid, widest = found[name]
        assert valid, name
        assert widest < 1e-5, name
