"""Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke."""

import json
import os
import subprocess
import sys
from math import pi
from pathlib import Path

import pytest

COMMANDS = (
    "TrigCurve RationalCurve PSpline CyclicSurface FromFormula FromSelection FromTable FromFile Edit Export"
)
COMMON = {"FormatVersion": "Integer", "Tolerance": "Precision", "NurbsDegree": "Integer", "Exact": "Bool"}
WEIGHTED = {"Basis": "Enumeration", "Points": "VectorList", "Weights": "FloatList"}
CURVE = WEIGHTED | {"Nodes": "FloatList", "MakeFace": "Bool"}
# By the class in `features` that saved documents name.
PROPERTIES = {
    "TrigCurve": CURVE | {"Tangents": "VectorList", "Spare": "Integer"},
    "RationalCurve": CURVE,
    "PSpline": {"Degree": "Integer", "Closed": "Bool", "Knots": "FloatList", "Radii": "FloatList"}
    | {"Centre": "Vector", "XAxis": "Vector", "Normal": "Vector", "MakeFace": "Bool"},
    "CyclicSurface": WEIGHTED
    | {"CountU": "Integer", "CountV": "Integer", "NodesU": "FloatList", "NodesV": "FloatList"},
}

SCRIPT = """
import epicycle, FreeCAD
from freecad.epicycle_workbench import features

document = FreeCAD.newDocument()
arc = epicycle.RationalCurve.from_bezier([(0, 0), (1, 1)])
for form in (epicycle.circle(1), arc, epicycle.focal_conic(1, 0), epicycle.torus(3, 1)):
    made, name = features.create(geometry=form, document=document), type(form).__name__
    assert isinstance(made.Proxy, getattr(features, name)) and features.is_feature(feature=made)
    found[name] = {each: made.getTypeIdOfProperty(each) for each in made.PropertiesList}

disc = features.create(epicycle.circle(1))
features.update(feature=disc, geometry=epicycle.circle(2))
for basis in "bezier cyclic lagrange tangent1 tangent2 fourier barycentric".split():
    disc.Basis = basis
    assert features.geometry_of(disc).basis == basis
disc.Tolerance, disc.NurbsDegree, disc.Exact, disc.MakeFace = 1e-5, 5, False, True
disc.Placement = FreeCAD.Placement(FreeCAD.Vector(0, 0, 3), FreeCAD.Rotation())
document.recompute()
found["area"] = disc.Shape.Faces[0].Area
found["start"] = features.geometry_of(feature=disc, placed=True).evaluate(0).tolist()
"""
WINDOW = """
import FreeCADGui
from freecad.epicycle_workbench.view import ViewProvider

FreeCADGui.activateWorkbench("EpicycleWorkbench")
found["commands"] = FreeCADGui.listCommands()
"""
# Keeps out the start page, which would load a web browser.
PREFERENCES = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""
FRAME = """
import json, os, traceback
found = {{}}
try:
    exec({script!r}, {{"found": found}})
except Exception:
    found["error"] = traceback.format_exc()
with open("found.json", "w") as file:
    json.dump(found, file)
os._exit(0)
"""


@pytest.fixture(scope="module")
def in_freecad(root, build, tmp_path_factory):
    """Gives what a script puts in `found`, in the FreeCAD of a new user who has run the installer."""
    home = tmp_path_factory.mktemp("home")
    foreign = ("XDG_", "FREECAD_", "PYTHON", "QT_", "WAYLAND_", "DBUS_", "DISPLAY")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
    # FreeCAD looks for Python's library beside the first python3 on the path.
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment |= {"HOME": str(home), "LC_ALL": "C.UTF-8", "PATH": path, "EPICYCLE_BUILD": str(build)}
    options = {"env": environment, "cwd": home, "stdin": subprocess.DEVNULL, "timeout": 600}
    subprocess.run([root / "scripts" / "install-workbench"], check=True, **options)

    def run(program, script):
        (home / "found.json").unlink(missing_ok=True)
        (home / "macro.py").write_text(FRAME.format(script=script), encoding="utf-8")
        subprocess.run([*program, home / "macro.py"], check=True, **options)
        found = json.loads((home / "found.json").read_text(encoding="utf-8"))
        assert "error" not in found, found["error"]
        return found

    return run


def test_properties_and_functions(in_freecad):
    found = in_freecad(["freecadcmd"], SCRIPT)
    for form, properties in PROPERTIES.items():
        for name, kind in (COMMON | properties).items():
            assert found[form].get(name) == f"App::Property{kind}", (form, name)
    assert found["area"] == pytest.approx(4 * pi, rel=1e-3)
    assert found["start"] == pytest.approx([2, 0, 3], abs=1e-9)


def test_commands(in_freecad, tmp_path):
    (tmp_path / "user.cfg").write_text(PREFERENCES, encoding="utf-8")
    program = ["xvfb-run", "-a", "-s", "-screen 0 1280x800x24", "freecad", "-u", tmp_path / "user.cfg"]
    found = in_freecad(program, WINDOW)
    assert {f"Epicycle_{name}" for name in COMMANDS.split()} <= set(found["commands"])
