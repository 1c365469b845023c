"""Each refusal is one line that names the file and the cause, and leaves the old output alone."""

import json
import re
import resource
from math import cos, pi, sin
from pathlib import Path

import pytest

from command import DATA, complaint, trig_curve, write_model

TRIANGLE = trig_curve("bezier", points=[[0, 0], [40, 0], [20, 30]])


def model_text(*objects, **fields):
    return json.dumps({"epicycle": 1, "objects": objects} | fields)


def wavy(count):
    """Its top harmonic is large, so it has no lower degree and no tame Bézier polygon."""
    turns = [(50 + 5 * (-1) ** i, 2 * pi * i / count) for i in range(count)]
    return trig_curve("lagrange", points=[[r * cos(t), r * sin(t)] for r, t in turns])


GOOD = model_text(TRIANGLE)
TORUS = (DATA / "torus.json").read_text()
REFUSALS = {
    "malformed JSON": (GOOD[:-9], [], r"line 1"),
    "empty file": ("", [], r"empty"),
    "unknown key": (model_text(TRIANGLE | {"wieghts": [1, 2, 1]}), [], r"wieghts"),
    "later format": (model_text(TRIANGLE, epicycle=2), [], r"format 2|later|newer"),
    "NaN": (GOOD.replace("40", "NaN"), [], r"finite"),
    "overflow": (GOOD.replace("40", "1e999"), [], r"finite|overflow"),
    "zero of the denominator": (model_text(TRIANGLE | {"weights": [1, 1, -1]}), [], r"denominator"),
    "one point": (model_text(TRIANGLE | {"points": [[1, 2]] * 3}), [], r"(single|one) point"),
    "exact above degree 12": (model_text(wavy(27)), ["--exact"], r"\b12\b"),
    "tolerance past doubles": (GOOD, ["--tol", "1e-18"], r"tolerance"),
    "tolerance past the format": (GOOD, ["--tol", "1e-12"], r"tolerance"),
    "negative tolerance": (GOOD, ["--tol", "-1"], r"tolerance.*positive"),
    "ill-conditioned basis": (model_text(wavy(81)), ["--basis", "bezier"], r"tangent|lagrange|fourier"),
    "NURBS degree": (GOOD, ["--nurbs-degree", "26"], r"\b25\b"),
    "elevation past the limit": (GOOD, ["--elevate", "2000000000"], r"limit"),
    "negative elevation": (GOOD, ["--elevate", "-1"], r"-1"),
    "two elevations of a curve": (GOOD, ["--elevate", "1,2"], r"R,S"),
    "best start in bezier": (GOOD, ["--elevate", "1", "--best-start"], r"tangent1"),
    "best start of a surface": (TORUS, ["--elevate", "1", "--best-start"], r"surface"),
    "no such object": (GOOD, ["--object", "cam"], r'"cam"'),
    "unknown input format": (GOOD, ["--from", "dwg"], r"vmec"),
    "second object": (model_text(TRIANGLE, wavy(27) | {"name": "wave"}), ["--exact"], r'object "wave"'),
}


def assert_refused(folder, text, target, options, cause, **run_options):
    (folder / "in.json").write_text(text)
    (folder / target).write_text("old")
    line = complaint(1, "convert", "in.json", target, *options, cwd=folder, **run_options)
    assert re.match(rf"epicycle: (in\.json|{target}): .*({cause})", line), line
    assert {path.name: path.read_text() for path in folder.iterdir()} == {"in.json": text, target: "old"}


@pytest.mark.parametrize("target", ["out.step", "out.iges"])
@pytest.mark.parametrize("case", REFUSALS)
def test_refusal(tmp_path, case, target):
    text, options, cause = REFUSALS[case]
    assert_refused(tmp_path, text, target, options, cause)


@pytest.mark.parametrize(("target", "cause"), [("out.dwg", r"\.step"), ("out.stl", "curve")])
def test_a_format_that_cannot_be_written(tmp_path, target, cause):
    assert_refused(tmp_path, GOOD, target, [], cause)


def test_a_write_that_fails_midway(tmp_path):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    assert_refused(tmp_path, GOOD, "out.step", [], "cannot write", preexec_fn=limit_file_size)


def test_missing_files_are_named_on_one_line(tmp_path):
    assert "absent" in complaint(1, "info", tmp_path / "absent\n.json")
    assert "absent/a.step" in complaint(1, "convert", DATA / "egg.json", "absent/a.step", cwd=tmp_path)


def test_output_that_is_lost_is_a_failure():
    with Path("/dev/full").open("w") as full:
        assert "standard output" in complaint(1, "eval", DATA / "egg.json", "--at", 0, stdout=full)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("eval egg.json --at 0:1", "give T"),
        ("eval egg.json --at 0 --derivative 1:0", "give K"),
        ("eval egg.json --at 0 --derivative -1", "not -1"),
        ("eval egg.json --at nan", "finite"),
        ("eval torus.json --at 0", "give U:V"),
        ("eval torus.json --at 0:1 --derivative 2", "2:0"),
        ("info egg.json --tol 1e-18", "tolerance"),
    ],
)
def test_arguments_that_do_not_suit_the_object(arguments, cause):
    line = complaint(1, *arguments.split(), cwd=DATA)
    assert line.startswith(f"epicycle: {arguments.split()[1]}: object ")
    assert cause in line


def test_eval_does_not_guess_among_objects(tmp_path):
    assert "--object" in complaint(1, "eval", write_model(tmp_path / "a.json", TRIANGLE, TRIANGLE), "--at", 0)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("", "no command"),
        ("conver a b", 'unknown command "conver"'),
        ("convert a", "OUT"),
        ("convert a b c", '"c"'),
        ("convert a b --tolerance 1", '"--tolerance"'),
        ("convert a b --tol", "--tol"),
        ("convert a b --tol 1 --tol 2", "--tol"),
        ("convert a b --tol 0,01", "decimal point"),
        ("convert a b --tol 1furlong", "unknown unit"),
        ("convert a b --units furlong", "unknown unit"),
        ("convert a b --decimal x", "point or comma"),
        ("convert a b --basis nurbs", "tangent2"),
        ("convert a b --elevate 1.5", "whole number"),
        ("convert a b --elevate 1,2,3", "more than two"),
        ("convert a b --elevate 99999999999", "limit"),
        ("convert a b --best-start", "--elevate"),
        ("convert a b --exact --nurbs-degree 5", "--exact"),
        ("eval a", "--at"),
        ("eval a --at 1,,2", "not a number"),
        ("eval a --at 1,2:3", "every"),
        ("eval a --at 1 --exact", '"--exact"'),
        ("info a --comb", '"--comb"'),
    ],
)
def test_wrong_usage_is_found_before_any_file_is_read(tmp_path, arguments, cause):
    assert cause in complaint(2, *arguments.split(), cwd=tmp_path)


def test_an_empty_value_is_wrong_usage():
    assert "--tol" in complaint(2, "info", DATA / "egg.json", "--tol", "")
