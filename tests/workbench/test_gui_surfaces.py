"""Lofts, p-spline surfaces and machines in FreeCAD's real window."""

from math import pi

import numpy as np
import pytest

from command import DATA
from hand import look_at, until


def test_a_p_spline_surface_s_point_is_dragged_along_its_ray(window, hand):
    hand.command("Epicycle_PSplineSurface")
    hand.see_all()
    window.look("Isometric")
    window.execute("editor().framing.show_all(enlarge=True)")
    hand.see_all()
    first, volume = window.state(), window.value("feature().Shape.Volume")
    k = 4 * 3 + 3
    point = np.array(first["points"][k])
    target = point * [1.25, 1.25, 1]
    hand.hold(window.pixel_of(point.tolist()), window.pixel_of(target.tolist()))
    until(lambda: np.linalg.norm(window.value(f"editor()._picture.handles[{k}].tolist()") - target) < 0.7)
    look_at(window, "p-spline-surface-drag")
    hand.release()

    moved = window.state()
    steps = np.array(moved["points"]) - first["points"]
    assert moved["steps"] == ["Move point", *first["steps"]]
    assert moved["points"][k] == pytest.approx(target, abs=0.7)
    assert np.cross(steps[k], point * [1, 1, 0]) == pytest.approx([0, 0, 0], abs=1e-9)
    assert not np.delete(steps, k, axis=0).any()
    assert window.value("feature().Shape.isValid() and feature().Shape.Volume") > volume
    hand.press("elevate")
    assert window.value("(feature().DegreeS, feature().DegreeT)") == [8, 4]


def test_a_ring_is_lofted_turned_into_a_surface_and_given_a_wall(window, hand):
    def accept():
        hand.do("key", "Return")
        until(lambda: window.value("not QtGui.QApplication.activeModalWidget()"))

    labels = window.value("[item.Label for item in surfaces.ring_sections(document)]")
    window.execute("document.recompute()")
    window.select(*labels[::-1])
    window.run_soon("Epicycle_Loft")
    until(window.dialog)
    window.tick("Ring")
    accept()
    assert window.value("[item.Label for item in document.Loft.Curves]") == labels[::-1]
    assert window.value("document.Loft.Shape.Volume") == pytest.approx(960 * pi**2, rel=2e-6)

    window.select("Loft")
    window.run_soon("Epicycle_RingLoft")
    until(window.dialog)
    accept()
    window.execute("document.Loft.Visibility = False")
    window.select("RingLoft")
    window.run_soon("Epicycle_Wall")
    until(window.dialog)
    window.fill_in("SectorTo", "270")
    accept()
    window.look("Isometric")
    assert window.value("document.Wall.Shape.Volume") == pytest.approx(0.75 * 540 * pi**2, rel=2e-6)


def test_a_machine_is_built_from_its_file(window, hand):
    hand.command("Epicycle_Machine")
    hand.choose_file(DATA / "machine.toml")
    until(lambda: "machine.toml" in (window.dialog() or ""))
    hand.answer("1")
    until(lambda: window.value("not QtGui.QApplication.activeModalWidget()"))
    window.look("Isometric")
    assert window.value("len(document.Machine.Group)") == 52
    colour = window.value("document.getObjectsByLabel('blanket')[0].ViewObject.ShapeColor[:3]")
    assert colour == pytest.approx([0xF0 / 255, 0xC2 / 255, 0x4B / 255], abs=1e-2)
