"""Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke."""

import json
import shlex
import subprocess
from math import pi, sqrt

import pytest

READING = ["--json", "--units m", "--object 0", "--decimal point", "--basis bezier", "--elevate 1"]
FORM = [*READING, "--elevate 1 --best-start"]
NURBS = ["--tol 0.01", "--nurbs-degree 3", "--exact"]
SHAPES = ["--offset 1", "--face", "--extrude 1", "--revolve 90", "--revolve 90 --axis 0,0:0,1", "--tube 1"]
WRITING = [*NURBS, *SHAPES, "--bar 1x2", "--profile profile.json", "--comb", "--no-polygon"]
FITTING = ["--interpolate", "--degree 2", "--columns 1,2", "--group none", "--polar", "--polar --base 1"]
OPTIONS = {
    "convert absent.json a.step": [*FORM, *WRITING, "--from json", "--from vmec", "--from coils"],
    "fit absent.csv a.step": [*FORM, *WRITING, *FITTING, "--polar --period 90", "--polar --p-spline 2"],
    "edit absent.json a.step --move 0:1,2": [*READING, *WRITING, "--from json"],
    "eval absent.json --at 0": [*FORM, "--from json", "--derivative 1", "--at 1,2"],
    "info absent.json": [*FORM, *NURBS, "--from json"],
}

# What the first object of the report has. circle.json has radius 2, about (10, 0).
REPORTS = {
    "info circle.json": {
        "name": "circle",
        "type": "trig-curve",
        "basis": "fourier",
        "degree": 1,
        "domain": [0, 2 * pi],
        "box.low": [8, -2, 0],
        "box.high": [12, 2, 0],
        "length": 4 * pi,
        "area": 4 * pi,
        "nurbs.degree": 7,
        "nurbs.exact": False,
    },
    "info data/torus.json": {"type": "cyclic-surface", "degree": [1, 1], "nurbs.degree": [7, 7]},
    "info arc.json": {"type": "rational-curve", "length": pi / 2, "nurbs.poles": 3, "nurbs.exact": True},
    "info line.json": {"type": "p-spline", "length": sqrt(2)},
    "info circle.json --units cm --from json": {"length": 40 * pi},
    "info two.json --object inner": {"length": 2 * pi},
    "info two.json --object 1": {"name": "inner"},
    "info circle.json --basis tangent2 --elevate 2 --best-start": {"basis": "tangent2", "degree": 3},
    "info data/torus.json --elevate 1,2": {"degree": [2, 3]},
    "info circle.json --nurbs-degree 3": {"nurbs.degree": 3},
    "info circle.json --exact": {"nurbs.exact": True},
    "convert circle.json a.step": {"shape": "wire"},
    "convert data/sphere.json a.brep": {"shape": "solid"},
    "convert two.json a.step --face": {"shape": "face", "area": 8 * pi},
    "convert circle.json a.step --offset -1 --extrude 0.3cm": {"shape": "solid", "volume": 3 * pi},
    "convert circle.json a.step --revolve 180": {"volume": 40 * pi**2},
    "convert circle.json a.step --revolve 360 --axis 5,0:0,1": {"volume": 40 * pi**2},
    "convert circle.json a.step --tube 1 --tol 1e-3": {"volume": 4 * pi**2},
    "convert circle.json a.step --bar 1x2 --tol 1e-3": {"volume": 8 * pi},
    "convert circle.json a.step --profile profile.json --tol 1e-3": {"volume": pi**2},
    "fit points.csv a.json --interpolate": {"length": 4 * pi, "deviation": 0},
    "fit points.csv a.json --degree 3": {"degree": 3},
    "fit points.csv a.json --tol 1e-4 --units cm": {"length": 40 * pi},
    "fit comma.csv a.json --decimal comma": {"length": 4 * pi},
    "fit parts.csv a.json --group part --columns b,a --object q": {"box.high": [6, 36, 0]},
    "fit lift.csv a.json --polar --base 1": {"length": 6 * pi},
    "fit half.csv a.json --polar --period 180": {"length": 4 * pi},
    "fit lift.csv a.json --polar --base 1 --p-spline 3": {"type": "p-spline", "degree": 3},
    "fit --formula '3*cos(t), 2*sin(t)' a.json": {"name": "formula", "area": 6 * pi},
    "edit circle.json a.json --elevate 2": {"degree": 3},
    "edit circle.json a.json --elevate 2 --reduce 1e-6": {"degree": 1},
    "edit data/p-spline-ellipse.json a.json --arc-length": {"type": "trig-curve"},
    "edit line.json a.json --split 0.7853981633974483": {"length": sqrt(0.5)},
}

