"""Drawings to cut from, as ezdxf and an XML parser read them, against the curves' own points."""

import json
import math
import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest

from command import DATA, ROOT, complaint, report, run, succeed, trig_curve, write_model

DISC = DATA / "cycloidal-disc.json"
SVG = "{http://www.w3.org/2000/svg}"
TURN = np.linspace(0, math.tau, 20001)


def disc(t):
    return 40 * np.exp(1j * t) - 2 * np.exp(10j * t)


def series(waves):
    """The model and the points of the sum of c exp(ikt), for each k and c."""
    cos, sin = np.zeros((2, max(map(abs, waves)) + 1), complex)
    for k, c in waves.items():
        cos[abs(k)] += c
        sin[abs(k)] += 1j * np.sign(k) * c
    rows = {"cos": [[z.real, z.imag] for z in cos], "sin": [[z.real, z.imag] for z in sin]}
    return trig_curve("fourier", **rows), sum(c * np.exp(1j * k * TURN) for k, c in waves.items())


def points_of(model, *options):
    [curve] = report("info", model, *options)
    at = ",".join(f"{t:.17g}" for t in np.linspace(*curve["domain"], 4001)[:-1])
    rows = succeed("eval", model, *options, f"--at={at},{curve['domain'][1]!r}").splitlines()
    return np.loadtxt(rows, delimiter=",") @ [1, 1j, 0]


def drawing(path):
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors
    assert not audit.fixes
    assert document.units == ezdxf.units.MM
    for entity in document.modelspace():
        assert entity.dxf.layer in document.layers
    return list(document.modelspace())


def flattened(entity):
    if entity.dxftype() == "SPLINE":
        return np.array([complex(p.x, p.y) for p in entity.construction_tool().approximate(4000)])
    points = []
    for piece in entity.virtual_entities():
        if piece.dxftype() == "LINE":
            part = [piece.dxf.start, piece.dxf.end]
        else:
            part = list(piece.flattening(2e-6))
        part = [complex(p.x, p.y) for p in part]
        last = points[-1] if points else complex(*entity[0][:2])
        points += part if abs(part[0] - last) < abs(part[-1] - last) else part[::-1]
    return np.array(points)


