"""What convert, eval and info do with good input."""

import json
import re
import shlex
from math import cos, pi, sin
from xml.etree import ElementTree

import numpy as np
import pytest

from command import DATA, ROOT, report, run, succeed, trig_curve, write_model

BASES = ["fourier", "bezier", "cyclic", "lagrange", "tangent1", "tangent2"]


def points(*arguments):
    return np.array([line.split(",") for line in succeed("eval", *arguments).splitlines()], dtype=float)


def circle(name, radius):
    return trig_curve("fourier", name=name, cos=[[0, 0], [radius, 0]], sin=[[0, 0], [0, radius]])


@pytest.fixture
def circles(tmp_path):
    return write_model(tmp_path / "circles.json", circle("small", 2), circle("large", 5))


def test_version():
    assert re.fullmatch(r"epicycle \d+\.\d+\.\d+\n", succeed("--version"))


@pytest.mark.parametrize(
    ("command", "option"),
    [("convert", "--comb"), ("fit", "--polar"), ("edit", "--slide"), ("eval", "--at"), ("info", "--tol")],
)
def test_each_command_has_help_with_examples(command, option):
    text = succeed(command, "--help")
    assert option in text
    assert f"  epicycle {command} data/" in text


@pytest.mark.parametrize("source", ["--help", "docs/command.md", "docs/gallery.md", "docs/lofts.md"])
def test_every_example_runs_without_a_warning(source, tmp_path):
    text = succeed(source) if source == "--help" else (ROOT / source).read_text(encoding="utf-8")
    examples = re.findall(r"^(?:  |\$ |)epicycle (\w+ (?:data/|--formula).*?)(?:  .*)?$", text, re.MULTILINE)
    assert len(examples) >= 5
    (tmp_path / "data").symlink_to(DATA)
    for example in examples:
        result = run(*shlex.split(example), cwd=tmp_path)
        assert (result.returncode, result.stderr) == (0, ""), example


def test_eval_prints_points_and_derivatives_of_a_curve():
    t = np.array([-1.25, 0, 0.3, 7])
    at = ["--at", "-1.25,0", "--at", ".3,7e0"]
    x = 15 * np.sin(t) + 30 * np.sin(2 * t)
    y = 15 * np.cos(t) - 30 * np.cos(2 * t)
    assert points(DATA / "trefoil.json", *at) == pytest.approx(np.c_[x, y, -15 * np.sin(3 * t)], abs=1e-13)
    third = points(*at, "--derivative", 3, DATA / "trefoil.json")
    assert third[:, 2] == pytest.approx(405 * np.cos(3 * t), abs=1e-11)


@pytest.mark.parametrize("at", [["--at", "-.5:-2"], ["--at=-0.5:-2"]])
def test_eval_takes_pairs_on_a_surface(at):
    u, v = -0.5, -2
    radius = 30 + 10 * cos(v)
    [point] = points(DATA / "torus.json", *at)
    assert point == pytest.approx([radius * cos(u), radius * sin(u), 10 * sin(v)], abs=1e-13)
    [along_u] = points(DATA / "torus.json", *at, "--derivative", "1:0")
    assert along_u == pytest.approx([-radius * sin(u), radius * cos(u), 0], abs=1e-13)


def test_eval_gives_the_same_numbers_as_json():
    arguments = [DATA / "egg.json", "--at", "0,1,2"]
    assert json.loads(succeed("eval", *arguments, "--json")) == {"points": points(*arguments).tolist()}


def test_info_reports_measures_and_nurbs():
    [torus] = report("info", DATA / "torus.json", "--tol", "1um", "--nurbs-degree", 5)
    assert (torus["name"], torus["type"], torus["degree"]) == ("torus", "cyclic-surface", [1, 1])
    assert torus["area"] == pytest.approx(4 * pi**2 * 300, rel=1e-11)
    assert torus["volume"] == pytest.approx(2 * pi**2 * 3000, rel=1e-11)
    assert torus["box"] == {"low": pytest.approx([-40, -40, -10]), "high": pytest.approx([40, 40, 10])}
    assert (torus["nurbs"]["degree"], torus["nurbs"]["exact"]) == ([5, 5], False)
    assert 1e-4 < torus["nurbs"]["error_bound"] <= 1e-3


def test_the_text_report_never_rounds_a_bound_down(circles):
    text = succeed("info", circles)
    assert '1 "large": trig-curve, fourier, degree 1' in text
    assert re.findall(r"length +(\S+) mm", text) == [f"{4 * pi:.10g}", f"{10 * pi:.10g}"]
    for shown, entry in zip(re.findall(r"within (\S+) mm", text), report("info", circles), strict=True):
        assert 1 <= float(shown) / entry["nurbs"]["error_bound"] <= 1.01


@pytest.mark.parametrize("choice", ["large", "1"])
def test_object_and_units_choose_and_scale(circles, choice):
    [entry] = report("info", circles, "--object", choice, "--units", "in", "--from", "json")
    assert entry["length"] == pytest.approx(10 * pi * 25.4)


