"""Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke.

These tests use nothing from the rest of tests/, which is free to change.
"""

import importlib
import os
import sys
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def root():
    return Path(__file__).absolute().parents[2]


@pytest.fixture(scope="session")
def build(root):
    return Path(os.environ.get("EPICYCLE_BUILD", root / "build")).resolve()


@pytest.fixture(scope="session")
def epicycle(build):
    sys.path.insert(0, str(build / "python"))
    return importlib.import_module("epicycle")


@pytest.fixture
def folder(root, tmp_path):
    """A working folder with data/ and a few inputs whose measures are known."""
    (tmp_path / "data").symlink_to(root / "data")

    def circles(*entries):
        objects = ", ".join(
            f'{{"name": "{name}", "type": "trig-curve", "basis": "fourier",'
            f' "cos": [[{x}, 0], [{radius}, 0]], "sin": [[0, 0], [0, {radius}]]}}'
            for name, x, radius in entries
        )
        return f'{{"epicycle": 1, "objects": [{objects}]}}'

    files = {
        "circle.json": circles(("circle", 10, 2)),
        "profile.json": circles(("profile", 0, 0.5)),
        "two.json": circles(("outer", 0, 3), ("inner", 0, 1)),
        "arc.json": '{"epicycle": 1, "objects": [{"type": "rational-curve", "basis": "bezier",'
        ' "points": [[1, 0], [1, 1], [0, 1]], "weights": [1, 1, 2]}]}',
        "line.json": '{"epicycle": 1, "objects": [{"type": "p-spline", "degree": 1, "radii": [1, 1],'
        ' "knots": [0, 0, 1.5707963267948966, 1.5707963267948966]}]}',
        "lift.csv": "angle,lift\n" + "".join(f"{angle},2\n" for angle in range(0, 360, 30)),
        "half.csv": "angle,radius\n" + "".join(f"{angle},2\n" for angle in range(0, 180, 30)),
    }
    # Twelve points of the circle of radius 2 about (10, 0).
    points = [10 + 2 * 1j ** (k / 3) for k in range(12)]
    files["points.csv"] = "x,y\n" + "".join(f"{p.real:.12f},{p.imag:.12f}\n" for p in points)
    files["comma.csv"] = files["points.csv"].replace(",", ";").replace(".", ",")
    files["parts.csv"] = "part,a,b\n" + "".join(
        f"{name},{k * p.real:.12f},{k * p.imag:.12f}\n" for name, k in (("p", 1), ("q", 3)) for p in points
    )
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path
