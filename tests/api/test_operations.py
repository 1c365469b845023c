"""Every declared operation is in every front end, and gives the same there."""

import ast
import json
import re
from math import pi, radians

import pytest

from command import DATA, ROOT, report, succeed
from draw_batch import numbers, results
from package import epicycle as ep

STAGES = {name: stage for name, (stage, _) in ep._core.operations().items()}
TABLE = [[1, 1.5, 1.25], [2, 1.75, 1.5]]
SHEAR = [[1, 2, 0], [0, 1, 0], [3, 0, 1]]

# For each operation: a model, the command's words, DRAW's, and Python's call.
CHANGES = {
    "basis": ("egg", "--basis lagrange", "-basis lagrange", lambda c: c.with_basis("lagrange")),
    "elevate": (
        "badge",
        "--basis tangent2 --elevate 2 --best-start",
        "-basis tangent2 -elevate 2 -best-start",
        lambda c: c.with_basis("tangent2").elevated_from_best_start(2),
    ),
    "move": ("egg", "--move 1:3,4", "-move 1 {3 4}", lambda c: c.moved(1, (3, 4))),
    "through": ("egg", "--through 1:3,4", "-through 1 {3 4}", lambda c: c.through(1, (3, 4))),
    "weight": ("egg", "--weight 1:2", "-weight 1 2", lambda c: c.with_weight(1, 2)),
    "nodes": ("egg", "--nodes 0,1,2,4,5", "-nodes {0 1 2 4 5}", lambda c: c.with_nodes([0, 1, 2, 4, 5])),
    "slide": ("periodic-example-1", "--slide 1:1", "-slide 1 1", lambda c: c.slid(1, 1)),
    "insert": ("periodic-example-1", "--insert 1,2", "-insert {1 2}", lambda c: c.inserted(1, 2)),
    "standard_form": ("rational-example-1", "--standard-form", "-standard-form", lambda c: c.standard_form()),
    "reparametrise": (
        "rational-example-1",
        "--reparametrise 0.3",
        "-reparametrise 0.3",
        lambda c: c.reparametrised(0.3),
    ),
    "insert_knot": ("p-spline-cam", "--insert-knot 0.1", "-insert-knot 0.1", lambda c: c.with_knot(0.1)),
    "remove_knot": (
        "p-spline-cam",
        "--insert-knot 0.1 --remove-knot 0.1",
        "-insert-knot 0.1 -remove-knot 0.1",
        lambda c: c.with_knot(0.1).without_knot(0.1),
    ),
    "radius": ("p-spline-cam", "--radius 1:3cm", "-radius 1 3cm", lambda c: c.with_radius(1, 30)),
    "split": ("p-spline-cam", "--split 0.2", "-split 0.2", lambda c: c.split(0.2)),
    "surface_knot": (
        "p-spline-cam-3d",
        "--surface-knot s:0.1",
        "-surface-knot s 0.1",
        lambda c: c.with_knot_s(0.1),
    ),
    "surface_radius": (
        "p-spline-cam-3d",
        "--surface-radius 2:1:3cm",
        "-surface-radius 2 1 3cm",
        lambda c: c.with_radius(2, 1, 30),
    ),
    "displace": (
        "torus",
        "--displace t.csv --periods 2 --tol 0.01",
        "-displace t.csv -periods 2 -tol 0.01",
        lambda c: ep.offset(c, ep.Thickness(TABLE, 2), 0.01).form,
    ),
    "arc_length": ("egg", "--arc-length", "-arc-length", lambda c: ep.by_arc_length(c).form),
    "reduce": ("heart", "--reduce 5", "-reduce 5", lambda c: ep.reduced(c, 5).form),
    "smooth": ("d-shaft", "--smooth 0.1", "-smooth 0.1", lambda c: ep.smoothed(c, 0.1).form),
    "reverse": ("torus", "--reverse", "-reverse", lambda c: c.reversed_u()),
    "shift": ("torus", "--shift 1,2", "-shift {1 2}", lambda c: c.shifted(1, 2)),
    "isocurve": ("torus", "--isocurve v:1", "-isocurve v 1", lambda c: c.isocurve_at_v(1).with_name(c.name)),
    "name": ("egg", "--name a:b", "-name a:b", lambda c: c.with_name("a:b")),
    "transform": (
        "egg",
        "--transform 1,2,0:0,1,0:3,0,1",
        "-transform {{1 2 0} {0 1 0} {3 0 1}}",
        lambda c: c.transformed(SHEAR),
    ),
    "scale": ("p-spline-cam", "--scale 2", "-scale 2", lambda c: c.scaled(2)),
    "rotate": (
        "egg",
        "--rotate 90:1,2,3",
        "-rotate 90 {1 2 3} -rotate 0",
        lambda c: c.rotated(pi / 2, (1, 2, 3)),
    ),
    "translate": ("torus", "--translate 1cm,2", "-translate {1cm 2}", lambda c: c.translated((10, 2))),
}
CIRCLE = ep.circle(5)
# Other objects than that circle to build from.
SOURCES = {
    "loft": [CIRCLE.translated((20, 0)).rotated(pi / 2, (1, 0, 0)).rotated(k * pi / 2) for k in range(4)],
    "loft-ruled": [CIRCLE, ep.circle(10).translated((0, 0, 3)), CIRCLE.translated((0, 0, 6))],
    "wall": [ep.torus(20, 5)],
    "sector": [ep.torus(20, 5)],
}
# The words and Python's keywords; then a measure, by its formula.
BUILDS = {
    "offset": ("--offset 1", "-offset 1", {"offset": 1}, "length", 12 * pi),
    "face": ("--face", "-face", {"build": ep.Face()}, "area", 25 * pi),
    "extrude": (
        "--extrude 2 --twist -20 --taper 0.5 --axis 1,0",
        "-extrude 2 -twist -20 -taper 0.5 -axis {1 0}",
        {"build": ep.Extrusion(2, radians(-20), 0.5, (1, 0))},
        "volume",
        50 * pi * 1.75 / 3,
    ),
    "revolve": (
        "--revolve 90 --axis 0,8:1,0",
        "-revolve 90 -axis {0 8} {1 0}",
        {"build": ep.Revolution(radians(90), (0, 8), (1, 0))},
        "volume",
        100 * pi**2,
    ),
    "tube": (
        "--tube 1 --sizes 2,2",
        "-tube 1 -sizes {2 2}",
        {"build": ep.Tube(1, [2, 2])},
        "volume",
        40 * pi**2,
    ),
    "bar": (
        "--bar 4x6 --twist 180 --sizes 0.5 --frame centroid",
        "-bar 4 6 -twist 180 -sizes 0.5 -frame centroid",
        {"build": ep.Bar(4, 6, pi, [0.5], "centroid")},
        "volume",
        60 * pi,
    ),
    "profile": (
        "--profile p.json --twist 360 --sizes 2 --frame minimal",
        "-profile p -twist 360 -sizes 2 -frame minimal",
        {"build": ep.Sweep(ep.circle(1), 2 * pi, [2])},
        "volume",
        40 * pi**2,
    ),
    "loft": ("--loft --ring", "-loft -ring", {"build": ep.Loft(ring=True)}, "volume", 1000 * pi**2),
    "loft-ruled": ("--loft --ruled", "-loft -ruled", {"build": ep.Loft(ruled=True)}, "volume", 350 * pi),
    "wall": (
        "--wall -1 --periods 3",
        "-wall -1 -periods 3",
        {"build": ep.Wall(ep.Thickness(-1, 3))},
        "volume",
        360 * pi**2,
    ),
    "sector": (
        "--sector -30:60",
        "-sector -30 60",
        {"sector": (radians(-30), radians(60))},
        "volume",
        250 * pi**2,
    ),
}

