"""Contours of the first format keep their meaning in every release. Never edit their file; add another.

The points, in millimetres, were worked out from the manual's definitions, without Epicycle.
"""

from math import pi, sqrt
from pathlib import Path

import numpy as np
import pytest

from command import report
from package import epicycle as ep

FILE = Path(__file__).with_name("format-1-contours.json")
POINTS = {
    "flat": {0.25: [10, 0, 0], 1.5: [50, 10, 0], 2.5: [20, 25, 0], 3.5: [10 * sqrt(2) - 10, 10, 0]},
    "placed": {0.5: [10, 26, 38], 1.5: [10, 20, 35], 2.25: [10, 22.5, 30]},
}


def test_every_contour_has_its_points():
    contours = ep.read(FILE)
    assert [contour.name for contour in contours] == list(POINTS)
    for contour in contours:
        expected = POINTS[contour.name]
        np.testing.assert_allclose(contour.evaluate(list(expected)), list(expected.values()), atol=1e-12)


def test_the_command_keeps_them_whole(tmp_path):
    _, placed = report("convert", FILE, tmp_path / "copy.json")
    assert (placed["area"], placed["corners"]) == (pytest.approx(25 * pi), 3)
    assert ep.read(tmp_path / "copy.json") == ep.read(FILE)
