"""P-spline surfaces of the first format keep their meaning in every release. Never edit their file.

The points, in millimetres, were worked out from the manual's definitions, without Epicycle.
"""

import json
from math import cos, pi, sin, sqrt
from pathlib import Path

import numpy as np
import pytest

from command import report, succeed

FILE = Path(__file__).with_name("format-1-p-spline-surfaces.json")


def octant(s, t):
    low, high = sqrt(2) * sin(pi / 4 - t), sqrt(2) * sin(t)
    radii = 10 * np.array([[1, 2, 3], [4, 5, 6]])
    r = 1 / ([cos(s), sin(s)] @ (1 / radii) @ [low**2, 2 * low * high, high**2])
    return [r * cos(2 * t) * cos(s), r * cos(2 * t) * sin(s), r * sin(2 * t)]


# At the knot 0 the radii 2 and 3 each count 1/√2, and at the next knot the radii 3 and 0.
POINTS = {
    ("octant", 0.3, 0.2): octant(0.3, 0.2),
    ("octant", 1.2, 0.7): octant(1.2, 0.7),
    ("placed", 0, 10): [20, 20, 30 + sqrt(2) / (1 / 40 + 1 / 50)],
    ("placed", pi / 4, 20): [30, 20 - 2 * sqrt(2) / (1 / 50 + 1 / 10 + 2 / 20), 30],
}


@pytest.mark.parametrize(("name", "s", "t"), POINTS)
def test_every_surface_has_its_points(name, s, t):
    point = succeed("eval", FILE, "--object", name, "--at", f"{s}:{t}").split(",")
    np.testing.assert_allclose(np.array(point, float), POINTS[name, s, t], atol=1e-12)


def test_the_command_keeps_them_whole(tmp_path):
    assert report("convert", FILE, tmp_path / "copy.json") == report(
        "convert", tmp_path / "copy.json", tmp_path / "again.json"
    )
    assert (tmp_path / "copy.json").read_bytes() == (tmp_path / "again.json").read_bytes()
    _, placed = json.loads((tmp_path / "copy.json").read_text("utf-8"))["objects"]
    assert (placed["knots"][1], placed["radii"][3], placed["closed"]) == ([10, 10, 30, 30], [50, 20], True)