def test_decimal_settles_the_mark_of_a_table(tmp_path):
    table = tmp_path / "coil.csv"
    table.write_text("0;0;0;0;0;0\n0;1,500;1,500;0;0;0\n")
    [coil] = report("info", table, "--decimal", "comma")
    assert coil["length"] == pytest.approx(3000 * pi)


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("a.step", b"ISO-10303-21;"),
        ("a.STP", b"ISO-10303-21;"),
        ("a.iges", rb".{72}S0*\s*1"),
        ("a.igs", rb".{72}S0*\s*1"),
        ("a.brep", rb"\s*(DBRep|CASCADE)"),
        ("a.stl", rb"(?s).{84}"),
        ("a.svg", rb"<(\?xml|svg)"),
        ("ä b.json", rb'\{\s*"epicycle"'),
    ],
)
def test_convert_writes_each_format_and_prints_only_its_report(tmp_path, name, start):
    result = run("convert", DATA / "torus.json", name, "--json", cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert json.loads(result.stdout)["objects"][0]["name"] == "torus"
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert re.match(start, (tmp_path / name).read_bytes())


def test_convert_reports_the_nurbs_it_wrote(tmp_path):
    [certified] = report("convert", DATA / "egg.json", tmp_path / "a.step", "--tol", "0.00001m")
    assert (certified["shape"], certified["nurbs"]["degree"]) == ("wire", 7)
    assert 1e-4 < certified["nurbs"]["error_bound"] <= 1e-2
    [exact] = report("convert", DATA / "egg.json", tmp_path / "a.step", "--exact")
    assert exact["nurbs"]["exact"]
    assert "RATIONAL_B_SPLINE_CURVE" in (tmp_path / "a.step").read_text()


@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize(
    ("model", "at", "elevate", "degree"),
    [("egg", "0,1,4", "3", 5), ("torus", "0:1,4:2", "2", [3, 3]), ("torus", "0:1,4:2", "2,1", [3, 2])],
)
def test_basis_and_elevation_keep_the_shape(tmp_path, basis, model, at, elevate, degree):
    source, target = DATA / f"{model}.json", tmp_path / "new.json"
    [entry] = report("convert", source, target, "--basis", basis, "--elevate", elevate)
    assert (entry["basis"], entry["degree"]) == (basis, degree)
    assert json.loads(target.read_text())["objects"][0]["basis"] == basis
    assert points(target, "--at", at) == pytest.approx(points(source, "--at", at), abs=1e-10)


def test_best_start_keeps_a_mirror_symmetry(tmp_path):
    [heart] = json.loads((DATA / "heart.json").read_text())["objects"]
    heart["points"] = heart["points"][1:] + heart["points"][:1]
    source = write_model(tmp_path / "heart.json", heart)

    def asymmetry(*options):
        succeed("convert", source, tmp_path / "new.json", "--elevate", 1, *options)
        polygon = np.array(json.loads((tmp_path / "new.json").read_text())["objects"][0]["points"])
        return np.linalg.norm(polygon[:, None] - polygon * [-1, 1], axis=2).min(axis=1).max()

    assert asymmetry("--best-start") < 1e-9
    assert asymmetry() > 1


def test_picture_options_add_and_remove_drawing(tmp_path):
    def elements(*options):
        succeed("convert", DATA / "heart.json", tmp_path / "a.svg", *options)
        return len(list(ElementTree.parse(tmp_path / "a.svg").iter()))

    assert elements("--no-polygon") < elements() < elements("--comb")


@pytest.mark.parametrize(
    ("model", "target", "option"),
    [
        ("egg", "a.json", ["--tol", "1"]),
        ("egg", "a.SVG", ["--exact"]),
        ("egg", "a.svg", ["--nurbs-degree", "3"]),
        ("egg", "a.step", ["--comb"]),
        ("egg", "a.json", ["--no-polygon"]),
        ("torus", "a.svg", ["--comb"]),
        ("trefoil", "a.svg", ["--no-polygon"]),
    ],
)
def test_an_option_without_effect_gets_a_warning(tmp_path, model, target, option):
    result = run("convert", DATA / f"{model}.json", tmp_path / target, *option, "--json")
    [warning] = json.loads(result.stdout)["warnings"]
    assert f"{option[0]} has no effect" in warning
    assert (result.returncode, result.stderr) == (0, f"epicycle: warning: {warning}\n")


@pytest.mark.parametrize("name", ["egg.json", "input.stellarator"])
def test_a_decimal_mark_for_what_is_no_table_gets_a_warning(name):
    result = run("info", name, "--decimal", "comma", cwd=DATA)
    assert result.returncode == 0
    assert re.fullmatch(rf"epicycle: warning: {name}: the decimal mark has no effect.*\n", result.stderr)


def test_a_surface_that_bounds_no_solid_is_a_shell_with_a_warning(tmp_path):
    [spindle] = json.loads((DATA / "torus.json").read_text())["objects"]
    spindle["points"][1][0][0] = spindle["points"][2][0][1] = 5
    result = run("convert", write_model(tmp_path / "a.json", spindle), tmp_path / "a.step", "--json")
    [entry] = json.loads(result.stdout)["objects"]
    assert (result.returncode, entry["shape"], "volume" in entry) == (0, "shell", False)
    assert re.fullmatch(r"epicycle: warning: .*no solid.*\n", result.stderr)


def test_info_gives_the_spline_that_convert_writes_for_rough_weights(tmp_path):
    points = [[14 * sin(k / 12), -14 * cos(k / 12)] for k in range(25)]
    weights = [1 + 0.7 * sin(k * k) for k in range(25)]
    curve = {"type": "rational-curve", "basis": "bezier", "points": points, "weights": weights}
    source = write_model(tmp_path / "in.json", curve)
    [told], [written] = report("info", source), report("convert", source, tmp_path / "out.step")
    assert told["nurbs"] == written["nurbs"]
    assert not told["nurbs"]["exact"]
    assert report("info", source, "--exact")[0]["nurbs"]["exact"]
