"""Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke."""

import json
import subprocess

import pytest

PATHS = """
airfoil.dat badge.json badge.tcl blossom.json cam-lift.csv cam.json cam.tcl coils.dat
cycloidal-disc-bored.json cycloidal-disc.json egg.json gallery.tcl gasket.csv heart.json
input.stellarator p-spline-cam.json p-spline-ellipse.json p-spline-figure-1.json p-spline-figure-2.json
periodic-example-1-bezier.json periodic-example-1-inserted.json periodic-example-1.json
rational-example-1.json rational-example-2.json rational-example-3.json rational-example-4.json
rational-example-5.json rational-example-6.json rational-quarter-circle.json rational-semicircle.json
sphere.json star.json torus.json trefoil.json twisted-ring.json
"""


@pytest.mark.parametrize("name", PATHS.split())
def test_path(root, build, name, tmp_path):
    path = root / "data" / name
    assert path.stat().st_size > 0
    if path.suffix == ".json" or name in ("coils.dat", "input.stellarator"):
        subprocess.run([build / "bin" / "epicycle", "convert", path, tmp_path / "a.json"], check=True)
        assert json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))["objects"]
