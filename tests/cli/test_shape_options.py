"""The words for twists, lofts, walls, sectors and p-spline surfaces. tests/freecad checks the solids."""

import json
from math import cos, pi, radians, sin, tau

import numpy as np
import pytest

from command import DATA, complaint, report, run, succeed, trig_curve, write_model

EGG, TORUS = DATA / "egg.json", DATA / "torus.json"


def points_at(model, *parameters):
    return np.array(json.loads(succeed("eval", model, "--json", "--at", ",".join(parameters)))["points"])


@pytest.fixture
def sections(tmp_path):
    """Of a torus of radii 30 and 4."""
    rays = [np.array([cos(k * tau / 7), sin(k * tau / 7), 0]) for k in range(7)]
    circles = [
        trig_curve(
            "fourier", name=f"rib-{k}", cos=[list(30 * ray), list(4 * ray)], sin=[[0, 0, 0], [0, 0, 4]]
        )
        for k, ray in enumerate(rays)
    ]
    return write_model(tmp_path / "sections.json", *circles)


@pytest.mark.parametrize(
    ("words", "text"),
    [
        ("--twist 9", "--twist requires --extrude, --bar or --profile"),
        ("--tube 1 --twist 9", "--twist requires"),
        ("--bar 1x1 --taper 2", "--taper requires --extrude"),
        ("--extrude 1 --sizes 1,2", "--sizes requires --tube, --bar or --profile"),
        ("--ring", "--ring requires --loft"),
        ("--face --ruled", "--ruled requires --loft"),
        ("--periods 2", "--periods requires --wall;"),
        ("--face --axis 0,0", "--axis requires --extrude or --revolve"),
        ("--extrude 1 --axis 0,0", "give --twist or --taper"),
        ("--loft --wall 1", "give only one of"),
        ("--loft --ring --ruled", "only one of --ring and --ruled"),
        ("--sector 10", "FROM:TO"),
        ("--sector a:b", "not a number"),
        ("--tube 1 --sizes 1,,2", "not a number"),
    ],
)
def test_wrong_usage(tmp_path, words, text):
    assert text in complaint(2, "convert", EGG, tmp_path / "a.step", *words.split())


@pytest.mark.parametrize(
    ("model", "out", "words", "text"),
    [
        (
            EGG,
            "a.step",
            "--extrude 9 --twist 9 --axis 0,0:1,0,1",
            "along its normal (0, 0, 1), not along (1, 0, 1)",
        ),
        (EGG, "a.step", "--extrude 9 --twist 9 --axis 0,0:0,0", "not along (0, 0, 0)"),
        (TORUS, "a.json", "--sector 0:90", "cannot hold a sector"),
        (TORUS, "a.svg", "--sector 0:90", "cannot hold a sector"),
        (EGG, "a.dxf", "--sector 0:90", "cannot hold a sector"),
        (TORUS, "a.json", "--wall 1", "cannot hold a wall"),
        (TORUS, "a.step", "--wall absent.csv", 'no file "absent.csv"'),
    ],
)
def test_refusals(tmp_path, model, out, words, text):
    assert text in complaint(1, "convert", model, tmp_path / out, *words.split())
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("axis", ["50,0", "50,0,7:0,0,2", "50,0:0,0,-1"])
def test_a_taper_draws_towards_the_axis(tmp_path, axis):
    disc = write_model(tmp_path / "a.json", trig_curve("fourier", cos=[[0, 0], [2, 0]], sin=[[0, 0], [0, 2]]))
    [solid] = report("convert", disc, tmp_path / "a.step", "--extrude", 9, "--taper", 0.5, "--axis", axis)
    assert solid["box"]["high"] == pytest.approx([26, 2, 9], abs=1e-2)


@pytest.mark.parametrize("out", ["a.step", "a.stl"])
def test_negative_values_need_no_equals_sign(tmp_path, out):
    [wall] = report("convert", TORUS, tmp_path / out, "--wall", "-0.2cm", "--sector", "-10:10", "--tol", 0.05)
    assert wall["volume"] == pytest.approx(60 * pi**2 * (100 - 64) / 18, rel=1e-3)


@pytest.mark.parametrize(("words", "radius"), [("", 4), ("--offset 1 --tol 1e-6", 5)])
def test_a_ring_is_saved_as_a_cyclic_surface(sections, tmp_path, words, radius):
    result = run("convert", sections, tmp_path / "ring.json", "--loft", "--ring", "--json", *words.split())
    assert (result.returncode, result.stderr) == (0, "")
    [ring] = json.loads(result.stdout)["objects"]
    assert (ring["name"], ring["type"], ring["deviation"] <= 1e-6) == ("rib-0", "cyclic-surface", True)
    x, y, z = points_at(tmp_path / "ring.json", "0.3:1", "2:4", "5:0.1").T
    assert np.hypot(np.hypot(x, y) - 30, z) == pytest.approx([radius] * 3, abs=1e-6)