# The words, Python's keywords, and the centres of the copies of a circle about (20, 5, 3).
COPIES = {
    "nfp": ("--nfp 2", {"nfp": 2}, [(20, 5, 3), (-20, -5, 3)]),
    "stellsym": ("--stellsym", {"stellsym": True}, [(20, 5, 3), (20, -5, -3)]),
}


def test_each_declared_operation_and_setting_has_a_case():
    assert set(CHANGES) == {name for name, stage in STAGES.items() if stage in ("edit", "transform")}
    assert set(BUILDS) - {"loft-ruled"} == {
        name for name, stage in STAGES.items() if stage in ("offset", "build", "sector")
    }
    assert set(COPIES) == {name for name, stage in STAGES.items() if stage == "copies"}
    for name, (_, options) in ep._core.operations().items():
        words = (
            CHANGES[name][1]
            if name in CHANGES
            else COPIES[name][0]
            if name in COPIES
            else " ".join(case[0] for key, case in BUILDS.items() if key.startswith(name))
        )
        assert {option[0] for option in options} <= set(re.findall(r"__(\w+)", words.replace("-", "_")))


def test_the_workbench_has_each_as_a_command_or_a_property():
    """Read from its source; tests/workbench runs them."""
    names = {"Label"}  # FreeCAD's own
    for path in (ROOT / "plugin/freecad/freecad/epicycle_workbench").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Dict) and path.stem in ("_commands", "_edits"):
                names |= {key.value for key in node.keys if isinstance(key, ast.Constant)}
            elif isinstance(node, ast.Call) and ast.unparse(node.func) == "Property" and node.args:
                names.add(ast.unparse(node.args[0]).strip("'"))
    own_words = {
        "extrude": "Extrusion",
        "revolve": "Revolution",
        "profile": "Sweep",
        "transform": "Matrix",
        "name": "Label",
    }
    declared = {option[0] for _, options in ep._core.operations().values() for option in options}
    assert {own_words.get(name, name.title().replace("_", "")) for name in declared} <= names


