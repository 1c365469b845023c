"""Python gives the command's numbers, reports, warnings and refusals."""

import json
import math
from functools import partial

import numpy as np
import pytest

from command import DATA, complaint, report, run, succeed
from package import epicycle as ep


def first(name):
    return ep.read(DATA / name)[0]


def refusal(call):
    with pytest.raises(ep.Error) as caught:
        call()
    return str(caught.value)


@pytest.mark.parametrize("name", ["heart.json", "cam.json", "rational-example-1.json", "input.stellarator"])
def test_numbers(name):
    item = first(name)
    surface = isinstance(item, ep.CyclicSurface)
    text = succeed("eval", DATA / name, "--at", "0.25:0.5" if surface else "0.25,0.5")
    rows = [[float(word) for word in line.split(",")] for line in text.splitlines()]
    assert item.evaluate([[0.25, 0.5]] if surface else [0.25, 0.5]).tolist() == rows
    [entry] = report("info", DATA / name, "--tol", "1e-3")
    assert entry.pop("nurbs")["error_bound"] == item.to_nurbs(tolerance=1e-3).error_bound
    assert ep.describe(item)["objects"] == [entry]


@pytest.mark.parametrize(
    ("name", "words", "edit"),
    [
        ("badge.json", "--move 1:3,4 --through 1:9,9", lambda c: c.moved(1, (3, 4)).through(1, (9, 9))),
        (
            "egg.json",
            "--basis barycentric --slide 1:1.6 --insert 2,3",
            lambda c: c.with_basis("barycentric").slid(1, 1.6).inserted(2, 3),
        ),
        ("badge.json", "--weight 1:2 --elevate 2", lambda c: c.with_weight(1, 2).elevated(2)),
        ("egg.json", "--arc-length --reduce 0.1", lambda c: ep.reduced(ep.by_arc_length(c).form, 0.1).form),
        ("rational-quarter-circle.json", "--reparametrise 0.3", lambda c: c.reparametrised(0.3)),
        ("rational-example-1.json", "--standard-form", lambda c: c.standard_form()),
        ("torus.json", "--elevate 1,2", lambda c: c.elevated(1, 2)),
        (
            "p-spline-cam.json",
            "--insert-knot 0.11 --remove-knot 0.11 --radius 1:33 --elevate 2 --split 0.2",
            lambda c: c.with_knot(0.11).without_knot(0.11).with_radius(1, 33).elevated(2).split(0.2),
        ),
    ],
)
def test_edits(tmp_path, name, words, edit):
    succeed("edit", DATA / name, tmp_path / "out.json", *words.split())
    assert ep.to_json(edit(first(name))) == (tmp_path / "out.json").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "words", "options"),
    [
        ("gasket.csv", "--group part --degree 3", {"group": "part", "degree": 3}),
        ("airfoil.dat", "--tol 1e-3 --units cm", {"tolerance": 1e-3, "units": "cm"}),
        ("cam-lift.csv", "--polar --base 25 --p-spline 3", {"polar": True, "base": 25, "p_spline": 3}),
    ],
)
@pytest.mark.filterwarnings("ignore::epicycle.EpicycleWarning")
def test_tables(tmp_path, name, words, options):
    entries = report("fit", DATA / name, tmp_path / "out.json", *words.split())
    forms = ep.read(tmp_path / "out.json")
    expected = [(form, entry["deviation"]) for form, entry in zip(forms, entries, strict=True)]
    assert ep.fit_table(DATA / name, **options) == expected


def test_the_numbers_of_a_table(tmp_path):
    path = tmp_path / "rows.csv"
    path.write_text("a,b\n0,1\n90,2\n180,4\n270,3\n", encoding="utf-8")
    [outline] = ep.read_outlines(path, columns=["b", 1], units="cm")
    assert (outline.name, outline.points.tolist()) == ("rows", [[10, 0], [20, 900], [40, 1800], [30, 2700]])
    [polar] = ep.read_polar(path, base=10)
    assert (polar.radii.tolist(), polar.angles[2], polar.period) == ([11, 12, 14, 13], math.pi, math.tau)


@pytest.mark.parametrize(
    ("out", "words", "options"),
    [
        ("a.json", "", {}),
        ("a.SVG", "", {}),
        ("a.svg", "--comb --no-polygon --offset 1", {"comb": True, "polygon": False, "offset": 1}),
        ("a.brep", "--exact --face", {"exact": True, "build": ep.Face()}),
        ("a.brep", "--extrude -2 --nurbs-degree 5", {"build": ep.Extrusion(-2), "degree": 5}),
        (
            "a.brep",
            "--revolve 90 --axis -90,0:0,-1",
            {"build": ep.Revolution(math.pi / 2, (-90, 0), (0, -1))},
        ),
        ("a.brep", "--bar 2x1 --tol 0.01", {"build": ep.Bar(2, 1), "tolerance": 0.01}),
        ("-a b.stl", "--tube 1 --tol 0.1", {"build": ep.Tube(1), "tolerance": 0.1}),
    ],
)
def test_files(tmp_path, monkeypatch, out, words, options):
    monkeypatch.chdir(tmp_path)
    expected = json.loads(succeed("convert", DATA / "badge.json", tmp_path / out, "--json", *words.split()))
    content = (tmp_path / out).read_bytes()
    (tmp_path / out).unlink()
    assert ep.write(out, ep.read(DATA / "badge.json"), **options) == expected
    assert (tmp_path / out).read_bytes() == content