def farthest(points, polyline):
    """Of at most 3000 of the points, spread evenly, from the polyline."""
    start, step = polyline[:-1], np.diff(polyline)
    start, step = start[step != 0], step[step != 0]
    worst = 0
    for some in np.array_split(points[:: len(points) // 3000 + 1], 30):
        local = (some[:, None] - start) / step
        worst = max(worst, (abs(local - local.real.clip(0, 1)) * abs(step)).min(axis=1).max(initial=0))
    return worst


def apart(first, second):
    return max(farthest(first, second), farthest(second, first))


def kinks(polyline):
    """How the direction jumps at each vertex between two pieces."""
    rows = np.array(polyline.get_points("xyb"))
    corners, half = rows[:, 0] + 1j * rows[:, 1], 2 * np.arctan(rows[:, 2])
    chords = np.roll(corners, -1) - corners
    jumps = np.angle(chords * np.exp(-1j * half) / np.roll(chords * np.exp(1j * half), 1))
    return abs(jumps if polyline.closed else jumps[1:-1])


def fewest_chords(points, tolerance):
    """Each the longest that passes within the tolerance."""
    count, first = 0, 0
    while first < len(points) - 1:
        last = first + 1
        while last + 1 < len(points):
            chord = points[last + 1] - points[first]
            if abs(((points[first:last] - points[first]) / chord).imag).max() * abs(chord) > tolerance:
                break
            last += 1
        count, first = count + 1, last
    return count


@pytest.fixture
def out(tmp_path):
    return tmp_path / "part.dxf"


def test_the_disc_takes_under_half_the_segments_of_any_polygon(out):
    [entry] = report("convert", DISC, out, "--tol", 0.01)
    [polyline] = drawing(out)
    assert (polyline.dxftype(), polyline.closed, polyline.dxf.layer) == ("LWPOLYLINE", True, "disc")
    assert 0.9 * entry["deviation"] < apart(flattened(polyline), disc(TURN)) <= entry["deviation"] <= 0.01
    assert kinks(polyline).max() < 1e-6
    # A polygon whose corners may leave the curve too has a band twice as wide.
    assert len(polyline) == entry["segments"] < fewest_chords(disc(TURN), 2 * 0.01) / 2


@pytest.mark.parametrize("seed", range(6))
def test_any_smooth_curve_is_tangent_arcs_within_the_tolerance(tmp_path, out, seed):
    random = np.random.default_rng(seed)
    waves = {k: complex(*random.normal(size=2)) * 8 / (1 + k * k) for k in range(-6, 7)}
    curve, points = series({**waves, 1: 20})
    tolerance = 10 ** random.uniform(-3, -0.7)
    [entry] = report("convert", write_model(tmp_path / "a.json", curve), out, "--tol", tolerance)
    [polyline] = drawing(out)
    assert apart(flattened(polyline), points) <= entry["deviation"] <= tolerance
    assert kinks(polyline).max() < 1e-6


@pytest.mark.parametrize("phase", [0, 0.3])
@pytest.mark.parametrize("cusps", [3, 4])
def test_cusps_stay_cusps(tmp_path, out, phase, cusps):
    k = 1 - cusps
    curve, points = series({1: -5 * k * np.exp(1j * phase), k: 5 * np.exp(1j * k * phase)})
    [entry] = report("convert", write_model(tmp_path / "a.json", curve), out)
    [polyline] = drawing(out)
    assert apart(flattened(polyline), points) <= entry["deviation"] <= 0.01
    assert (kinks(polyline) > 3).sum() == (kinks(polyline) > 1e-6).sum() == cusps
    assert len(polyline) < 16 * cusps


@pytest.mark.parametrize("loop", [0.01, -0.01, 0.001])
def test_a_near_cusp_leaves_no_stub(tmp_path, out, loop):
    curve, points = series({1: 20 * np.exp(0.4j), 2: -(10 + loop) * np.exp(0.8j)})
    [entry] = report("convert", write_model(tmp_path / "a.json", curve), out)
    [polyline] = drawing(out)
    assert apart(flattened(polyline), points) <= entry["deviation"] <= 0.01
    assert abs(np.diff(np.array(polyline.get_points("xy")) @ [1, 1j])).min() > 1e-4


@pytest.mark.parametrize(
    "name", ["heart", "egg", "star", "p-spline-cam", "p-spline-figure-1", "rational-example-1"]
)
@pytest.mark.parametrize("splines", [False, True])
def test_each_form_is_within_the_tolerance(out, name, splines):
    model = DATA / f"{name}.json"
    points = points_of(model)
    tolerance = 2e-4 * abs(points - points[0]).max()
    succeed("convert", model, out, "--tol", tolerance, *(["--dxf-splines"] if splines else []))
    [entity] = drawing(out)
    assert entity.dxftype() == ("SPLINE" if splines else "LWPOLYLINE")
    assert splines or entity.closed == (abs(points[0] - points[-1]) < 1e-9)
    assert apart(flattened(entity), points) <= tolerance


def test_an_exact_spline_keeps_its_weights(out):
    ellipse = trig_curve("fourier", cos=[[0, 0], [30, 0]], sin=[[0, 0], [0, 20]])
    succeed("convert", write_model(out.with_suffix(".json"), ellipse), out, "--dxf-splines", "--exact")
    [spline] = drawing(out)
    points = flattened(spline)
    assert len(set(spline.weights)) > 1
    assert abs(np.hypot(points.real / 30, points.imag / 20) - 1).max() < 1e-9
    assert points[0] == pytest.approx(points[-1], abs=1e-12)


@pytest.mark.parametrize("options", [["--exact"], ["--nurbs-degree", 11]])
def test_a_spline_of_too_high_a_degree_for_its_readers_is_refused(out, options):
    assert "stop at 10; leave out --dxf-splines" in complaint(
        1, "convert", DISC, out, "--dxf-splines", *options
    )
    assert not out.exists()
    succeed("convert", DISC, out, *options)
    succeed("convert", DISC, out, "--dxf-splines", "--nurbs-degree", 10)
    assert farthest(flattened(*drawing(out)), disc(TURN)) < 2e-5


def test_a_quarter_circle_is_one_arc(out):
    succeed("convert", DATA / "rational-quarter-circle.json", out)
    [polyline] = drawing(out)
    assert (len(polyline), polyline.closed) == (2, False)
    assert abs(polyline[0][4]) == pytest.approx(math.tan(math.pi / 8))


@pytest.mark.parametrize("options", [[], ["--dxf-splines"]])
def test_a_kerf_moves_circles_as_circles(out, options):
    entries = report(
        "convert", DATA / "cycloidal-disc-bored.json", out, "--offset", 0.1, "--tol", 0.005, *options
    )
    rim, *holes = drawing(out)
    assert [hole.dxf.radius for hole in holes] == pytest.approx([5.9, 1.9, 1.9, 1.9, 1.9])
    assert (holes[2].dxf.layer, holes[2].dxf.center.xyz) == ("hole 2", pytest.approx((0, 22, 0), abs=1e-9))
    velocity = 40j * np.exp(1j * TURN) - 20j * np.exp(10j * TURN)
    bound = entries[0]["deviation"] + entries[0].get("nurbs", {}).get("error_bound", 0)
    assert apart(flattened(rim), disc(TURN) - 0.1j * velocity / abs(velocity)) <= bound <= 0.005


def contour(path, *pieces, **plane):
    return write_model(path, {"type": "contour", "pieces": pieces, **plane})


@pytest.mark.parametrize("side", [1, -1])
def test_a_contour_keeps_its_lines_arcs_and_corners(tmp_path, out, side):
    bump = [[20, 10], [17, 15], [13, 10], [10, 12]], [[10, 12], [7, 14], [0, 16], [0, 10]]
    model = contour(
        tmp_path / "a.json",
        {"kind": "line", "start": [0, 0]},
        {"kind": "arc", "start": [20, 0], "angle": 4},
        *({"kind": "spline", "degree": 3, "knots": [0] * 4 + [1] * 4, "points": points} for points in bump),
        {"kind": "line", "start": [0, 10]},
        normal=[0, 0, side],
    )
    [entry] = report("convert", model, out)
    [polyline] = drawing(out)
    rows = polyline.get_points("xyb")
    assert rows[:2] == [(0, 0, 0), (20, 0, pytest.approx(side * math.tan(1), abs=1e-15))]
    assert rows[-1] == (0, side * 10, 0)
    assert (kinks(polyline) > 1e-6).sum() == entry["corners"] == 3
    assert farthest(points_of(model), flattened(polyline)) <= entry["deviation"] <= 0.01
    succeed("convert", model, out, "--dxf-splines")
    assert farthest(points_of(model), flattened(*drawing(out))) < 0.01


def test_arcs_of_one_circle_and_a_p_spline_circle_are_circles(tmp_path, out):
    arcs = [([5, 0], math.pi / 2), ([0, 5], 3 * math.pi / 2)]
    contour(tmp_path / "a.json", *({"kind": "arc", "start": at, "angle": angle} for at, angle in arcs))
    (tmp_path / "b.csv").write_text("0,5\n90,5\n180,5\n270,5\n", encoding="utf-8")
    succeed("fit", tmp_path / "b.csv", tmp_path / "b.json", "--polar", "--p-spline", 2)
    for model in "a.json", "b.json":
        succeed("convert", tmp_path / model, out)
        [circle] = drawing(out)
        assert (circle.dxftype(), circle.dxf.radius) == ("CIRCLE", pytest.approx(5))
    succeed("convert", tmp_path / "a.json", out, "--dxf-splines", "--nurbs-only")
    assert abs(flattened(*drawing(out))) == pytest.approx(5)


def test_names_become_layers_and_stay_text(tmp_path, out):
    names = ["a\n0\nEOF", "Rim", "rim", "Rim", "", "Défense/ж", "x" * 400, "Defpoints", '<&">']
    model = write_model(
        tmp_path / "a.json", *({**series({1: 1 + i})[0], "name": n} for i, n in enumerate(names))
    )
    assert run("convert", model, out).stderr.count("cannot name a layer") == 6
    layers = [entity.dxf.layer for entity in drawing(out)]
    assert layers == ["a_0_EOF", "Rim", "rim 2", "Rim", "0", "Défense_ж", "x" * 240, "Defpoints 2", "_&__"]
    succeed("convert", model, tmp_path / "a.svg", "--to-scale")
    paths = ElementTree.parse(tmp_path / "a.svg").getroot()
    assert [path.findtext(SVG + "title", "") for path in paths] == names
    assert [path.get("id") for path in paths][:6] == ["a_0_EOF", "Rim", "rim", None, None, "Défense_ж"]


def test_a_tilted_curve_is_told_how_to_lie_flat(tmp_path, out):
    succeed("convert", DISC, tmp_path / "a.json", "--rotate", "70:1,2,3", "--translate", "1,2,30")
    line = complaint(1, "convert", tmp_path / "a.json", out)
    angle, axis = re.search(r"by (\S+) degrees about (\S+)$", line).groups()
    [entry] = report("convert", tmp_path / "a.json", out, f"--rotate={angle}:{axis}")
    assert drawing(out)[0].dxf.elevation == pytest.approx(entry["box"]["low"][2])


@pytest.mark.parametrize("target", [["a.dxf"], ["a.dxf", "--dxf-splines"], ["a.svg", "--to-scale"]])
def test_what_is_not_flat_is_refused(tmp_path, target):
    levels = [trig_curve("lagrange", points=[[0, 0, z], [4, 0, z], [0, 3, z]]) for z in (0, 1)]
    for model, options, words in [
        (DATA / "torus.json", [], "not a surface"),
        (DATA / "trefoil.json", [], "lies in no plane"),
        (DISC, ["--extrude", 2], "cannot hold a face or a solid"),
        (write_model(tmp_path / "levels.json", *levels), [], "one --object at a time"),
    ]:
        assert words in complaint(1, "convert", model, *target, *options, cwd=tmp_path)
        assert not (tmp_path / target[0]).exists()


@pytest.mark.parametrize("options", [[], ["--offset", 0.1]])
def test_an_offered_tolerance_works(tmp_path, out, options):
    model = write_model(tmp_path / "a.json", series({1: 2})[0], series({1: 20, -1: 1})[0])
    refusal = json.loads(run("convert", model, out, "--tol", 1e-15, "--as-data", *options).stdout)
    [_, entry] = report("convert", model, out, "--tol", refusal["working_value"], *options)
    assert entry["deviation"] <= refusal["working_value"] < 1e-5


def test_only_idle_options_are_warned_of(tmp_path):
    def warnings(*words):
        return re.findall(r"(\S+) has no effect", run("convert", DISC, *words, cwd=tmp_path).stderr)

    assert warnings("a.dxf", "--tol", 0.1) == warnings("a.svg", "--to-scale", "--tol", 0.1) == []
    assert warnings("a.dxf", "--dxf-splines", "--exact") == []
    assert warnings("a.dxf", "--exact", "--to-scale", "--comb") == ["--exact", "--to-scale", "--comb"]
    assert warnings("a.svg", "--to-scale", "--dxf-splines", "--comb") == ["--dxf-splines", "--comb"]


def svg_points(data):
    """With y up. The centre of each arc follows from its ends, its radius and its flags."""
    points = []
    for command, numbers in re.findall(r"([MLA])([^MLAZ]+)", data):
        *arc, x, y = map(float, numbers.replace(",", " ").split())
        end = complex(x, y)
        if command == "A":
            radius, _, _, large, sweep = arc
            start, sense = points[-1], 1 if sweep else -1
            angle = 2 * math.asin(abs(end - start) / 2 / radius)
            angle = sense * (math.tau - angle if large else angle)
            spoke = (end - start) / (np.exp(1j * angle) - 1)
            points += list(start + spoke * (np.exp(1j * np.linspace(0, angle, 300)[1:-1]) - 1))
        points.append(end)
    return np.conj(points)


def test_an_svg_to_scale_is_in_millimetres_and_upright(tmp_path):
    curve, points = series({0: 50 + 20j, 1: 20, 2: 3j, -1: 4})
    circle, round_points = series({0: 52 + 23j, 1: 2})
    model = write_model(tmp_path / "a.json", curve, circle)
    entries = report("convert", model, tmp_path / "a.svg", "--to-scale", "--tol", 0.002)
    page = ElementTree.parse(tmp_path / "a.svg").getroot()
    left, top, width, height = map(float, page.get("viewBox").split())
    assert (page.get("width"), page.get("height")) == (f"{width}mm", f"{height}mm")
    margins = [points.real.min() - left, left + width - points.real.max()]
    margins += [-points.imag.max() - top, top + height + points.imag.min()]
    assert 0.04 < min(margins) <= max(margins) < 0.16
    assert [(path.tag, path.get("fill"), path.get("d")[-1]) for path in page] == [
        (SVG + "path", "none", "Z")
    ] * 2
    assert apart(svg_points(page[0].get("d")), points) <= entries[0]["deviation"] <= 0.002
    assert apart(svg_points(page[1].get("d")), round_points) < 1e-4


@pytest.mark.parametrize("target", [["a.dxf"], ["a.svg", "--to-scale"]])
def test_a_fit_and_its_arcs_share_the_tolerance(tmp_path, target):
    formula = "30*cos(t)/(1.3+sin(t)^2), 20*sin(t)"
    [entry] = report("fit", "--formula", formula, *target, "--tol", 0.02, cwd=tmp_path)
    if target == ["a.dxf"]:
        written = flattened(*drawing(tmp_path / "a.dxf"))
    else:
        written = svg_points(ElementTree.parse(tmp_path / "a.svg").getroot()[0].get("d"))
    points = 30 * np.cos(TURN) / (1.3 + np.sin(TURN) ** 2) + 20j * np.sin(TURN)
    assert apart(written, points) <= entry["deviation"] <= 0.02
    assert entry["segments"] < 40


@pytest.mark.parametrize("target", [["a.dxf"], ["a.dxf", "--dxf-splines"], ["a.svg", "--to-scale"]])
def test_a_drawing_reads_back_as_it_was_written(tmp_path, target):
    names = ["Scheibe-\u00e4", "bore"]
    curves = [series({0: 30 + 10j, 1: 40, 10: -2, 2: 3j})[0], series({0: 35 + 20j, 1: 6})[0]]
    model = write_model(tmp_path / "a.json", *({**c, "name": n} for c, n in zip(curves, names, strict=True)))
    written = report("convert", model, *target, "--tol", 0.001, cwd=tmp_path)
    result = run("info", tmp_path / target[0], "--json")
    assert not result.stderr
    rim, bore = json.loads(result.stdout)["objects"]
    assert [rim["name"], bore["name"]] == names
    assert (rim["corners"], bore["corners"]) == (0, 0)
    assert rim["area"] == pytest.approx(math.pi * (40**2 + 10 * 2**2 + 2 * 3**2), abs=0.001 * rim["length"])
    assert bore["area"] == pytest.approx(36 * math.pi, rel=1e-12)
    for corner in "low", "high":
        between = np.subtract(rim["box"][corner], bore["box"][corner])
        assert between == pytest.approx(np.subtract(*(each["box"][corner] for each in written)), abs=0.001)


def test_a_fitted_flat_keeps_its_line_and_arcs_under_a_kerf(out):
    table = ROOT / "tests" / "cases" / "d-shaft.csv"
    result = run("fit", table, out, "--tol", 0.01, "--offset", 0.5, "--json")
    assert re.search(r"line \d+", result.stderr)
    [entry], [polyline] = json.loads(result.stdout)["objects"], drawing(out)
    assert sorted(row[0] != 0 for row in polyline.get_points("b")) == [False, True, True, True]
    assert kinks(polyline).max() < 1e-6
    length = 15 * math.pi + 10 * math.sqrt(2)
    assert entry["area"] == pytest.approx(75 * math.pi + 50 + length / 2 + math.pi / 4, abs=0.02)