def test_the_workbench_lists_each_basis():
    with pytest.raises(ep.Error) as refusal:
        ep.circle(1).with_basis("none")
    bases = set(str(refusal.value).split("one of ")[1].split(", "))
    source = (ROOT / "plugin/freecad/freecad/epicycle_workbench/_forms.py").read_text(encoding="utf-8")
    [listed] = re.findall(r"^SURFACE_BASES = (.*)", source, re.MULTILINE)
    assert {*ast.literal_eval(listed), "barycentric"} == bases


def test_edits_and_transforms(tmp_path):
    (tmp_path / "t.csv").write_text("\n".join(",".join(map(str, row)) for row in TABLE), encoding="ascii")
    script = "epi_read c $data/{}.json; epi_write {}.json {{*}}[epi_edit r c {}]"
    results(tmp_path, *(script.format(case[0], name, case[2]) for name, case in CHANGES.items()))
    for name, (model, words, _, call) in CHANGES.items():
        [original] = ep.read(DATA / f"{model}.json")
        succeed("edit", DATA / f"{model}.json", tmp_path / "command.json", *words.split(), cwd=tmp_path)
        by_command = ep.read(tmp_path / "command.json")
        assert by_command == ep.read(tmp_path / f"{name}.json") == ep.from_json(ep.to_json(call(original))), (
            name
        )
        assert by_command != [original] or name == "remove_knot"


