"""The fit command, and the options that build shapes."""

import json
import os
import pty
import re
import select
import subprocess
from math import cos, pi, sin

import numpy as np
import pytest

from command import DATA, PROGRAM, complaint, report, run, succeed, trig_curve, write_model
from stl_file import triangles_in

ELLIPSE = ["--formula", "2*cos(t), sin(t)"]
LIFTS = [DATA / "cam-lift.csv", "--polar", "--base", "2.5cm"]
GASKET = [DATA / "gasket.csv", "--group", "part"]


def points_at(model, t, *options):
    text = succeed("eval", model, "--at", ",".join(map(str, t)), *options)
    return np.loadtxt(text.splitlines(), delimiter=",")[:, :2]


def test_the_deviation_is_the_distance_to_the_points(tmp_path):
    [fitted] = report("fit", DATA / "airfoil.dat", tmp_path / "a.json", "--degree", 2)
    curve = points_at(tmp_path / "a.json", np.linspace(0, 2 * pi, 5001))
    start, step = curve[:-1], np.diff(curve, axis=0)
    offsets = np.loadtxt(DATA / "airfoil.dat", skiprows=1)[:, None] - start
    along = ((offsets * step).sum(2) / (step * step).sum(1)).clip(0, 1)
    farthest = np.linalg.norm(offsets - along[..., None] * step, axis=2).min(1).max()
    assert fitted["degree"] == 2
    assert fitted["deviation"] == pytest.approx(farthest, abs=2e-6)


@pytest.mark.parametrize("tolerance", [0.1, 2e-3])
def test_the_fit_and_the_nurbs_share_the_tolerance(tolerance, tmp_path):
    objects = report("fit", *GASKET, tmp_path / "a.step", "--tol", tolerance)
    assert [fitted["name"] for fitted in objects] == ["rim", "bore"]
    for fitted in objects:
        assert 0 < fitted["deviation"] + fitted["nurbs"]["error_bound"] <= tolerance
        assert fitted["nurbs"]["error_bound"] < 2e-5


def test_a_face_reports_its_worst_curve(tmp_path):
    curves = report("fit", *GASKET, tmp_path / "a.json")
    [face] = report("fit", *GASKET, tmp_path / "a.step", "--face")
    assert face["deviation"] == max(curve["deviation"] for curve in curves) < 0.013
    assert face["area"] == pytest.approx(pi * (40**2 + 5**2 / 2 - 18 * 14), rel=1e-3)


def test_one_outline_in_another_basis(tmp_path):
    options = ["--object", "bore", "--basis", "tangent2", "--elevate", 2]
    [bore] = report("fit", *GASKET, tmp_path / "a.json", *options)
    assert (bore["name"], bore["basis"], bore["degree"]) == ("bore", "tangent2", 3)


@pytest.mark.parametrize(("options", "pace"), [([], 1), (["--p-spline", 3], 3)])
def test_a_cam_has_its_lifts(options, pace, tmp_path):
    succeed("fit", *LIFTS, tmp_path / "cam.json", "--tol", 0.005, *options)
    degrees, lifts = np.loadtxt(DATA / "cam-lift.csv", skiprows=2, delimiter=",").T
    angles = np.radians(degrees)
    expected = (25 + lifts)[:, None] * np.c_[np.cos(angles), np.sin(angles)]
    assert np.linalg.norm(points_at(tmp_path / "cam.json", angles / pace) - expected, axis=1).max() <= 0.005


def test_a_period_repeats(tmp_path):
    rows = "".join(f"{a} {20 + 3 * cos(5 * a * pi / 180)}\n" for a in range(0, 72, 8))
    [fitted] = report("fit", "/dev/stdin", tmp_path / "a.json", "--polar", "--period", 72, input=rows)
    assert fitted["area"] == pytest.approx(pi * (20**2 + 3**2 / 2))


