"""Solids of one file that overlap."""

import re

import numpy as np
import pytest

from command import DATA, ROOT, run, sample

TWO_COILS = ROOT / "tests" / "cases" / "two-coils.dat"


def complaints(*arguments):
    result = run("convert", *arguments)
    assert result.returncode == 0, result.stderr
    return result.stderr.splitlines()


def test_two_coils_that_overlap_are_named_with_a_point_inside_both(tmp_path):
    [line] = complaints(TWO_COILS, tmp_path / "o.step", "--tube", 20)
    match = re.search(r"the solids of object .* and object .* overlap at \((.*)\)$", line)
    assert match, line
    x, y, z = map(float, match[1].split(","))
    # They are circles of radius 500, and 30 apart. The message has six digits.
    for height in (0, 30):
        assert np.hypot(np.hypot(x, y) - 500, z - height) < 20.001


@pytest.mark.parametrize(("radius", "count"), [(14.99, 0), (15, 0), (15.01, 1)])
def test_coils_may_touch(tmp_path, radius, count):
    assert len(complaints(TWO_COILS, tmp_path / "o.brep", "--tube", radius)) == count


def test_interleaved_coils_get_no_warning(tmp_path):
    assert not complaints(DATA / "coils.dat", tmp_path / "o.brep", "--tube", 20)


def test_real_interleaved_coils_get_no_warning(tmp_path):
    assert not complaints(sample("coils/W7-X.dat"), tmp_path / "o.brep", "--tube", 100, "--tol", 0.1)