@pytest.mark.parametrize("nurbs_only", [False, True])
def test_offsets_and_builds(tmp_path, nurbs_only):
    for name in BUILDS:
        ep.write(tmp_path / f"{name}.json", SOURCES.get(name, CIRCLE))
    ep.write(tmp_path / "p.json", ep.circle(1))
    common = ["--tol", "1e-3"] + ["--nurbs-only"] * nurbs_only
    script = (
        "epi_read p p.json; dict get [lindex [epi_write {0}.step {{*}}[epi_read c {0}.json] {1} {2}] 0] {3}"
    )
    in_draw = results(
        tmp_path, *(script.format(name, case[1], " ".join(common), case[3]) for name, case in BUILDS.items())
    )
    for (name, (words, _, options, key, right)), text in zip(BUILDS.items(), in_draw, strict=True):
        [by_command] = report(
            "convert", f"{name}.json", "command.step", *words.split(), *common, cwd=tmp_path
        )
        path = tmp_path / "python.step"
        [by_python] = ep.write(
            path, SOURCES.get(name, CIRCLE), tolerance=1e-3, nurbs_only=nurbs_only, **options
        )["objects"]
        assert by_command[key] == by_python[key] == float(text) == pytest.approx(right, rel=1e-4), name
        for file in "command", "python", name:
            step = (tmp_path / f"{file}.step").read_text(encoding="ascii")
            round_parts = re.findall(r"= (CIRCLE|CYLINDRICAL_SURFACE|TOROIDAL_SURFACE)\(", step)
            assert not (nurbs_only and round_parts), name
            assert nurbs_only or name != "revolve" or "TOROIDAL_SURFACE" in round_parts


@pytest.mark.parametrize("name", COPIES)
def test_copies(tmp_path, name):
    words, keywords, centres = COPIES[name]
    circle = CIRCLE.translated((20, 5, 3))
    ep.write(tmp_path / "c.json", circle)
    script = f"epi_read c c.json; lmap entry [epi_build s c -tube 1 {words}] {{dict get $entry box low}}"
    lows = [[x - 5, y - 5, z] for x, y, z in centres]
    assert numbers(results(tmp_path, script)[0]) == pytest.approx([x for low in lows for x in low])
    for out, build, options in ("a.step", ep.Tube(1), ["--tube", 1]), ("a.json", None, []):
        by_command = report("convert", "c.json", out, *options, *words.split(), cwd=tmp_path)
        assert by_command == ep.write(tmp_path / out, circle, build, **keywords)["objects"]
        assert [entry["box"]["low"] for entry in by_command] == [pytest.approx(low) for low in lows]


def test_a_machine_is_the_same_everywhere(tmp_path):
    path = DATA / "machine.toml"
    by_command = report("info", path, "--tol", 1)
    machine = ep.read_machine(path)
    keys = "volume", "least_thickness", "clearance"
    expected = pytest.approx([entry[key] for entry in by_command for key in keys if key in entry], rel=1e-9)
    for entries in machine.describe(tolerance=1), machine.write(tmp_path / "a.brep", tolerance=1):
        assert [entry["name"] for entry in entries["objects"]] == [entry["name"] for entry in by_command]
        assert [entry[key] for entry in entries["objects"] for key in keys if key in entry] == expected
    figures = "lmap e [{} $data/machine.toml -tol 1] {{dict values [dict filter $e key vol* lea* cle*]}}"
    built, written, count = results(
        tmp_path,
        figures.format("epi_machine m"),
        figures.format("epi_writemachine m.brep"),
        "llength [explode m so]",
    )
    assert (numbers(built), numbers(written), int(count)) == (expected, expected, len(by_command))


def test_a_picture_and_a_model_need_no_command(tmp_path, monkeypatch):
    monkeypatch.setattr(ep._command, "_PROGRAM", tmp_path / "absent")
    [entry] = ep.write(tmp_path / "a.svg", ep.circle(5), offset=1, comb=True)["objects"]
    assert entry["length"] == pytest.approx(12 * pi)
    ep.write(tmp_path / "a.json", ep.circle(5), offset=-1, tolerance=1e-6)
    assert len(json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))["objects"]) == 1
    with pytest.raises(ep.Error, match="needs the command"):
        ep.write(tmp_path / "a.step", ep.circle(5))