@pytest.mark.parametrize(
    ("options", "volume"),
    [
        (["--extrude", "1cm"], pi * 25 * 10),
        (["--offset", -1, "--extrude", 2], pi * 16 * 2),
        (["--revolve", 90], pi * 25 * 20 * pi / 2),
        (["--tube", 1], pi * 10 * pi),
        (["--bar", "1x2"], 2 * 10 * pi),
        (["--profile", "profile.json"], pi * 0.5 * 10 * pi),
    ],
)
def test_each_shape_has_its_volume(options, volume, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    succeed("fit", "--formula", "cos(t), sin(t)/2", "profile.json")
    [solid] = report("fit", "--formula", "2 + cos(t)/2, sin(t)/2", "a.step", "--units", "cm", *options)
    assert (solid["shape"], solid["volume"]) == ("solid", pytest.approx(volume))


def test_a_mesh_stays_within_the_tolerance(tmp_path):
    torus = "(3 + cos(v))*cos(u), (3 + cos(v))*sin(u), sin(v)"
    [solid] = report("fit", "--formula", torus, tmp_path / "a.stl", "--tol", 0.05)
    assert solid["degree"] == [1, 1]
    assert 0.005 < solid["deviation"] <= 0.05


def test_the_wires_of_a_cad_file_come_back(tmp_path):
    [original] = report("convert", DATA / "egg.json", tmp_path / "egg.step")
    [fitted] = report("fit", tmp_path / "egg.step", tmp_path / "a.json", "--tol", 1e-3)
    assert fitted["deviation"] <= 1e-3
    assert fitted["area"] == pytest.approx(original["area"], abs=1e-3 * original["length"])
    assert "is for tables" in complaint(1, "fit", tmp_path / "egg.step", tmp_path / "a.json", "--degree", 3)


def test_edit_evens_the_speed_and_lowers_the_degree(tmp_path):
    [even] = report("edit", DATA / "egg.json", tmp_path / "a.json", "--arc-length")
    speeds = np.linalg.norm(points_at(tmp_path / "a.json", range(6), "--derivative", 1), axis=1)
    assert speeds == pytest.approx(even["length"] / (2 * pi), rel=1e-4)
    ripple = trig_curve("fourier", cos=[[0, 0], [9, 0], [0, 0], [0.01, 0]], sin=[[0, 0], [0, 5]])
    [low] = report("edit", write_model(tmp_path / "b.json", ripple), tmp_path / "a.json", "--reduce", 0.02)
    assert low["degree"] == 1
    assert 0 < low["deviation"] <= 0.0101


@pytest.mark.parametrize(
    ("status", "arguments", "words"),
    [
        (1, [*ELLIPSE, "--offset", -0.6], "0.5"),
        (1, ["--formula", "t, sin(t)"], "periodic"),
        (1, ["--formula", "sin(2*t), sin(t)", "--face"], "meets itself"),
        (1, [*ELLIPSE, "--profile", "missing.json"], "--profile: missing.json"),
        (1, [DATA / "cam-lift.csv"], "--polar"),
        (1, [DATA / "cam-lift.csv", "--polar"], "--base"),
        (1, [DATA / "egg.json"], "use convert"),
        (1, [*GASKET, "--object", "lid"], '"rim", "bore"'),
        (1, [*GASKET, "--columns", "x,w"], 'no column "w"'),
        (1, [*GASKET, "--units", "in"], "its own unit"),
        (1, [*GASKET, "--tol", 0], "positive"),
        (2, [], "IN and OUT"),
        (2, [*ELLIPSE, "--polar"], "--polar is for tables"),
        (2, [DATA / "gasket.csv", *ELLIPSE], "not both"),
        (2, [*GASKET, "--degree", 3, "--tol", 1], "excludes"),
        (2, [*GASKET, "--base", 3], "--polar"),
        (2, [*ELLIPSE, "--face", "--tube", 1], "only one"),
        (2, [*ELLIPSE, "--bar", 40], "WxH"),
        (2, [*ELLIPSE, "--bar", "4x2cm"], "each side"),
    ],
)
def test_a_refusal_names_the_cause_and_keeps_the_output(status, arguments, words, tmp_path):
    output = tmp_path / "a.step"
    output.write_text("old")
    assert words in complaint(status, "fit", *arguments, output)
    assert output.read_text() == "old"


def test_convert_points_to_fit(tmp_path):
    assert "use fit" in complaint(1, "convert", DATA / "airfoil.dat", tmp_path / "a.step")


def test_warnings_of_the_table_reach_the_report(tmp_path):
    result = run("fit", DATA / "gasket.csv", tmp_path / "a.json", "--json")
    [warning] = json.loads(result.stdout)["warnings"]
    assert "gasket.csv: column 1" in warning
    assert warning in result.stderr


def test_a_terminal_shows_progress_and_is_wiped(tmp_path):
    screen, terminal = pty.openpty()
    words = [PROGRAM, "fit", "/dev/stdin", tmp_path / "a.json"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL}
    rows = "".join(f"{cos(i / 4)},{sin(i / 4)}\n" for i in range(25)).encode()
    # The work lasts until the table is sent, which waits for the progress to show.
    with (
        subprocess.Popen(words, stderr=terminal, **pipes) as shown,
        subprocess.Popen(words, stderr=subprocess.PIPE, **pipes) as piped,
    ):
        text = b""
        while text.count(b"\r") < 3 and select.select([screen], [], [], 60)[0]:
            text += os.read(screen, 1000)
        assert piped.communicate(rows)[1] == b""
        shown.communicate(rows)
    while select.select([screen], [], [], 0.1)[0]:
        text += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert shown.returncode == 0
    assert text.startswith(b"\repicycle: reading, ")
    assert text.endswith(b" " * 20 + b"\r")


@pytest.mark.parametrize(
    ("output", "options"), [("a.json", ["--scale", 10]), ("a.stl", []), ("a.stl", ["--scale", 0.1])]
)
def test_an_offered_tolerance_works_though_the_fit_gets_a_share(tmp_path, output, options):
    spike = ["--formula", "30*cos(t), 20*sin(t) + 5*abs(sin(t - 1))^0.3"]
    words = ["fit", *spike, tmp_path / output, *options, *(["--face"] if output == "a.stl" else [])]
    offered = float(re.search(r"(\S+)( mm)? or more", complaint(1, *words, "--tol", 1e-5))[1])
    [fitted] = report(*words, "--tol", offered)
    assert 0 < fitted["deviation"] <= offered


def test_one_narrow_tooth_does_not_crowd_the_whole_mesh(tmp_path):
    radius = "(20 + 2*exp(-((t - 1)/0.004)^2))"
    formula = f"{radius}*cos(t), {radius}*sin(t)"
    [fitted] = report("fit", "--formula", formula, tmp_path / "a.stl", "--extrude", 3, "--tol", 0.01)
    corners = triangles_in(tmp_path / "a.stl")
    assert len(corners) < 1500
    sides = {(tuple(each[k]), tuple(each[k - 1])) for each in corners for k in range(3)}
    assert len(sides) == 3 * len(corners)
    assert sides == {(b, a) for a, b in sides}

    wall = corners[np.ptp(corners[:, :, 2], axis=1) > 0]
    start = wall[:, 0, :2] @ [1, 1j]
    chord = (wall[:, 1:, :2] @ [1, 1j]) - start[:, None]
    chord = chord[np.arange(len(chord)), np.abs(chord).argmax(axis=1)]
    t = np.r_[np.linspace(0, 2 * np.pi, 3000), np.linspace(0.98, 1.02, 1000)]
    away = ((20 + 2 * np.exp(-(((t - 1) / 0.004) ** 2))) * np.exp(1j * t))[:, None] - start
    gap = np.abs(away - np.clip((away / chord).real, 0, 1) * chord).min(axis=1).max()
    assert gap <= fitted["deviation"] <= 0.01


def test_an_abrupt_radius_is_refused_with_its_place_and_a_tolerance_that_works(tmp_path):
    spike = [(90.0001, 10.00001), (90.0002, 10.01), (90.0003, 10.00001), (90.0004, 10)]
    np.savetxt(tmp_path / "a.csv", sorted([(angle, 10) for angle in range(360)] + spike), delimiter=",")
    words = ["fit", tmp_path / "a.csv", tmp_path / "a.json", "--polar"]
    line = complaint(1, *words, "--tol", 1e-4)
    assert "too abruptly near 90.000" in line
    offered = float(re.search(r"(\S+) or more", line)[1])
    [fitted] = report(*words, "--tol", offered)
    assert fitted["deviation"] <= offered <= 0.02
