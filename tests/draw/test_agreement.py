"""DRAW gives the command's numbers bit for bit, and its refusals word for word."""

import json
import random
import shlex

import pytest

from command import DATA, complaint, report, succeed, trig_curve, write_model
from draw_batch import attempt, numbers, results, word

FORMULA = "(20 + 3*cos(5*t))*cos(t), (20 + 3*cos(5*t))*sin(t)"

# A model, the tools in DRAW, and the same for the command.
EDITS = [
    ("egg", "-basis barycentric -slide 1 1.6 -weight 1 2", "--basis barycentric --slide 1:1.6 --weight 1:2"),
    ("egg", "--basis barycentric -insert {1 2} -insert 3", "--basis barycentric --insert 1,2 --insert 3"),
    ("egg", "-move 2 {-3cm -45 4} -through 1 {-30 20 0}", "--move 2:-3cm,-45,4 --through 1:-30,20,0"),
    ("badge", "-elevate 2", "--elevate 2"),
    ("badge", "-arc-length -reduce 0.01", "--arc-length --reduce 0.01"),
    ("torus", "-elevate {1 2}", "--elevate 1,2"),
    ("rational-example-1", "-reparametrise 0.3 -standard-form", "--reparametrise 0.3 --standard-form"),
    ("p-spline-cam", "-insert-knot 0.1 -remove-knot 0.1", "--insert-knot 0.1 --remove-knot 0.1"),
    ("p-spline-cam", "-radius 2 28", "--radius 2:28"),
]
MODELS = [
    *((f"epi_read c $data/{m}.json; epi_edit c c {t}", f"edit {m}.json OUT {c}") for m, t, c in EDITS),
    ("epi_read c $data/egg.json; epi_basis c c tangent2", "convert egg.json OUT --basis tangent2"),
    ("epi_read c $data/p-spline-cam.json; epi_elevate c c 2", "convert p-spline-cam.json OUT --elevate 2"),
    ("epi_read c $data/egg.json; epi_offset c c 2 -tol 1e-4", "convert egg.json OUT --offset 2 --tol 1e-4"),
    ("epi_read c $data/p-spline-figure-1.json; epi_split c c 1", "edit p-spline-figure-1.json OUT --split 1"),
    ("epi_read c $data/coils.dat -units cm -object 1", "convert coils.dat OUT --units cm --object 1"),
    ("epi_read c $data/input.stellarator", "convert input.stellarator OUT"),
    ("epi_fitfile c $data/gasket.csv", "fit gasket.csv OUT"),
    (
        "epi_fitfile c $data/gasket.csv -columns {3 2} -degree 2",
        "fit gasket.csv OUT --columns 3,2 --degree 2",
    ),
    ("epi_fitfile c $data/gasket.csv -columns 3,2 -degree 2", "fit gasket.csv OUT --columns 3,2 --degree 2"),
    (
        "epi_fitfile c $data/cam-lift.csv -polar -base 25 -tol 0.005 -p-spline 3",
        "fit cam-lift.csv OUT --polar --base 25 --tol 0.005 --p-spline 3",
    ),
    (f"epi_formula c {{{FORMULA}}} -units cm", f"fit --formula '{FORMULA}' OUT --units cm"),
]


def words_of(line, out):
    return [out if item == "OUT" else item for item in shlex.split(line)]


def test_models_are_the_commands_byte_for_byte(tmp_path):
    results(tmp_path, *(f"epi_write {i}.json {{*}}[{script}]" for i, (script, _) in enumerate(MODELS)))
    for i, (script, line) in enumerate(MODELS):
        succeed(*words_of(line, tmp_path / "right.json"), cwd=DATA)
        assert (tmp_path / f"{i}.json").read_text() == (tmp_path / "right.json").read_text(), script


@pytest.mark.parametrize(
    ("model", "in_draw", "in_command"),
    [
        ("egg", "{0 1.5 -7} -derivative 2", "--at 0,1.5,-7 --derivative 2"),
        ("twisted-ring", "{0 1} {2 3} -derivative {1 2}", "--at 0:2,1:3 --derivative 1:2"),
    ],
)
def test_points_and_figures(tmp_path, model, in_draw, in_command):
    _, points, figures, nurbs, box = results(
        tmp_path,
        f"epi_read c $data/{model}.json",
        f"epi_eval c {in_draw}",
        "dict get [epi_info c -tol 1e-3] nurbs",
        "epi_nurbs n c -tol 1e-3",
        "concat [dict get [epi_info c] area] [dict values [dict get [epi_info c] box]]",
    )
    path = DATA / f"{model}.json"
    assert numbers(points) == numbers(succeed("eval", path, *in_command.split()).replace(",", " "))
    [right] = report("info", path, "--tol", "1e-3")
    assert figures == nurbs
    assert nurbs.split()[-5::4] == [str(right["nurbs"]["poles"]), repr(right["nurbs"]["error_bound"])]
    assert numbers(box) == [right["area"], *right["box"]["low"], *right["box"]["high"]]