# What the first object of the model that `edit` writes has.
EDITS = {
    "arc.json --move 0:2,0": {"points.0": [2, 0]},
    "arc.json --through 0:3,0": {"points.0": [3, 0]},
    "arc.json --weight 1:3": {"weights": [1, 3, 2]},
    "arc.json --standard-form": {"weights": [1, sqrt(0.5), 1]},
    "arc.json --reparametrise 0.5": {"points.1": [1, 1]},
    "arc.json --basis barycentric --slide 1:0.25": {"nodes.1": 0.25},
    "arc.json --basis barycentric --insert 0.25": {"nodes.1": 0.25},
    "line.json --insert-knot 0.7853981633974483": {"radii": [1, sqrt(0.5), 1]},
    "line.json --insert-knot 1 --remove-knot 1": {"radii": [1, 1]},
    "line.json --radius 0:3": {"radii": [3, 1]},
}


@pytest.fixture
def run(build, folder):
    def run(line, status=0):
        words = [build / "bin" / "epicycle", *shlex.split(line)]
        result = subprocess.run(words, cwd=folder, capture_output=True, encoding="utf-8", check=False)
        assert result.returncode == status, f"{line}\n{result.stderr}"
        return result.stdout

    return run


def check_fields(entry, expected):
    for path, value in expected.items():
        found = entry
        for key in path.split("."):
            found = found[int(key) if key.isdigit() else key]
        assert found == pytest.approx(value, rel=1e-4, abs=1e-4), path


@pytest.mark.parametrize("command", OPTIONS)
def test_options_are_taken(run, command):
    """Status 2 is wrong usage. Status 1 shows that the command went on to look for its input."""
    run(f"{command} --no-such-option", 2)
    for option in OPTIONS[command]:
        run(f"{command} {option}", 1)
    assert run(f"{command.split()[0]} --help")


def test_help_and_version(run):
    assert run("--help")
    assert run("-h")
    assert run("--version").startswith("epicycle ")


@pytest.mark.parametrize("line", REPORTS)
def test_report(run, line):
    report = json.loads(run(f"{line} --json"))
    assert isinstance(report["warnings"], list)
    check_fields(report["objects"][0], REPORTS[line])


@pytest.mark.parametrize("words", EDITS)
def test_edit(run, folder, words):
    source, operations = words.split(maxsplit=1)
    run(f"edit {source} a.json {operations}")
    check_fields(json.loads((folder / "a.json").read_text(encoding="utf-8"))["objects"][0], EDITS[words])


def test_tolerance(run):
    for unit, size in {
        "nm": 1e-6,
        "um": 1e-3,
        "mm": 1,
        "cm": 10,
        "m": 1e3,
        "km": 1e6,
        "in": 25.4,
        "ft": 304.8,
    }.items():
        [entry] = json.loads(run(f"info data/egg.json --tol {1e-3 / size}{unit} --json"))["objects"]
        assert 1e-5 < entry["nurbs"]["error_bound"] <= 1.001e-3


def test_eval(run):
    lines = run("eval circle.json --at 0,1.5707963267948966 --derivative 1").splitlines()
    assert [float(x) for line in lines for x in line.split(",")] == pytest.approx([0, 2, 0, -2, 0, 0])
    [point] = json.loads(run("eval data/torus.json --at 0:0 --derivative 1:0 --json"))["points"]
    assert point == pytest.approx([0, 40, 0])


@pytest.mark.parametrize("extension", ["step", "stp", "iges", "igs", "brep", "STEP"])
def test_cad_files(run, extension):
    run(f"convert circle.json a.{extension}")
    check_fields(json.loads(run(f"fit a.{extension} a.json --json"))["objects"][0], {"length": 4 * pi})


def test_meshes_and_pictures(run, folder):
    def size(name, options=""):
        run(f"convert data/egg.json {name} {options}")
        return (folder / name).stat().st_size

    assert size("a.stl", "--extrude 1") > 1000
    assert size("a.svg", "--no-polygon") < size("a.svg") < size("a.svg", "--comb")
