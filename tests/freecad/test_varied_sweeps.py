"""Sweeps that turn or swell, and sectors of sweeps, as real FreeCAD reads them."""

import struct
from collections import Counter
from math import cos, pi, radians, sin

import numpy as np
import pytest

from command import DATA, complaint, report, write_model
from freecad_batch import in_freecad, pieces_after_a_cut

RING = DATA / "ring.json"
WAVY = DATA / "wavy-ring.json"
LOBES = ["--profile", DATA / "three-lobes.json"]
TRIANGLE = {
    "type": "p-spline",
    "degree": 1,
    "closed": True,
    "knots": [0, 2 * pi / 3, 4 * pi / 3],
    "radii": [4] * 3,
}
TRACK = """<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 -100 100 100">
<path d="M -15 -20 H 15 A 20 20 0 0 1 15 20 H -15 A 20 20 0 0 1 -15 -20 Z"/></svg>"""
# The path, the options, and the volume where it has a closed form.
CASES = {
    "moebius": (RING, ["--bar", "12x2", "--twist", "180"], 24 * 60 * pi),
    "square": (WAVY, ["--bar", "5x5", "--twist=-90", "--sizes", "1,1.5,0.7"], None),
    "lobes": (RING, [*LOBES, "--twist", "480"], pi * (25 + 1.5**2 / 2) * 60 * pi),
    "triangle": ("track.svg", ["--profile", "triangle.json", "--twist", "120"], 12 * 3**0.5 * (60 + 40 * pi)),
    "horn": (DATA / "trefoil.json", ["--tube", "3", "--sizes", "0.5,1.5"], None),
    "cam": (DATA / "p-spline-cam.json", ["--bar", "4x2", "--twist", "360"], None),
    "torus sector": (RING, ["--tube", "4", "--sector", "300:150"], 16 * pi * 30 * radians(210)),
    "bar sector": (RING, ["--bar", "6x2", "--sector", "10:82"], 12 * 30 * radians(72)),
    "moebius sector": (RING, ["--bar", "12x2", "--twist", "180", "--sector", "300:150"], 720 * radians(210)),
    "wavy sector": (WAVY, [*LOBES, "--twist", "240", "--sizes", "0.7,1.2", "--sector", "20:290"], None),
    "track sector": ("track.svg", ["--tube", "3", "--sector", "53:200"], None),
}
FILES = [f"{name}.{extension}" for name in CASES for extension in ("step", "iges")]


def build_and_measure(folder, source, target, options):
    import Part

    [reported] = report("convert", source, target, *options, cwd=folder)
    shape = Part.read(f"{folder}/{target}")
    result = {
        "reported": reported["volume"],
        "valid": shape.isValid(),
        "loose faces": len(shape.Faces) - sum(len(solid.Faces) for solid in shape.Solids),
        "volumes": [solid.Volume for solid in shape.Solids],
        "surfaces": sorted(type(face.Surface).__name__ for face in shape.Faces),
        "planes": [
            [list(point) for edge in face.Edges for point in edge.discretize(9)]
            for face in shape.Faces
            if isinstance(face.Surface, Part.Plane)
        ],
    }
    if target.endswith(".step"):
        result["pieces"] = pieces_after_a_cut(shape)
    return result


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("varied_sweeps")
    write_model(folder / "triangle.json", TRIANGLE)
    (folder / "track.svg").write_text(TRACK, encoding="utf-8")
    jobs = {}
    for file in FILES:
        source, options, _ = CASES[file.partition(".")[0]]
        jobs[file] = [folder, source, file, options]
    return in_freecad(build_and_measure, jobs)


@pytest.mark.parametrize("file", FILES)
def test_it_is_one_valid_solid_with_the_volume_reported(results, file):
    result = results[file]
    assert result["valid"]
    assert result["loose faces"] == 0
    assert result["volumes"] == pytest.approx([result["reported"]], rel=1e-6)
    if volume := CASES[file.partition(".")[0]][2]:
        assert result["reported"] == pytest.approx(volume, rel=1e-10)


@pytest.mark.parametrize("name", CASES)
def test_a_box_cuts_it_into_pieces_that_add_up(results, name):
    result = results[f"{name}.step"]
    assert all(valid and volume > result["reported"] / 20 for valid, volume in result["pieces"])
    assert sum(volume for _, volume in result["pieces"]) == pytest.approx(result["reported"], rel=1e-4)


def test_a_sector_about_a_circle_has_true_surfaces(results):
    assert results["torus sector.step"]["surfaces"] == ["Plane", "Plane", "Toroid"]
    assert results["bar sector.step"]["surfaces"] == 2 * ["Cylinder"] + 4 * ["Plane"]


@pytest.mark.parametrize("name", ["torus sector", "moebius sector", "wavy sector", "track sector"])
def test_the_caps_lie_in_their_half_planes(results, name):
    caps = [np.array(points) for points in results[f"{name}.step"]["planes"]]
    assert len(caps) == 2
    for angle in (radians(float(text)) for text in CASES[name][1][-1].split(":")):
        outward, normal = [cos(angle), sin(angle), 0], [-sin(angle), cos(angle), 0]
        assert any(abs(cap @ normal).max() < 1e-11 and (cap @ outward).min() > 0 for cap in caps)


@pytest.mark.parametrize("name", ["moebius", "lobes", "wavy sector"])
def test_its_mesh_is_watertight(tmp_path, name):
    source, options, _ = CASES[name]
    [reported] = report("convert", source, tmp_path / "out.stl", *options, "--tol", "0.02")
    facets = [row[3:] for row in struct.iter_unpack("<12f2x", (tmp_path / "out.stl").read_bytes()[84:])]
    sides = Counter((f[i : i + 3], (f + f)[i + 3 : i + 6]) for f in facets for i in (0, 3, 6))
    assert all(count == 1 == sides[end, start] for (start, end), count in sides.items())
    volume = np.linalg.det(np.reshape(facets, (-1, 3, 3))).sum() / 6
    assert volume == pytest.approx(reported["volume"], rel=1e-2)


def test_the_twist_that_a_refusal_names_works_as_printed(tmp_path):
    heptagon = TRIANGLE | {"knots": [2 * pi * k / 7 for k in range(7)], "radii": [4] * 7}
    words = ["convert", RING, tmp_path / "out.step", "--profile", write_model(tmp_path / "7.json", heptagon)]
    named = complaint(1, *words, "--twist", "50").split()[-2]
    assert float(named) == pytest.approx(360 / 7)
    assert report(*words, "--twist", named)[0]["shape"] == "solid"
