"""Contours, outlines with corners, and cams."""

import math
import pickle
import warnings

import numpy as np
import pytest

from command import ROOT
from package import epicycle as ep

PI = math.pi
# A rectangle with a half disc on its right, and a parabola's segment on top.
PIECES = [
    ep.Line((0, 0)),
    ep.Arc((6, 0), PI),
    ep.Spline(2, (0, 0, 0, 1, 1, 1), ((6, 4), (3, 7), (0, 4))),
    ep.Line((0, 4)),
]
AREA = 24 + 2 * PI + 6
SQUARE = [(0, 0), (10, 0), (10, 10), (0, 10)]


def shaft_points():
    return ep.read_outlines(ROOT / "tests/cases/d-shaft.csv")[0].points


def test_pieces_come_back_as_given():
    tilted = ep.Plane((1, 2, 3), (0, 1, 0), (1, 0, 0))
    contour = ep.Contour.from_pieces(iter(PIECES), tilted, name="tab")
    assert contour.pieces == PIECES
    assert contour.area() == pytest.approx(AREA, rel=1e-12)
    assert contour.evaluate(1.5) == pytest.approx([1, 10, 5])
    assert (contour.corners.tolist(), contour.domain) == ([0, 2, 3], (0, 4))
    assert np.array_equal(contour.frame, tilted)
    assert repr(contour) == "<Contour 'tab': 4 pieces, 3 corners>"
    assert ep.Contour.from_pieces(contour.pieces, contour.frame, name="tab") == contour


def test_it_is_a_value_like_the_other_forms():
    contour = ep.Contour.from_pieces(PIECES, name="tab")
    assert pickle.loads(pickle.dumps(contour)) == contour != contour.reversed()
    assert len({contour, contour.with_name("tab"), contour.reversed().reversed()}) == 1
    assert contour.reversed().evaluate(0.25) == pytest.approx(contour.evaluate(3.75))
    stretched = contour.transformed(np.diag([2, 1, 1])).rotated(1).translated((1, 2, 3)).scaled(3)
    assert (type(stretched), stretched.name) == (ep.Contour, "tab")
    assert stretched.area() == pytest.approx(18 * AREA, rel=1e-12)
    assert ep.Contour.from_pieces(stretched.pieces).area() == pytest.approx(18 * AREA, rel=1e-12)
    assert ep.describe(contour)["objects"][0]["corners"] == 3
    assert contour._repr_svg_().count("<svg") == 1


def test_random_polygons_have_the_shoelace_area_and_their_arcs_segments():
    random = np.random.default_rng(11)
    for count in random.integers(3, 12, 20):
        turns = (np.arange(count) + random.uniform(0, 0.3, count)) * math.tau / count
        points = random.uniform(9, 10, (count, 1)) * np.c_[np.cos(turns), np.sin(turns)]
        angles, following = random.uniform(0.05, 0.4, count), np.roll(points, -1, axis=0)
        radii = np.linalg.norm(following - points, axis=1) / 2 / np.sin(angles / 2)
        polygon = np.sum(points[:, 0] * following[:, 1] - points[:, 1] * following[:, 0]) / 2
        assert ep.Contour.from_polygon(points).area() == pytest.approx(polygon)
        bulged = ep.Contour.from_polygon(points, angles)
        assert bulged.area() == pytest.approx(polygon + np.sum(radii**2 * (angles - np.sin(angles))) / 2)
        assert bulged == ep.Contour.from_pieces(map(ep.Arc, points, angles))


@pytest.mark.parametrize(
    ("pieces", "cause"),
    [
        ([], "piece"),
        ([ep.Line((0, 0)), ep.Line((math.nan, 0))], r"^pieces\[1\].start: .*finite"),
        ([ep.Line((0, 0)), ep.Arc((1, 0), 180)], "^piece 1: .*radians"),
        ([ep.Spline(2, (0, 1, 2, 3, 4, 5), SQUARE[:3]), ep.Line(SQUARE[2])], r"^pieces\[0\].knots: "),
        ([PIECES[2], ep.Line((0, 0))], "^piece 0 ends at"),
    ],
)
def test_wrong_pieces_are_named(pieces, cause):
    with pytest.raises(ep.Error, match=cause) as caught:
        ep.Contour.from_pieces(pieces)
    assert str(caught.value).startswith(caught.value.place)


