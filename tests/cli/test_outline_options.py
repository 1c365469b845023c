"""The command's words for corners, cams and drawings, and its tools on a contour."""

import math

import pytest

from command import DATA, ROOT, complaint, report, succeed

SHAFT, LIFT = ROOT / "tests/cases/d-shaft.csv", DATA / "cam-lift.csv"
POLAR = ["--polar", "--base", 25]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([SHAFT, "--corners", "some"], "give auto, none, or the indices"),
        ([SHAFT, "--corners", "1,,2"], "not a whole number"),
        ([SHAFT, "--corners", "1.5"], "not a whole number"),
        ([SHAFT, "--cycle", 720], "--polar"),
        ([SHAFT, "--follower", "flat"], "--polar"),
        ([LIFT, *POLAR, "--corners", "auto"], "excludes"),
        ([LIFT, *POLAR, "--follower", "roller"], "roller:5"),
        ([LIFT, *POLAR, "--follower", "flat:5"], "no follower"),
        ([LIFT, *POLAR, "--follower", "roller:wide"], "wide"),
        ([LIFT, *POLAR, "--cycle", "twice"], "not a number"),
        (["--formula", "cos(t), sin(t)", "--corners", "auto"], "--corners is for tables"),
    ],
)
def test_wrong_usage(tmp_path, words, cause):
    assert cause in complaint(2, "fit", *words, tmp_path / "out.json")


def test_the_words_take_any_letter_case(tmp_path):
    for table, words in (SHAFT, ["--corners", "auto"]), (LIFT, [*POLAR, "--follower", "roller:5"]):
        out = tmp_path / "out.json"
        assert report("fit", table, out, *words[:-1], words[-1].upper()) == report("fit", table, out, *words)


def test_a_cam_s_figures_follow_a_scale(tmp_path):
    words = ["fit", LIFT, tmp_path / "out.json", *POLAR, "--follower", "roller:5"]
    [plain], [double] = report(*words), report(*words, "--scale", 2)
    assert double["pressure_angle"] == plain["pressure_angle"] > 0
    assert double["least_radius_of_curvature"] == 2 * plain["least_radius_of_curvature"] > 0


@pytest.mark.parametrize("words", [["out.dxf"], ["out.svg", "--to-scale"]])
def test_one_tolerance_covers_the_fit_and_the_drawing(tmp_path, words):
    formula = "(20 + 2*exp(cos(3*t)))*cos(t), (20 + 2*exp(cos(3*t)))*sin(t)"
    [entry] = report("fit", "--formula", formula, *words, "--tol", 0.02, cwd=tmp_path)
    assert 0 < entry["deviation"] <= 0.02
    at = ",".join(str(k / 8) for k in range(8 * entry["segments"]))
    for line in succeed("eval", words[0], "--at", at, cwd=tmp_path).splitlines():
        x, y, _ = map(float, line.split(","))
        angle = math.atan2(y, x)
        radius = 20 + 2 * math.exp(math.cos(3 * angle))
        slope = 3 * (radius - 20) * math.sin(3 * angle) / radius
        assert words[0] == "out.svg" or abs(math.hypot(x, y) - radius) / math.hypot(1, slope) <= 0.02


@pytest.mark.parametrize("tool", ["--move 0:1,1", "--elevate 2", "--arc-length", "--reduce 1", "--split 1"])
def test_a_tool_that_does_not_suit_a_contour_names_one_that_does(tmp_path, tool):
    assert "--smooth" in complaint(1, "edit", DATA / "d-shaft.json", tmp_path / "out.json", *tool.split())


def test_a_smoothed_contour_takes_the_other_tools(tmp_path):
    [drawn] = report("info", DATA / "d-shaft.json")
    [smooth] = report("edit", DATA / "d-shaft.json", tmp_path / "out.json", "--smooth", 0.05, "--elevate", 2)
    assert (smooth["type"], smooth["deviation"] <= 0.05) == ("trig-curve", True)
    assert smooth["area"] == pytest.approx(drawn["area"], abs=0.05 * drawn["length"])
    assert "for a contour" in complaint(1, "edit", DATA / "egg.json", tmp_path / "out.json", "--smooth", 1)


def test_a_reversed_contour_runs_back(tmp_path):
    succeed("edit", DATA / "d-shaft.json", tmp_path / "back.json", "--reverse")
    back, forth = (
        succeed("eval", tmp_path / "back.json", "--at", 0.25),
        succeed("eval", DATA / "d-shaft.json", "--at", -0.25),
    )
    assert [*map(float, back.split(","))] == pytest.approx([*map(float, forth.split(","))], abs=1e-12)
