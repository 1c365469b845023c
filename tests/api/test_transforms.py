"""Scale, rotate and translate, against matrices applied to the points."""

import json
from math import cos, pi, radians, sin

import numpy as np
import pytest

from command import DATA, complaint, report, succeed, write_model
from forms import ARCH, CAM, FAN, LOOP
from package import epicycle as ep

T = np.linspace(0, 1, 7)


def points(item):
    return item.evaluate(T, T[::-1]) if isinstance(item, ep.CyclicSurface) else item.evaluate(T)


def turn_about_y(angle):
    return np.array([[cos(angle), 0, sin(angle)], [0, 1, 0], [-sin(angle), 0, cos(angle)]])


@pytest.fixture
def every_form(tmp_path):
    others = [json.loads((DATA / f"{n}.json").read_text())["objects"][0] for n in ("torus", "trefoil", "egg")]
    return write_model(tmp_path / "in.json", ARCH, CAM, FAN, LOOP, *others)


def test_the_order_is_scale_rotate_translate_however_typed(every_form, tmp_path):
    words = ["--translate", "-1cm,2,3", "--rotate", "30:0,5,0", "--scale", 2]
    succeed("convert", every_form, tmp_path / "out.json", *words)
    for old, new in zip(ep.read(every_form), ep.read(tmp_path / "out.json"), strict=True):
        assert type(new) is type(old)
        right = 2 * points(old) @ turn_about_y(radians(30)).T + [-10, 2, 3]
        assert points(new) == pytest.approx(right, abs=1e-11)


def test_quarter_turns_are_exact_and_keep_a_curve_plane():
    [egg] = ep.read(DATA / "egg.json")
    x, y = egg.points.T
    assert egg.rotated(radians(270)).points.tolist() == np.c_[y, -x].tolist()
    assert egg.rotated(pi, (1, 0, 0)).points.tolist() == np.c_[x, -y].tolist()
    assert egg.rotated(1e-20).rotated(0.3).dimension == 2


def test_every_command_transforms_before_the_offset_and_the_build(tmp_path):
    circle, out = tmp_path / "circle.json", tmp_path / "out.step"
    ep.write(circle, ep.circle(1))
    shape = ["--scale", 3, "--translate", "10,0", "--offset", 1, "--revolve", 360]
    for words in ["convert", circle], ["edit", circle], ["fit", "--formula", "cos(t), sin(t)"]:
        assert report(*words, out, *shape)[0]["volume"] == pytest.approx(16 * pi * 20 * pi)
    assert report("info", circle, "--scale", 3)[0]["length"] == pytest.approx(6 * pi)
    assert succeed("eval", circle, "--at", 0, "--rotate", 90) == "0,1,0\n"


def test_edit_moves_only_the_chosen_object(every_form):
    before = ep.read(every_form)
    succeed("edit", every_form, every_form, "--object", 1, "--translate", "1,0")
    assert [old == new for old, new in zip(before, ep.read(every_form), strict=True)].count(False) == 1


@pytest.mark.parametrize("words", [["--scale", 200], ["--transform", "200,0,0:0,200,0:0,0,1"]])
def test_a_fit_s_tolerance_and_deviation_are_those_of_the_scaled_shape(tmp_path, words):
    [entry] = report("fit", DATA / "airfoil.dat", tmp_path / "a.json", "--tol", 0.05, *words)
    dense = ep.read(tmp_path / "a.json")[0].sample(50_000)[:, :2]
    data = 200 * ep.read_outlines(DATA / "airfoil.dat")[0].points
    farthest = max(np.linalg.norm(dense - point, axis=1).min() for point in data)
    assert farthest - 0.005 <= entry["deviation"] <= 0.05


def test_an_edit_s_deviation_is_scaled(tmp_path):
    words = ["edit", DATA / "heart.json", tmp_path / "a.json", "--reduce", 5]
    plain = report(*words)[0]["deviation"]
    assert report(*words, "--scale", 3)[0]["deviation"] == pytest.approx(3 * plain)
    assert plain > 0


def test_a_p_spline_can_be_mirrored_and_a_stretch_has_a_remedy(tmp_path):
    [cam] = ep.read(DATA / "p-spline-cam.json")
    assert points(cam.transformed(np.diag([-2, 2, 7]))) == pytest.approx(points(cam) * [-2, 2, 7])
    words = [DATA / "p-spline-cam.json", tmp_path / "a.json", "--transform", "2,0,0:0,1,0:0,0,1"]
    assert complaint(1, "convert", *words).endswith("--arc-length")
    assert report("edit", *words, "--arc-length")[0]["area"] == pytest.approx(2 * cam.area())


@pytest.mark.parametrize(
    ("status", "words", "cause"),
    [
        (1, "--scale 0", "--scale 0: the scale must be positive"),
        (1, "--scale -2", "positive"),
        (1, "--scale nan", "finite"),
        (1, "--scale 1e300", "limit"),
        (1, "--rotate inf", "finite"),
        (1, "--rotate 90:0,0,0", "no direction"),
        (1, "--transform nan,0,0:0,1,0:0,0,1", "finite"),
        (2, "--scale 2mm", "not a number"),
        (2, "--scale 2 --scale 3", "--scale"),
        (2, "--rotate 90:1:2", "DEGREES[:VECTOR]"),
        (2, "--translate 1", "X,Y or X,Y,Z"),
        (2, "--transform 1,0:0,1", "three rows"),
    ],
)
@pytest.mark.parametrize("model", ["egg", "p-spline-cam", "torus"])
def test_refusals(tmp_path, model, status, words, cause):
    assert cause in complaint(status, "convert", DATA / f"{model}.json", tmp_path / "a.json", *words.split())
    assert not list(tmp_path.iterdir())
