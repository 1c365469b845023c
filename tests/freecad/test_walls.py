"""Walls, offsets and sectors of surfaces, as real FreeCAD reads them."""

import os
from math import cos, pi, radians, sin

import pytest

from command import DATA, report, sample
from freecad_batch import in_freecad

W7X = "vmec/input.W7-X_standard_configuration"
W7X_WALL = 14.8047597e9
TABLE = ["--wall", DATA / "wall-thickness.csv", "--periods", 5]
RING = 2 * pi**2 * 30

# The input, the options, and the volume in mm³ where a closed form or a reference gives one.
OWN_CASES = {
    "torus": ("torus.json", ["--wall", 2], RING * 44),
    "thin torus": ("torus.json", ["--wall", -0.05], RING * (100 - 9.95**2)),
    "torus moved": ("torus.json", ["--offset", 3], RING * 169),
    "pipe bend": ("torus.json", ["--wall", -2, "--sector", "300:30"], RING * 36 / 4),
    "whole turn": ("torus.json", ["--sector", "-20:340"], RING * 100),
    "nearly whole": ("torus.json", ["--sector", "1:0"], RING * 100 * 359 / 360),
    "sphere": ("sphere.json", ["--wall", 2], 4 / 3 * pi * (22**3 - 20**3)),
    "stellarator": ("input.stellarator", ["--wall", 50], None),
    "plasma period": ("input.stellarator", ["--sector", "10:82"], 0.66 * pi**2 * 1e9 / 5),
    "table": ("input.stellarator", [*TABLE, "--sector", "0:200", "--tol", 0.01], None),
}
W7X_CASES = {
    "W7-X": (W7X, ["--wall", 100], W7X_WALL),
    "W7-X at 0.1": (W7X, ["--wall", 100, "--tol", 0.1], W7X_WALL),
    "W7-X period": (W7X, ["--wall", 100, "--sector", "10:82"], W7X_WALL / 5),
    "W7-X period at 0.1": (W7X, ["--wall", 100, "--sector", "10:82", "--tol", 0.1], W7X_WALL / 5),
    "W7-X to 270": (W7X, ["--wall", 100, "--sector", "0:270", "--tol", 0.1], None),
}
CASES = OWN_CASES | W7X_CASES
JOBS = [(name, "step") for name in CASES] + [(name, "iges") for name in OWN_CASES]
CUT = {"torus", "pipe bend", "sphere", "plasma period"}


def measure(source, target, cut, *options):
    import FreeCAD
    import Part

    [said] = report("convert", source, target, *options)
    shape = Part.read(target)
    caps = [face for face in shape.Faces if isinstance(face.Surface, Part.Plane)]
    result = {
        "said": said["volume"],
        "solids": len(shape.Solids),
        "shells": len(shape.Shells),
        "valid": shape.isValid(),
        "volume": shape.Volume,
        "caps": [[[*point] for edge in cap.Edges for point in edge.discretize(9)] for cap in caps],
    }
    if cut:
        size = shape.BoundBox.DiagonalLength
        corner = shape.BoundBox.Center + FreeCAD.Vector(0.037, -1, -1) * size
        box = Part.makeBox(size, 2 * size, 2 * size, corner)
        result["pieces"] = [(piece.isValid(), piece.Volume) for piece in (shape.cut(box), shape.common(box))]
    return result


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    folder = tmp_path_factory.mktemp("walls")
    jobs = {}
    for name, extension in JOBS:
        if name in OWN_CASES or os.environ.get("EPICYCLE_SAMPLES"):
            source, options, _ = CASES[name]
            path = DATA / source if name in OWN_CASES else sample(source)
            cut = name in CUT and extension == "step"
            jobs[name, extension] = [path, folder / f"{name}.{extension}", cut, *options]
    return in_freecad(measure, jobs)


@pytest.mark.parametrize(("name", "extension"), JOBS)
def test_is_one_valid_solid_of_the_true_volume(measured, name, extension):
    if name in W7X_CASES:
        sample(W7X)
    solid = measured[name, extension]
    _, options, volume = CASES[name]
    hollow = "--wall" in options and "--sector" not in options
    assert (solid["solids"], solid["shells"], solid["valid"]) == (1, 2 if hollow else 1, True)
    assert solid["volume"] == pytest.approx(solid["said"], rel=1e-6)
    if volume:
        assert solid["said"] == pytest.approx(volume, rel=1e-8)


@pytest.mark.parametrize(
    ("name", "angles"), [("pipe bend", (300, 30)), ("table", (0, 200)), ("W7-X to 270", (0, 270))]
)
def test_both_caps_lie_in_their_half_planes(measured, name, angles):
    if name in W7X_CASES:
        sample(W7X)
    caps = measured[name, "step"]["caps"]
    assert len(caps) == 2
    for points, angle in zip(caps, map(radians, angles), strict=True):
        assert max(abs(y * cos(angle) - x * sin(angle)) for x, y, _ in points) < 1e-9
        assert min(x * cos(angle) + y * sin(angle) for x, y, _ in points) > 0


@pytest.mark.parametrize("name", sorted(CUT))
def test_a_box_cuts_it_into_valid_pieces(measured, name):
    solid = measured[name, "step"]
    assert all(valid and volume > 0.2 * solid["volume"] for valid, volume in solid["pieces"])
    assert sum(volume for _, volume in solid["pieces"]) == pytest.approx(solid["volume"], rel=1e-4)
