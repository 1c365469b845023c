"""What `fit` makes of the tables with flats and trailing edges, and what it says."""

import json
import re
from math import gamma, pi, sqrt

import pytest

from command import ROOT, succeed

CASES = ROOT / "tests" / "cases"
SUPERELLIPSE = "30*sign(cos(t))*abs(cos(t))^0.5, 20*sign(sin(t))*abs(sin(t))^0.5"


def fitted(tmp_path, *arguments):
    result = json.loads(succeed("fit", *arguments, tmp_path / "out.json", "--json"))
    [entry] = result["objects"]
    return entry, result["warnings"]


def test_a_flat_is_announced_with_the_lines_of_its_gap(tmp_path):
    entry, (choice, gap) = fitted(tmp_path, CASES / "d-shaft.csv", "--tol", 0.01)
    assert (entry["type"], entry["corners"]) == ("contour", 2)
    assert entry["length"] == pytest.approx(15 * pi + sqrt(200), rel=1e-5)
    assert "a contour with 2 corners" in choice
    assert "from line 29 to line 2 is taken as straight" in gap


@pytest.mark.parametrize(
    "options",
    [["--interpolate"], ["--degree", 1], ["--corners", "none"], ["--basis", "bezier"], ["--elevate", 1]],
)
def test_a_smooth_fit_says_how_far_it_bulges(tmp_path, options):
    entry, [warning] = fitted(tmp_path, CASES / "d-shaft.csv", *options)
    assert entry["type"] == "trig-curve"
    bulge = float(re.search(r"bulges by (\S+) mm across .* from line 29 to line 2", warning)[1])
    assert bulge == pytest.approx(entry["box"]["high"][0] - sqrt(50), rel=0.01)
    assert bulge > 1


def test_given_corners_count_points_from_0(tmp_path):
    entry, _ = fitted(tmp_path, CASES / "half-disc.csv", "--corners", "0,18")
    assert (entry["corners"], entry["area"]) == (2, pytest.approx(50 * pi, rel=1e-5))


@pytest.mark.parametrize("options", [[], ["--tol", 0.01]])
def test_a_superellipse_takes_a_low_degree_and_says_that_its_parameter_changes(tmp_path, options):
    entry, [warning] = fitted(tmp_path, *options, "--formula", SUPERELLIPSE)
    assert entry["degree"] < 100
    assert entry["area"] == pytest.approx(2400 * gamma(1.25) ** 2 / gamma(1.5), rel=1e-5 if options else 1e-8)
    assert "a parameter of its own" in warning