def test_a_sweep_a_revolution_and_wires(tmp_path):
    path = tmp_path / "out.step"
    for curve, build in [
        (ep.circle(20), ep.Sweep(ep.ellipse(2, 1))),
        (ep.ellipse(2, 1), ep.Revolution(origin=(0, 20, 0), direction=(1, 0, 0))),
    ]:
        [entry] = ep.write(path, curve, build, tolerance=1e-4)["objects"]
        assert entry["volume"] == pytest.approx(2 * math.pi * 20 * 2 * math.pi)
    ep.write(path, ep.circle(5))
    [(curve, deviation)] = ep.fit_wires(path, 1e-4)
    assert deviation <= 1e-4
    assert curve.length() == pytest.approx(10 * math.pi, abs=1e-3)


@pytest.mark.parametrize(
    ("out", "words", "options"),
    [
        ("a.dwg", "", {}),
        ("a.stl", "", {}),
        ("missing/a.step", "", {}),
        ("missing/a.json", "", {}),
        ("a.step", "--offset -50", {"offset": -50}),
        ("a.step", "--tol 1e-30", {"tolerance": 1e-30}),
        ("a.json", "--face", {"build": ep.Face()}),
    ],
)
def test_refusals_to_write(tmp_path, out, words, options):
    expected = complaint(1, "convert", DATA / "badge.json", tmp_path / out, *words.split())
    assert (
        "epicycle: " + refusal(lambda: ep.write(tmp_path / out, first("badge.json"), **options)) == expected
    )
    assert not list(tmp_path.iterdir())


def test_other_refusals(tmp_path):
    missing, out, badge = tmp_path / "missing", tmp_path / "out.json", DATA / "badge.json"
    for call, words in [
        (lambda: ep.read(missing), ["info", missing]),
        (lambda: ep.read(badge, object=3), ["info", badge, "--object", 3]),
        (lambda: ep.fit_table(missing), ["fit", missing, out]),
        (lambda: ep.fit_wires(missing), ["fit", missing, out]),
        (lambda: ep.fit_formula("t, sin(t"), ["fit", "--formula", "t, sin(t", out]),
        (lambda: first("badge.json").moved(9, (0, 1)), ["edit", badge, out, "--move", "9:0,1"]),
    ]:
        assert complaint(1, *words).endswith(": " + refusal(call))


@pytest.mark.parametrize("name", ["disc.step", "disc.iges", "disc.brep"])
def test_the_wrong_reader_names_the_right_one(tmp_path, name):
    table, cad, model = DATA / "airfoil.dat", tmp_path / name, DATA / "badge.json"
    ep.write(cad, ep.circle(4))
    readers = {table: ep.fit_table, cad: ep.fit_wires, model: ep.read}
    for path, reader in [
        (table, ep.read),
        (table, ep.fit_wires),
        (cad, ep.read),
        (cad, ep.fit_table),
        (model, ep.fit_table),
    ]:
        assert refusal(partial(reader, path)).endswith(f"use {readers[path].__name__}")


def test_degrees_in_place_of_radians_get_a_warning():
    degrees = np.arange(0, 360, 10)
    for fit in ep.fit_polar, partial(ep.fit_p_spline, degree=2):
        with pytest.warns(ep.EpicycleWarning, match="55.7 turns"):
            fit(degrees, np.full(36, 30))
        fit(np.radians(degrees), np.full(36, 30))


def test_remedies_are_in_python_s_words(tmp_path):
    assert refusal(lambda: first("badge.json").slid(0, 1)).endswith('by with_basis("barycentric")')
    assert "add polar=True, or choose with `columns`" in refusal(lambda: ep.fit_table(DATA / "cam-lift.csv"))
    assert refusal(lambda: ep.fit_table(DATA / "cam-lift.csv", polar=True)).endswith("with `base`")
    table = tmp_path / "wide.csv"
    table.write_text("5,1,7,3\n2,8,1,9\n9,4,4,2\n", encoding="ascii")
    assert refusal(lambda: ep.read_outlines(table)).endswith("as in columns=(1, 2)")
    assert '"a --base b"' in refusal(lambda: ep.read_outlines(table, group="a --base b"))
    with pytest.warns(ep.EpicycleWarning, match=r'group=\d confirms this, and group="none" joins'):
        ep.read_outlines(DATA / "gasket.csv")


def test_warnings_point_at_the_caller(tmp_path):
    badge, out = DATA / "badge.json", tmp_path / "out.json"
    for call, words in [
        (lambda: ep.read(badge, decimal=","), ["info", badge, "--decimal", ","]),
        (lambda: ep.write(out, first("badge.json"), comb=True), ["convert", badge, out, "--comb"]),
    ]:
        with pytest.warns(ep.EpicycleWarning) as caught:
            call()
        [warning] = caught
        expected = run(*words).stderr.replace("--comb", "comb=True")
        assert (f"epicycle: warning: {warning.message}\n", warning.filename) == (expected, __file__)


def test_the_axis_of_a_revolution_is_checked(tmp_path):
    words = ["convert", DATA / "badge.json", tmp_path / "out.step"]
    assert "--revolve" in complaint(2, *words, "--axis", "0,0:0,1")
    assert "POINT:DIRECTION" in complaint(2, *words, "--revolve", 90, "--axis", "0,1")
    expected = complaint(1, *words, "--revolve", 90, "--axis", "0,0:0,0")
    build = ep.Revolution(math.pi / 2, direction=(0, 0))
    assert "epicycle: " + refusal(lambda: ep.write(words[2], first("badge.json"), build)) == expected