def test_wrong_types():
    for call in (
        lambda: ep.Contour.from_pieces(SQUARE),
        lambda: ep.smoothed(ep.circle(1)),
        lambda: ep.fit_outline(SQUARE, tolerance=0.1, corners=[0.5]),
        lambda: ep.fit_cam([0, 2, 4], [1, 1, 1], 5),
    ):
        with pytest.raises(TypeError):
            call()


def test_an_offset_is_a_contour_and_a_smoothed_one_is_not():
    square = ep.Contour.from_polygon(SQUARE, name="square")
    outer, inner = ep.offset(square, 2).form, ep.offset(square, -2).form
    assert [type(piece) for piece in inner.pieces] == [ep.Line] * 4
    assert (outer.name, outer.area(), inner.area()) == (
        "square",
        pytest.approx(180 + 4 * PI),
        pytest.approx(36),
    )
    with pytest.raises(ep.Error):
        ep.offset(square, -6)
    smooth, deviation = ep.smoothed(square, 0.01)
    assert (type(smooth), smooth.name) == (ep.TrigCurve, "square")
    assert np.abs(np.abs(smooth.sample(999)[:, :2] - 5).max(axis=1) - 5).max() <= 0.01 >= deviation


@pytest.mark.parametrize("options", [{}, {"tolerance": 0.01}, {"degree": 3}])
def test_fit_stays_smooth_and_says_what_it_misses(options):
    with pytest.warns(ep.EpicycleWarning) as caught:
        assert type(ep.fit(shaft_points(), **options).form) is ep.TrigCurve
    assert {each.filename for each in caught} == {__file__}
    assert all("use fit_outline" in str(each.message) for each in caught)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ep.fit(ep.ellipse(3, 2).sample(40), tolerance=0.01)


@pytest.mark.filterwarnings("ignore::epicycle.EpicycleWarning")
@pytest.mark.parametrize("corners", [None, "auto", (0, 27), np.array([27, 0])])
def test_fit_outline_finds_the_flat(corners):
    contour, deviation = ep.fit_outline(shaft_points(), tolerance=0.01, corners=corners)
    assert (len(contour.corners), deviation <= 0.01) == (2, True)
    assert contour.area() == pytest.approx(75 * PI + 50, rel=1e-4)


def test_a_flat_follower_s_cam():
    angles = np.arange(36) * PI / 18
    cam = ep.fit_cam(angles, 21.5 - 1.5 * np.cos(2 * angles), "flat", tolerance=1e-6)
    form, _ = cam
    assert form.area() == pytest.approx(PI * (21.5**2 - 3 * 1.5**2 / 2))
    assert cam.least_radius_of_curvature == pytest.approx(21.5 - 4.5, rel=1e-4)
    again = pickle.loads(pickle.dumps(cam))
    assert (again, again.least_radius_of_curvature) == (cam, cam.least_radius_of_curvature)
    with pytest.raises(ep.Error, match="undercut"):
        ep.fit_cam(angles, 4 - 1.5 * np.cos(2 * angles), "flat")


def test_the_cycle_of_a_table():
    crank = ROOT / "tests/cases/crank-720.csv"
    [outline] = ep.read_polar(crank, base=40, cycle=4 * PI)
    assert outline.angles[1] == pytest.approx(math.radians(5))
    for options, cause in [
        ({"cycle": 4 * PI}, "polar=True"),
        ({"follower": "flat"}, "polar=True"),
        ({"polar": True, "corners": "auto"}, "`corners`"),
        ({"polar": True, "follower": "wheel"}, "no follower"),
        ({"polar": True, "base": 40, "cycle": 720}, "radians"),
    ]:
        with pytest.raises(ep.Error, match=cause):
            ep.fit_table(crank, **options)
