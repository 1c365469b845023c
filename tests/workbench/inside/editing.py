"""Inside freecadcmd: the edits by numbers, against the command's own. See headless.py."""

import subprocess
from pathlib import Path

import epicycle
from FreeCAD import Placement, Rotation, Vector
from freecad.epicycle_workbench import _editing, _properties, features
from freecad.epicycle_workbench._edits import EDITS
from headless import ROOT, added
from pytest import approx  # noqa: PT013

PROGRAM = Path(epicycle.__file__).with_name("bin") / "epicycle"
CASES = [
    ("Move", "egg", {"Index": 1, "Target": (-20, 30, 0)}, "--move=1:-20,30"),
    ("Through", "egg", {"Parameter": 1.0, "Target": (-20, 30, 0)}, "--through=1:-20,30"),
    ("Weight", "egg", {"Index": 1, "Weight": 1.5}, "--weight=1:1.5"),
    ("Slide", "egg", {"Index": 1, "Parameter": 1.1}, "--basis=barycentric --slide=1:1.1"),
    ("Insert", "egg", {"Parameter": 0.6, "SecondParameter": 1.9}, "--basis=barycentric --insert=0.6,1.9"),
    ("Insert", "rational-semicircle", {"Parameter": 0.3}, "--basis=barycentric --insert=0.3"),
    (
        "Insert",
        "rational-semicircle",
        {"Parameter": 0.3, "SecondParameter": 0.7},
        "--basis=barycentric --insert=0.3,0.7",
    ),
    ("Nodes", "egg", {"Nodes": [0, 1, 2, 4, 5]}, "--nodes=0,1,2,4,5"),
    ("Reverse", "egg", {}, "--reverse"),
    ("Reverse", "torus", {}, "--reverse"),
    ("Shift", "egg", {"Phase": 0.4}, "--shift=0.4"),
    ("Shift", "torus", {"Phase": 0.4, "PhaseV": 0.9}, "--shift=0.4,0.9"),
    ("Matrix", "egg", {"RowX": (2, 1, 0)}, "--transform=2,1,0:0,1,0:0,0,1"),
    ("Elevate", "torus", {"Elevation": 1, "ElevationV": 2}, "--elevate=1,2"),
    ("Elevate", "p-spline-cam", {"Elevation": 2}, "--elevate=2"),
    ("Reduce", "heart", {"Tolerance": 5.0}, "--reduce=5"),
    ("ArcLength", "p-spline-ellipse", {}, "--arc-length"),
    ("Smooth", "d-shaft", {"Tolerance": 0.1}, "--smooth=0.1"),
    ("StandardForm", "rational-quarter-circle", {}, "--standard-form"),
    ("Reparametrise", "rational-quarter-circle", {"Lambda": 0.3}, "--reparametrise=0.3"),
    ("Radius", "p-spline-cam", {"Index": 1, "Radius": 27.0}, "--radius=1:27"),
    ("InsertKnot", "p-spline-cam", {"Parameter": 0.65}, "--insert-knot=0.65"),
    ("Elevate", "p-spline-cam-3d", {"Elevation": 2}, "--elevate=2,1"),
    ("SurfaceKnot", "p-spline-cam-3d", {"Along": "t", "Parameter": 3.0}, "--surface-knot=t:3"),
    ("SurfaceRadius", "p-spline-cam-3d", {"Row": 2, "Column": 1, "Radius": 30.0}, "--surface-radius=2:1:30"),
    ("Split", "p-spline-cam", {"Parameter": 0.65}, "--split=0.65"),
]


def apply(feature, name, values):
    _editing.apply(feature, EDITS[name], _properties.with_defaults(EDITS[name].parameters, values))


def check_each_edit_gives_what_the_command_gives_as_one_undo_step(document, folder):
    assert {name for name, *_ in CASES} | {"RemoveKnot", "Displace"} == set(EDITS)
    for name, model, values, words in CASES:
        path, count = ROOT / f"data/{model}.json", len(document.Objects)
        subprocess.run(
            [PROGRAM, "edit", path, folder / "out.json", *words.split()], check=True, capture_output=True
        )
        feature = added(document, *epicycle.read(path))
        feature.Placement = Placement(Vector(1, 2, 3), Rotation(10, 20, 30))
        before = features.geometry_of(feature)
        assert isinstance(before, EDITS[name].forms)
        apply(feature, name, values)
        for item, expected in zip(document.Objects[count:], epicycle.read(folder / "out.json"), strict=True):
            result = features.geometry_of(item)
            assert (type(result), item.Label, item.isValid()) == (type(expected), expected.name, True), name
            assert result.points == approx(expected.points, abs=1e-9), name
            assert result.bounding_box().high == approx(expected.bounding_box().high, abs=1e-9), name
            assert item.Placement.toMatrix() == feature.Placement.toMatrix()
        document.undo()
        assert (features.geometry_of(feature), len(document.Objects)) == (before, count + 1), name
        document.undo()


def check_a_knot_that_was_inserted_can_be_removed(document, _):
    [cam] = epicycle.read(ROOT / "data/p-spline-cam.json")
    feature = added(document, cam.with_knot(0.65))
    apply(feature, "RemoveKnot", {"Parameter": 0.65})
    assert feature.Radii == approx(list(cam.radii))


def check_a_surface_is_displaced_by_a_table(document, folder):
    (folder / "table.csv").write_text("1,1\n2,2\n", encoding="ascii")
    feature = added(document, epicycle.torus(30, 10))
    apply(feature, "Displace", {"File": str(folder / "table.csv"), "Periods": 2, "Tolerance": 1e-3})
    moved = features.geometry_of(feature)
    assert abs(moved.sample(4, 1)[:, 0, :2]).sum(axis=1) == approx([41, 42, 41, 42], abs=2e-3)
