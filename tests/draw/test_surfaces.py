"""Rings, sectors and p-spline surfaces as DRAW's variables and shapes."""

from math import pi

import pytest

from draw_batch import attempt, results

DRUM = "set r [expr sqrt(8)]; epi_psurface d cylindrical {2 1} {{0 pi/4 pi/2 3*pi/4} {0 0 5 0.5cm}} "
DRUM += "[lrepeat 4 [list $r $r]] -closed -centre {0 0 1}"
RIBS = "epi_classic t torus 30 4; foreach k {0 1 2 3 4} {epi_isocurve r$k t u $k*2*pi/5}"


def volume(build):
    """By DRAW's own integration, of a shape that it finds valid."""
    check = 'if {![string match "*seems to be valid*" [checkshape s]]} {error invalid}'
    return f"epi_build s {build}; {check}; regexp {{Mass : +(\\S+)}} [vprops s 1e-9] all mass; set mass"


def test_a_p_spline_surface_is_made_again_from_its_data_and_saved(tmp_path):
    again = "set e [epi_data d]; epi_psurface again {*}[lmap k {basis degree knots radii} {dict get $e $k}] "
    again += "-closed -centre [dict get $e centre]; epi_edit again again -name d; epi_data again"
    restored = "save d d.draw; unset d; restore d.draw d; epi_data d"
    _, data, *copies, solid = results(tmp_path, DRUM, "epi_data d", again, restored, volume("d"))
    assert copies == [data, data]
    assert float(solid) == pytest.approx(20 * pi, rel=1e-5)


def test_rings_offsets_and_sectors(tmp_path):
    scripts = [
        "epi_ring ring r0 r1 r2 r3 r4; " + volume("ring"),
        volume("r0 r1 r2 r3 r4 -loft -ring -sector -45 45"),
        "epi_offset wide t 1; " + volume("wide"),
        volume("t -wall -1 -sector 0 180"),
    ]
    found = [float(text) / (60 * pi**2) for text in results(tmp_path, RIBS, *scripts)[1:]]
    assert found == pytest.approx([16, 4, 25, 3.5], rel=1e-5)


def test_a_table_of_radii(tmp_path):
    fit = "epi_fitfile c $data/cam-3d.csv -polar -cylindrical -p-spline {4 3}; dict get [epi_info c] degree"
    assert results(tmp_path, fit) == ["4 3"]


def test_refusals(tmp_path):
    cases = {
        "epi_build s r0 -twist 9": "-twist needs -extrude, -bar or -profile",
        "epi_build s r0 -extrude 9 -twist 9 -axis {0 0} {0 0 1}": "along its normal (0, 1, 0)",
        "epi_build s r0 -revolve 90 -axis {0 1}": "DIRECTION is missing",
        "epi_write a.json t -sector 0 90": "cannot hold a sector",
        "epi_build s t -wall absent.csv": "no file",
        "epi_edit e t -scale 2 -tol 1": "-tol needs -displace",
        "epi_psurface e spherical {2 2} {0 1 2} {{1}}": "two lists",
        "epi_fitfile c $data/cam-3d.csv -cylindrical": "-cylindrical needs -polar",
    }
    for outcome, text in zip(attempt(tmp_path, [RIBS, *cases])[1:], cases.values(), strict=True):
        assert outcome.failed
        assert text in outcome.text