def test_shapes_are_valid_and_have_the_commands_volumes(tmp_path):
    builds = [
        ("cycloidal-disc-bored", "-offset 0.5 -extrude 4", "--offset 0.5 --extrude 4"),
        ("trefoil", "-tube 1 -tol 0.01", "--tube 1 --tol 0.01"),
        ("cam", "-bar 2 3 -tol 0.01", "--bar 2x3 --tol 0.01"),
        ("torus", "-exact", "--exact"),
    ]
    script = (
        "set report [lindex [epi_build s {{*}}[epi_read c $data/{}.json] {}] 0]\n"
        "list [dict get $report volume] [lindex [vprops s -full] 2] [checkshape s]"
    )
    found = results(tmp_path, *(script.format(model, options) for model, options, _ in builds))
    for (model, _, options), text in zip(builds, found, strict=True):
        [right] = report("convert", DATA / f"{model}.json", tmp_path / "right.brep", *options.split())
        reported, measured, verdict = text.split(maxsplit=2)
        assert float(reported) == right["volume"]
        assert float(measured) == pytest.approx(right["volume"], rel=1e-4)
        assert "seems to be valid" in verdict


# After `epi_read c` of the model: DRAW's words, the command's, and the place after which both must agree.
REFUSALS = [
    ("egg", "epi_edit r c -slide 1 2", "edit IN OUT --slide 1:2", ("-slide: ", "1:2: ")),
    ("egg", "epi_edit r c -weight 0 -50", "edit IN OUT --weight 0:-50", ("-weight: ", "-50: ")),
    ("egg", "epi_edit r c -move 9 {0 0}", "edit IN OUT --move 9:0,0", ("-move: ", "0,0: ")),
    ("egg", "epi_elevate r c -1", "convert IN OUT --elevate -1", ("object ", "object ")),
    ("egg", "epi_offset r c -90", "convert IN OUT --offset -90", ("object ", "object ")),
    ("egg", "epi_nurbs r c -tol 1e-30", "info IN --tol 1e-30", ("object ", "object ")),
    ("egg", "epi_eval c nan", "eval IN --at nan", ("object ", "object ")),
    ("egg", "epi_write x.dwg c", "convert IN x.dwg", ("epi_write: ", "epicycle: ")),
    ("egg", "epi_read r absent.json", "info absent.json", ("epi_read: ", "epicycle: ")),
    ("egg", "epi_formula r {t, sin(t)}", "fit --formula 't, sin(t)' OUT", ("epi_formula: ", "formula: ")),
    ("trefoil", "epi_build r c -extrude 1", "convert IN x.step --extrude 1", ("object ", "object ")),
    ("p-spline-cam", "epi_basis r c bezier", "convert IN OUT --basis bezier", ("object ", "object ")),
]


def test_refusals_have_the_commands_words(tmp_path):
    outcomes = attempt(tmp_path, [f"epi_read c $data/{m}.json; {script}" for m, script, _, _ in REFUSALS])
    for (model, script, line, places), outcome in zip(REFUSALS, outcomes, strict=True):
        words = [DATA / f"{model}.json" if item == "IN" else item for item in words_of(line, "out.json")]
        cause = complaint(1, *words, cwd=tmp_path).partition(places[1])[2]
        assert outcome.failed, script
        assert cause
        assert outcome.text.partition(places[0])[2] == cause


REMAKE = """
set d [epi_data [epi_read c %s -object 0]]
set options {}
foreach key {weights nodes tangents spare nodes_u nodes_v centre origin x_axis normal} {
  if {[dict exists $d $key]} {lappend options -[string map {_ -} $key] [dict get $d $key]}
}
if {[dict exists $d closed]} {lappend options -closed}
if {[dict exists $d denominator]} {lappend options -denominator {*}[dict values [dict get $d denominator]]}
set make [dict get {trig-curve epi_curve rational-curve epi_rational cyclic-surface epi_surface
                    p-spline epi_pspline p-spline-surface epi_psurface
                    contour epi_contour} [dict get $d type]]
if {[dict exists $d cos]} {set make epi_fourier}
set operands [lmap key {basis points cos sin degree knots radii pieces} {
  if {![dict exists $d $key] || ($key eq "basis" && $make eq "epi_fourier")} continue
  dict get $d $key
}]
$make r {*}$operands {*}$options
epi_edit r r -name [dict get $d name]
dump r
"""


def random_objects(generator):
    def values(count, low, high):
        return [generator.uniform(low, high) for _ in range(count)]

    def points(count):
        return [values(3, -50, 50) for _ in range(count)]

    for basis in ["bezier", "cyclic", "tangent1", "tangent2", "lagrange"]:
        count = generator.randint(3, 9)
        yield trig_curve(basis, points=points(count), weights=values(count, 1, 1.1))
        net = {"points": [points(count) for _ in range(3)], "weights": [values(count, 1, 1.1)] * 3}
        yield {"type": "cyclic-surface", "basis": basis, **net}
    net = {"points": [points(3) for _ in range(3)], "nodes_u": [0, 2, 4.5], "nodes_v": [1, 3, 5]}
    yield {"type": "cyclic-surface", "basis": "lagrange", **net}
    frame = {"centre": values(3, -9, 9), "x_axis": [0, 0, 1], "normal": [0, 1, 0]}
    yield {"type": "p-spline", "degree": 1, "knots": [0, 0, 1, 1], "radii": values(2, 1, 2), **frame}


def test_every_form_is_made_again_from_its_data_bit_for_bit(tmp_path):
    paths = sorted(DATA.glob("*.json"))
    for i, entry in enumerate(random_objects(random.Random(5))):
        paths.append(write_model(tmp_path / f"{i}.json", {"name": "random", **entry}))
    dumps = results(tmp_path, *(REMAKE % word(path) for path in paths))
    for path, dump in zip(paths, dumps, strict=True):
        assert json.loads(dump[dump.index("{") :])["objects"] == json.loads(path.read_text())["objects"][:1]
