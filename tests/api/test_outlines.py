"""Corners, cams and drawings are the same in the command, in DRAW and in Python."""

import math
import re
import warnings

import pytest

from command import DATA, ROOT, complaint, report, run, succeed
from draw_batch import attempt, results
from package import epicycle as ep

CASES = ROOT / "tests/cases"
SHAFT, CRANK = CASES / "d-shaft.csv", CASES / "crank-720.csv"
CAM = {"polar": True, "base": 40, "cycle": 2 * math.tau}
pytestmark = pytest.mark.filterwarnings("ignore::epicycle.EpicycleWarning")


def in_draw(words):
    return re.sub(r"(\d+),(\d+)", r"{\1 \2}", words.replace("--", "-"))


@pytest.mark.parametrize(
    ("table", "words", "options", "form"),
    [
        (SHAFT, "--tol 0.01", {"tolerance": 0.01}, ep.Contour),
        (SHAFT, "--corners auto", {"corners": "auto"}, ep.Contour),
        (SHAFT, "--corners 0,27", {"corners": [0, 27]}, ep.Contour),
        (SHAFT, "--corners none", {"corners": "none"}, ep.TrigCurve),
        (CRANK, "--polar --base 40 --cycle 720", CAM, ep.TrigCurve),
        (CRANK, "--polar --base 40 --cycle 720 --follower flat", CAM | {"follower": "flat"}, ep.TrigCurve),
        (
            CRANK,
            "--polar --base 40 --cycle 720 --follower roller:0.5cm",
            CAM | {"follower": "roller:5"},
            ep.TrigCurve,
        ),
    ],
)
def test_fits_of_a_table(tmp_path, table, words, options, form):
    [entry] = report("fit", table, tmp_path / "command.json", *words.split())
    [fitted] = ep.fit_table(table, **options)
    keys = ["deviation", *(["pressure_angle", "least_radius_of_curvature"] if "polar" in options else [])]
    _, *figures = results(
        tmp_path,
        f"epi_write draw.json [epi_fitfile c {{{table}}} {in_draw(words)}]",
        *(f"dict get [epi_info c] {key}" for key in keys),
    )
    assert type(fitted.form) is form
    assert ep.read(tmp_path / "command.json") == ep.read(tmp_path / "draw.json") == [fitted.form]
    assert [float(figure) for figure in figures] == [entry[key] for key in keys]
    assert fitted.deviation == entry["deviation"]
    if "polar" in options:
        assert math.degrees(fitted.pressure_angle) == pytest.approx(entry["pressure_angle"], abs=1e-12)
        assert fitted.least_radius_of_curvature == entry["least_radius_of_curvature"]


@pytest.mark.parametrize(
    ("out", "words", "options"),
    [
        ("a.dxf", "--offset 0.1 --tol 0.01", {"offset": 0.1, "tolerance": 0.01}),
        ("a.dxf", "--dxf-splines", {"dxf_splines": True}),
        ("a.svg", "--to-scale", {"to_scale": True}),
        ("a.json", "--offset -1", {"offset": -1}),
        ("a.brep", "--extrude 2", {"build": ep.Extrusion(2)}),
    ],
)
@pytest.mark.parametrize("model", ["badge.json", "d-shaft.json"])
def test_files(tmp_path, model, out, words, options):
    [entry] = report("convert", DATA / model, tmp_path / out, *words.split())
    by_command = (tmp_path / out).read_bytes()
    assert ep.write(tmp_path / f"python-{out}", ep.read(DATA / model), **options)["objects"] == [entry]
    [keys] = results(
        tmp_path, f"dict keys [lindex [epi_write draw-{out} [epi_read c $data/{model}] {words}] 0]"
    )
    assert set(keys.split()) == set(entry)
    assert (tmp_path / f"python-{out}").read_bytes() == (tmp_path / f"draw-{out}").read_bytes() == by_command


@pytest.mark.parametrize("suffix", ["dxf", "svg"])
def test_a_drawing_is_read_as_drawn_and_fitted_smooth(tmp_path, suffix):
    drawing = tmp_path / f"plate.{suffix}"
    ep.write(drawing, ep.Contour.from_polygon([(0, 0), (4, 0), (4, 3), (0, 3)]), to_scale=suffix == "svg")
    succeed("convert", drawing, tmp_path / "read.json")
    succeed("fit", drawing, tmp_path / "fit.json", "--units", "cm", "--tol", 0.1)
    results(
        tmp_path,
        f"epi_write draw-read.json [epi_read c {drawing.name}]",
        f"epi_write draw-fit.json [epi_fitfile c {drawing.name} -units cm -tol 0.1]",
    )
    [drawn], [(smooth, deviation)] = ep.read(drawing), ep.fit_table(drawing, units="cm", tolerance=0.1)
    assert ep.read(tmp_path / "read.json") == ep.read(tmp_path / "draw-read.json") == [drawn]
    assert ep.read(tmp_path / "fit.json") == ep.read(tmp_path / "draw-fit.json") == [smooth]
    assert (drawn.area(), len(drawn.corners)) == (pytest.approx(12), 4)
    assert (type(smooth), deviation <= 0.1) == (ep.TrigCurve, True)
    assert smooth.area() == pytest.approx(1200, abs=0.1 * 140)


def refusals(tmp_path, table, words, options):
    with pytest.raises(ep.Error) as caught:
        ep.fit_table(table, **options)
    [outcome] = attempt(tmp_path, [f"epi_fitfile c {{{table}}} {words}"])
    by_command = complaint(1, "fit", table, tmp_path / "out.json", *words.split())
    assert (outcome.failed, outcome.text.replace("epi_fitfile:", "epicycle:")) == (True, by_command)
    return by_command, str(caught.value)


def test_each_names_the_cycle_in_its_own_words(tmp_path):
    by_command, by_python = refusals(tmp_path, CRANK, "--polar --base 40", {"polar": True, "base": 40})
    assert "--cycle 720" in by_command
    assert "cycle=math.radians(720)" in by_python


def test_each_names_a_base_that_works(tmp_path):
    words, options = "--polar --cycle 720 --follower flat --base", CAM | {"follower": "flat"}
    by_command, by_python = refusals(tmp_path, CRANK, f"{words} 20", options | {"base": 20})
    [base] = re.findall(r"--base ([\d.]*\d)", by_command)
    assert f"base={base}" in by_python
    succeed("fit", CRANK, tmp_path / "out.json", *words.split(), base)
    assert ep.fit_table(CRANK, **options | {"base": float(base)})[0].least_radius_of_curvature > 0


@pytest.mark.parametrize(("words", "options"), [("", {}), ("--corners none", {"corners": "none"})])
def test_each_warns_of_a_gap(tmp_path, words, options):
    by_command = run("fit", SHAFT, tmp_path / "out.json", *words.split()).stderr
    [outcome] = attempt(tmp_path, [f"epi_fitfile c {{{SHAFT}}} {words}"])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ep.fit_table(SHAFT, **options)
    lines = [line.removeprefix("epicycle: warning: ") for line in by_command.splitlines()]
    assert lines
    assert all(line in outcome.printed for line in lines)
    assert [re.sub(r'(\w+)="(\w+)"', r"--\1 \2", str(each.message)) for each in caught] == lines