def test_only_a_smooth_ring_is_drawn(sections, tmp_path):
    succeed("convert", sections, tmp_path / "a.svg", "--loft", "--ring")
    succeed("convert", sections, tmp_path / "ring.json", "--loft", "--ring")
    succeed("convert", tmp_path / "ring.json", tmp_path / "b.svg")
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()
    for words in "a.svg --loft", "a.json --loft --ruled", "a.dxf --loft --ring":
        assert "write STEP" in complaint(1, "convert", sections, *words.split(), cwd=tmp_path)


def test_an_edited_section_goes_into_the_ring(sections, tmp_path):
    words = "--object", 6, "--reduce", 1e-6, "--translate", "0,0,1", "--loft", "--ring"
    [ring] = report("edit", sections, tmp_path / "ring.json", *words)
    assert ring["box"]["high"][2] == pytest.approx(5, abs=1e-3)


@pytest.mark.parametrize("order", ["x,y,z", "y,z,x", "z,x,y"])
@pytest.mark.parametrize("corners", ["auto", "none"])
def test_a_table_of_ribs_in_any_plane_is_one_solid(tmp_path, order, corners):
    """Each rib is a drop of area 2/3, with a corner; or an ellipse."""
    rows = [f"rib,{order}"]
    for name, size, height, count in ("root", 40, 0, 120), ("tip", 20, 90, 80):
        t = np.arange(count) * tau / count
        x, y = (np.sin(t / 2), np.sin(t) / 2) if corners == "auto" else (np.cos(t), np.sin(t) / 2)
        rows += [f"{name},{size * a:.9f},{size * b:.9f},{height}" for a, b in zip(x, y, strict=True)]
    (tmp_path / "ribs.csv").write_text("\n".join(rows), encoding="ascii")
    words = "--group", "rib", "--columns", "x,y,z", "--corners", corners, "--tol", 0.002, "--loft"
    [wing] = report("fit", tmp_path / "ribs.csv", tmp_path / "wing.step", *words)
    area = 2 / 3 if corners == "auto" else pi / 2
    assert (wing["name"], wing["shape"], wing["deviation"] <= 0.002) == ("root", "solid", True)
    assert wing["volume"] == pytest.approx(area * 90 * (1600 + 800 + 400) / 3, rel=1e-3)


def test_a_displacement_meets_its_table_and_the_tolerance(tmp_path):
    (tmp_path / "t.csv").write_text("1,1,1\n2,2,2\n", encoding="ascii")
    words = "--displace", "t.csv", "--periods", 2, "--scale", 10, "--tol", 0.01, "--json"
    result = run("edit", TORUS, "a.json", *words, cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert json.loads(result.stdout)["objects"][0]["deviation"] <= 0.01
    places = "0:1", f"{pi / 2}:2", f"{pi}:3"
    moves = points_at(tmp_path / "a.json", *places) - 10 * points_at(TORUS, *places)
    assert np.linalg.norm(moves, axis=1) == pytest.approx([10, 20, 10], abs=0.01)
    assert "--offset" in complaint(1, "edit", EGG, "a.json", "--displace", "t.csv", cwd=tmp_path)


def test_the_decimal_mark_of_a_wall_s_table_can_be_named(tmp_path):
    (tmp_path / "t.csv").write_text("1,250\t1,250\n1,250\t1,250\n", encoding="ascii")
    words = "convert", TORUS, tmp_path / "a.step", "--wall", tmp_path / "t.csv", "--json"
    assert "--decimal" in complaint(1, *words)
    result = run(*words, "--decimal", "comma")
    assert (result.returncode, result.stderr) == (0, "")
    assert json.loads(result.stdout)["objects"][0]["volume"] == pytest.approx(60 * pi**2 * (11.25**2 - 100))


def test_radii_by_angle_and_height_are_fitted(tmp_path):
    rows = [
        f"{a},{z},{20 + z / 10 * cos(radians(a)):.9f}" for a in range(0, 360, 10) for z in range(0, 31, 5)
    ]
    (tmp_path / "a.csv").write_text("\n".join(["angle,height,radius", *rows]), encoding="ascii")
    words = "fit", tmp_path / "a.csv", tmp_path / "a.step", "--polar", "--p-spline", "4,3"
    [cam] = report(*words, "--cylindrical", "--tol", 1e-3)
    assert (cam["type"], cam["degree"], cam["shape"]) == ("p-spline-surface", [4, 3], "solid")
    assert cam["volume"] == pytest.approx(pi * (400 * 30 + 30**3 / 600), rel=1e-4)
    assert "one degree" in complaint(2, *words)
    assert "excludes" in complaint(2, *words, "--cylindrical", "--spherical")
    assert "--polar" in complaint(2, *words[:3], "--spherical")
