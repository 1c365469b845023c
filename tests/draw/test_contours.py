"""Contours and cams that are typed in DRAW."""

import math
import re

import pytest

from draw_batch import attempt, numbers, results

TAB = """epi_contour c {
  {line {0 0}} {arc {0.6cm 0} pi} {spline 2 {0 0 0 1 1 1} {{6 4} {3 7} {0 4}}} {line {0 4}}
}"""
AREA = 30 + 2 * math.pi


def test_a_contour_is_measured_built_and_offset(tmp_path):
    _, kind, area, corners, point, verdict, volume, grown = results(
        tmp_path,
        TAB,
        "whatis c",
        "dict get [epi_info c] area",
        "dict get [epi_info c] corners",
        "epi_eval c 1.5",
        "epi_build s c -extrude 2; checkshape s",
        "lindex [vprops s 1e-9] 2",
        "epi_contour q {{line {0 0}} {line {4 0}} {line {0 3}}}\n"
        "epi_offset q q 1; dict get [epi_info q] area",
    )
    assert ("contour" in kind, corners, "seems to be valid" in verdict) == (True, "3", True)
    assert numbers(f"{area} {point} {grown}") == pytest.approx([AREA, 8, 2, 0, 18 + math.pi])
    assert float(volume) == pytest.approx(2 * AREA, rel=1e-5)


def test_its_data_make_it_again_and_it_is_saved(tmp_path):
    *_, first, again, restored = results(
        tmp_path,
        f"{TAB}; epi_edit c c -transform {{{{2 0 0}} {{0 1 0}} {{0 1 1}}}} -translate {{1 2 3}} -name tab",
        "set d [epi_data c]; save c tab.draw",
        "epi_eval c {0.5 1.5 2.5}",
        "epi_contour c [dict get $d pieces] -origin [dict get $d origin] -normal [dict get $d normal]\n"
        "epi_eval c {0.5 1.5 2.5}",
        "restore tab.draw r; epi_eval r {0.5 1.5 2.5}",
    )
    assert numbers(again) == pytest.approx(numbers(first), abs=1e-12)
    assert numbers(restored) == pytest.approx(numbers(first), abs=1e-12)


def test_lists_of_points_and_of_lifts(tmp_path):
    lifts = " ".join(f"{{{a} {1.5 - 1.5 * math.cos(math.radians(2 * a))}}}" for a in range(0, 360, 10))
    square = "{{0 0} {1 0} {2 0} {2 1} {2 2} {1 2} {0 2} {0 1}}"
    given, commas, cam, radius = results(
        tmp_path,
        f"epi_fit c {square} -tol 0.01 -corners {{0 2 4 6}}; dict get [epi_info c] area",
        f"epi_fit c {square} -tol 0.01 --corners 0,2,4,6; dict get [epi_info c] area",
        f"epi_fit c {{{lifts}}} -polar -base 20 -follower flat -tol 1e-6; dict get [epi_info c] area",
        "copy c d; dict get [epi_info d] least_radius_of_curvature",
    )
    assert numbers(f"{given} {commas} {cam}") == pytest.approx([4, 4, math.pi * (21.5**2 - 3 * 1.5**2 / 2)])
    assert float(radius) == pytest.approx(17, rel=1e-4)


def test_refusals_name_the_place(tmp_path):
    causes = {
        "epi_contour c {{line {0 0}} {curve {1 0}}}": r"pieces\[1\]: write \{line START\}",
        "epi_contour c {{line {0 0}} {}}": r"pieces\[1\]: write",
        "epi_contour c {{line {0 x}} {arc {1 0} 1}}": r"pieces\[0\]: start\[1\]",
        "epi_contour c {{line {0 0}} {arc {1 0} 180}}": "piece 1: .*radians",
        "epi_contour c {}": "piece",
        "epi_fit c {{0 0} {1 0} {0 1}} -corners some": "-corners: .*auto, none",
        "epi_fit c {{0 1} {90 1} {200 1}} -follower flat": "-follower needs -polar",
        "epi_fit c {{0 1} {90 1} {200 1}} -polar -corners auto": "only one of -corners and -polar",
        f"{TAB}; epi_edit c c -move 0 {{1 1}}": "--smooth",
    }
    for (script, cause), outcome in zip(causes.items(), attempt(tmp_path, list(causes)), strict=True):
        assert outcome.failed, script
        assert re.search(cause, outcome.text), outcome.text
