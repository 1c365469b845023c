"""P-spline surfaces, as real FreeCAD reads and cuts them."""

import json
from math import pi, sqrt

import numpy as np
import pytest

from command import DATA, report, write_model
from freecad_batch import in_freecad


def stored(name):
    return json.loads((DATA / f"p-spline-{name}.json").read_text(encoding="utf-8"))["objects"][0]


def b_splines(knots, degree, x, gap):
    """By the recurrence: a row for each x, which must be no knot."""
    knots, x = np.array(knots), x[:, None]
    values = 1.0 * ((knots[:-1] <= x) & (x < knots[1:]))
    for n in range(1, degree + 1):
        whole = gap(knots[n:] - knots[:-n])
        values = values / np.where(whole == 0, 1, whole)
        values = gap(x - knots[: -n - 1]) * values[:, :-1] + gap(knots[n + 1 :] - x) * values[:, 1:]
    return values


def gauss_rule(knots):
    ends = np.unique(knots)
    nodes, weights = np.polynomial.legendre.leggauss(20)
    half = np.diff(ends)[:, None] / 2
    return (ends[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()


def defined_volume(entry):
    """Of a surface that is closed along s and clamped along t."""
    (n, m), (period, along_t) = entry["degree"], entry["knots"]
    turns = range(-n - 1, n + 2)
    along_s = np.concatenate([np.add(period, k * 2 * pi / n) for k in turns])
    s, ds = gauss_rule([*period, period[0] + 2 * pi / n])
    t, dt = gauss_rule(along_t)
    spherical = entry["basis"] == "spherical"
    reciprocals = np.tile(1 / np.array(entry["radii"]), (len(turns), 1))[: -n - 1]
    across = b_splines(along_t, m, t, np.sin if spherical else np.positive)
    r = 1 / (b_splines(along_s, n, s, np.sin) @ reciprocals @ across.T)
    return n * ds @ (m * r**3 * np.cos(m * t) / 3 if spherical else r**2 / 2) @ dt


def rough(count, rows):
    radii = np.random.default_rng(1).uniform(19, 21, (count, rows)).tolist()
    heights = [0, 0, *np.linspace(0, 40, rows - 1).tolist(), 40, 40]
    return CAM | {
        "degree": [2, 2],
        "knots": [[pi * i / count for i in range(count)], heights],
        "radii": radii,
    }


def rough_ball(count, spans):
    radii = np.random.default_rng(2).uniform(19.9, 20.1, (count, spans + 2))
    radii[:, [0, -1]] = 20
    latitudes = [-pi / 4] * 2 + np.linspace(-pi / 4, pi / 4, spans + 1).tolist() + [pi / 4] * 2
    return SPHERE | {"knots": [[pi * i / count for i in range(count)], latitudes], "radii": radii.tolist()}


SPHERE, CYLINDER, CAM = stored("sphere"), stored("cylinder"), stored("cam-3d")
LUMP = SPHERE | {"radii": [[15, 30, 18, 12], [15, 20, 20, 12], [15, 16, 25, 12], [15, 20, 40, 12]]}
PRISM = CYLINDER | {"degree": [1, 1], "knots": [[0, pi / 2, pi, 3 * pi / 2], [0, 0, 30, 30]]}
ODD = CAM | {"degree": [3, 3], "knots": [[i * pi / 18 for i in range(12)], CAM["knots"][1]]}
SEAMED = CYLINDER | {
    "closed": False,
    "knots": [[0, 0, 0, pi / 4, pi / 2, 3 * pi / 4, pi, pi, pi], [0, 0, 30, 30]],
    "radii": [[10, 10], *[[10 * sqrt(2)] * 2] * 4, [10, 10]],
}
# r = 10/(1 + 0.95 sin φ): its weights differ 39 to 1.
FOCAL = SPHERE | {"radii": [[10 * sqrt(2) / 0.05, 20 / 0.05, 20 / 1.95, 10 * sqrt(2) / 1.95]] * 4}
PLACED = ["--rotate", "40:1,2,3", "--translate", "100,-50,20"]

# The surface, the options, and its volume; or None for a shell.
CASES = {
    "sphere": (SPHERE, [], 4000 * pi / 3),
    "elevated sphere": (SPHERE, ["--elevate", "2,3"], 4000 * pi / 3),
    "approximated sphere": (SPHERE, ["--elevate", "13"], 4000 * pi / 3),
    "cylinder": (CYLINDER, [], 3000 * pi),
    "elevated cylinder": (CYLINDER, ["--elevate", "3,2"], 3000 * pi),
    "cylinder whose ends meet": (SEAMED, [], 3000 * pi),
    "cam": (CAM, [], defined_volume(CAM)),
    "elevated cam": (CAM, ["--elevate", "2"], defined_volume(CAM)),
    "placed cam": (CAM, PLACED, defined_volume(CAM)),
    "odd cam": (ODD, [], defined_volume(ODD)),
    "rough cam": (rough(70, 4), [], defined_volume(rough(70, 4))),
    "rough ball": (rough_ball(24, 8), [], defined_volume(rough_ball(24, 8))),
    "placed lump": (LUMP, PLACED, defined_volume(LUMP)),
    "ellipsoid about its focus": (FOCAL, [], 4000 * pi / 3 / (1 - 0.95**2) ** 2),
    "prism": (PRISM, [], 12000),
    "dome": (SPHERE | {"knots": [SPHERE["knots"][0], [0, 0, 0, pi / 8, *[pi / 4] * 3]]}, [], None),
    "odd ball": (SPHERE | {"degree": [3, 2], "knots": [[0, 0.5, 1, 1.5], SPHERE["knots"][1]]}, [], None),
}


def measure(path, cut):
    import Part
    from FreeCAD import Vector

    shape = Part.read(path)
    found = {
        "valid": shape.isValid(),
        "solids": len(shape.Solids),
        "volume": shape.Volume,
        "area": shape.Area,
    }
    if cut:
        centre = shape.Solids[0].CenterOfMass
        drill = Part.makeCylinder(2, 200, centre - Vector(60, 80, 0), Vector(3, 4, 0))
        rest, core = shape.cut(drill), shape.common(drill)
        found["cut"] = [rest.isValid(), len(rest.Solids), core.Volume, rest.Volume + core.Volume]
    return found


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("p-spline-surfaces")
    reports, jobs = {}, {}
    for name, (entry, options, _) in CASES.items():
        model = write_model(folder / f"{name}.json", entry)
        for suffix in ["step", "iges"]:
            path = model.with_suffix(f".{suffix}")
            [reports[name]] = report("convert", model, path, *options)
            jobs[name, suffix] = [path, suffix == "step" and name in ("sphere", "cam")]
    return reports, in_freecad(measure, jobs)


@pytest.mark.parametrize("suffix", ["step", "iges"])
@pytest.mark.parametrize("name", CASES)
def test_it_is_valid_and_has_its_true_measure(results, name, suffix):
    reported, found, volume = results[0][name], results[1][name, suffix], CASES[name][2]
    assert found["valid"]
    if volume is None:
        assert (reported["shape"], found["solids"]) == ("shell", 0)
        assert found["area"] == pytest.approx(reported["area"], rel=1e-5)
        return
    assert (reported["shape"], found["solids"]) == ("solid", 1)
    assert reported["volume"] == pytest.approx(volume, rel=1e-12)
    assert found["volume"] == pytest.approx(volume, rel=1e-6)


@pytest.mark.parametrize("name", ["sphere", "cam"])
def test_freecad_can_drill_it(results, name):
    valid, solids, core, both = results[1][name, "step"]["cut"]
    assert (valid, solids) == (True, 1)
    assert core > 200
    assert both == pytest.approx(CASES[name][2], rel=1e-4)


def test_a_fitted_table_is_a_solid_through_its_radii(tmp_path):
    table = DATA / "cam-3d.csv"
    [fitted] = report("fit", table, tmp_path / "cam.step", "--polar", "--cylindrical", "--tol", 0.01)
    angles = np.radians(np.loadtxt(table, delimiter=",", skiprows=1, max_rows=1, usecols=range(1, 25)))
    height, *radii = np.loadtxt(table, delimiter=",", skiprows=2)[3]
    points = np.c_[radii * np.cos(angles), radii * np.sin(angles), np.full(24, height)].tolist()
    valid, volume, farthest = in_freecad(probe, {"cam": [tmp_path / "cam.step", points]})["cam"]
    assert valid
    assert volume == pytest.approx(fitted["volume"], rel=1e-6)
    assert farthest <= fitted["deviation"] <= 0.01


def probe(path, points):
    import Part

    [solid] = Part.read(path).Solids
    distances = [solid.Shells[0].distToShape(Part.Vertex(*point))[0] for point in points]
    return solid.isValid(), solid.Volume, max(distances)
