"""Thicknesses, rings and p-spline surfaces pass their arguments on in the right order."""

import pickle

import numpy as np
import pytest
from numpy import pi
from numpy.testing import assert_allclose

from command import DATA
from package import epicycle as ep

TORUS = ep.torus(30, 5)
KNOTS = np.arange(4) * pi / 4
DRUM = ep.PSplineSurface.from_net(
    "cylindrical",
    (2, 1),
    KNOTS,
    [0, 0, 5, 5],
    np.full((4, 2), 8**0.5),
    ep.Plane((0, 0, 1)),
    closed=True,
    name="drum",
)


def test_a_thickness_is_a_value():
    table = np.array([[1.0, 2], [3, 4]])
    wall = ep.Wall(ep.Thickness(table, 2, [0, 1], [0, 3]))
    table[0, 0] = 9
    assert (
        wall == pickle.loads(pickle.dumps(wall)) == ep.Wall(ep.Thickness([[1, 2], [3, 4]], 2, (0, 1), (0, 3)))
    )
    assert len({wall, ep.Wall(1), ep.Wall(1)}) == 2


@pytest.mark.parametrize(
    ("kind", "text", "call"),
    [
        (ep.Error, "rows along u", lambda: ep.Thickness([1, 2])),
        (ep.Error, "one length", lambda: ep.Thickness([[1, 2], [3]])),
        (TypeError, "read_thickness", lambda: ep.offset(TORUS, "table.csv")),
        (ep.Error, "finite", lambda: ep.write("a.step", TORUS, ep.Wall([[1, np.nan]]))),
        (ep.Error, "pair", lambda: ep.write("a.step", TORUS, sector=(0, 1, 2))),
        (ep.Error, "cannot hold a sector", lambda: ep.write("a.json", TORUS, sector=(0, 1))),
        (ep.Error, "3|three", lambda: ep.ring_loft([])),
        (ep.Error, "spherical", lambda: ep.PSplineSurface.from_net("conical", 2, KNOTS, KNOTS, [[1]])),
        (ep.Error, "only one", lambda: ep.fit_table("a.csv", polar=True, spherical=True, cylindrical=True)),
        (ep.Error, "one degree", lambda: ep.fit_table("a.csv", polar=True, p_spline=(2, 2))),
    ],
)
def test_bad_arguments(kind, text, call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(kind, match=text):
        call()
    assert not list(tmp_path.iterdir())


def test_an_offset_meets_its_table_at_its_angles(tmp_path):
    (tmp_path / "t.csv").write_text(",0,120,250\n0,0.1,0.15,0.1\n80,0.2,0.25,0.15\n", encoding="ascii")
    thickness = ep.read_thickness(tmp_path / "t.csv", periods=2, units="cm")
    moved = ep.offset(TORUS.with_name("ring"), thickness, 1e-3).form
    u, v = np.meshgrid(np.radians([180, 260]), np.radians([0, 120, 250]), indexing="ij")
    distances = np.linalg.norm(moved.evaluate(u, v) - TORUS.evaluate(u, v), axis=2)
    assert_allclose(distances, [[1, 1.5, 1], [2, 2.5, 1.5]], atol=1e-3)
    [wall] = ep.write(tmp_path / "a.step", TORUS, ep.Wall(thickness), tolerance=0.01)["objects"]
    assert (moved.name, wall["volume"]) == ("ring", pytest.approx(moved.volume() - TORUS.volume(), rel=1e-3))
    assert ep.offset(TORUS, -2).form.volume() == pytest.approx(60 * pi**2 * 9)


def test_a_ring_of_isocurves_is_their_surface(tmp_path):
    sections = [TORUS.isocurve_at_u(k * 2 * pi / 5).with_name(f"rib-{k}") for k in range(5)]
    ring, deviation = ep.ring_loft(iter(sections))
    assert (ring.name, ring.volume(), deviation < 1e-9) == ("rib-0", pytest.approx(TORUS.volume()), True)
    ep.write(tmp_path / "a.json", sections, ep.Loft(ring=True))
    assert ep.read(tmp_path / "a.json") == [ring]


def test_a_ring_through_corners_is_no_model(tmp_path):
    square = ep.Contour.from_polygon([(20, 0), (24, 0), (24, 4), (20, 4)]).rotated(pi / 2, (1, 0, 0))
    with pytest.raises(ep.Error, match=r"has a corner at .* which a cyclic surface cannot hold"):
        ep.write(tmp_path / "a.json", [square.rotated(k * pi / 2) for k in range(4)], ep.Loft(ring=True))


def test_a_p_spline_surface_holds_its_net():
    assert repr(DRUM) == "<PSplineSurface 'drum': cylindrical, closed, degrees (2, 1), 4x2 radii>"
    assert (DRUM.domain_u, DRUM.domain_v, DRUM.periodic_u, DRUM.periodic_v) == ((0, pi), (0, 5), True, False)
    assert_allclose(DRUM.evaluate(0.3, 2), [2 * np.cos(0.6), 2 * np.sin(0.6), 3], atol=1e-12)
    assert (DRUM.volume(), DRUM.isocurve_at_v(1).area()) == pytest.approx((20 * pi, 4 * pi))
    edited = DRUM.with_knot_s(0.1).with_knot_t(2).with_radius(3, 1, 7)
    assert (edited.radii.shape, edited.radii[3, 1], edited.name) == ((5, 3), 7, "drum")
    assert_allclose(
        edited.points, edited.ray_origins + edited.radii[..., None] * edited.ray_directions, atol=1e-12
    )
    assert_allclose(
        edited.points[3, 1],
        [7 * np.cos(edited.angles[3]), 7 * np.sin(edited.angles[3]), 1 + edited.levels[1]],
    )
    again = ep.PSplineSurface.from_net(
        edited.basis,
        (2, 1),
        edited.knots_s,
        edited.knots_t,
        edited.radii,
        edited.frame,
        closed=True,
        name="drum",
    )
    assert again == edited == pickle.loads(pickle.dumps(edited))
    assert (DRUM.elevated(2, 3).degree_u, DRUM.elevated(2, 3).degree_v) == (4, 3)


def test_a_grid_of_radii_is_fitted_as_its_table_is():
    table = ep.read_radius_table(DATA / "cam-3d.csv", "cylindrical")
    grid = table.angles, table.levels, table.radii
    cam, _ = ep.fit_p_spline_surface(*grid, "cylindrical", degree=(4, 3), closed=table.closed)
    points = cam.evaluate(table.angles[:, None] / 4, table.levels)
    assert_allclose(np.hypot(points[..., 0], points[..., 1]), table.radii, atol=1e-9)
    [fitted] = ep.fit_table(
        DATA / "cam-3d.csv", polar=True, cylindrical=True, p_spline=(4, 3), interpolate=True
    )
    assert fitted.form == cam.with_name(table.name)
