"""A refusal is data, whether it comes from the module or from the bundled command."""

import pickle
import re

import pytest

from command import DATA, ROOT, complaint
from package import epicycle as ep


def refusal(call, *arguments, **options):
    with pytest.raises(ep.Error) as caught:
        call(*arguments, **options)
    return caught.value


def test_a_doubtful_table_offers_a_value_that_works(tmp_path):
    table = tmp_path / "wide `group` .csv"
    table.write_text("5,1,7,3\n2,8,1,9\n9,4,4,2\n", encoding="ascii")
    error = pickle.loads(pickle.dumps(refusal(ep.read_outlines, table)))
    assert (error.kind, error.place, error.parameter) == ("ambiguous", str(table), "columns")
    assert str(error).startswith(f"{table}: ")
    [outline] = ep.read_outlines(table, **{error.parameter: error.working_value})
    assert outline.points.tolist() == [[5, 1], [2, 8], [9, 4]]
    assert complaint(1, "fit", table, tmp_path / "a.json").startswith(f"epicycle: {table}: ")


def test_an_unsuited_basis_offers_one_that_works():
    [egg] = ep.read(DATA / "egg.json")
    error = refusal(egg.slid, 0, 0.1)
    assert (error.kind, error.place, error.parameter) == ("unsuited", "", "basis")
    assert egg.with_basis(error.working_value).slid(0, 0.1).nodes[0] == 0.1


@pytest.mark.parametrize("extension", ["json", "step"])
def test_fields_cross_from_the_module_and_from_the_command(tmp_path, extension):
    path = tmp_path / "absent" / f"a.{extension}"
    error = refusal(ep.write, path, ep.circle(1))
    assert (error.kind, error.place, error.working_value) == ("file", str(path), None)
    path = tmp_path / f"a.{extension}"
    error = refusal(ep.write, path, ep.ellipse(30, 10).with_name("`exact`"), offset=-5)
    assert error.place == rf'{path}: object "\x60exact\x60"'


@pytest.mark.parametrize(
    "call",
    [
        lambda tolerance, _: ep.circle(5).to_nurbs(tolerance),
        lambda tolerance, path: ep.write(path, ep.circle(5), tolerance=tolerance),
        lambda tolerance, _: ep.fit(ep.ellipse(3, 2).sample(9), tolerance=tolerance),
        lambda tolerance, _: ep.fit_polar([0, 2, 4], [5, 6, 7], tolerance=tolerance),
        lambda tolerance, _: ep.fit_formula("abs(cos(t))^3, sin(t)", tolerance),
    ],
)
def test_a_tolerance_out_of_reach_offers_one_that_works(tmp_path, call):
    error = refusal(call, 1e-20, tmp_path / "a.step")
    assert (error.kind, error.parameter) == ("out_of_reach", "tolerance")
    call(error.working_value, tmp_path / "a.step")


BUILDS = [None, ep.Face(), ep.Extrusion(2), ep.Revolution(1, (50, 0, 0)), ep.Tube(1), ep.Bar(1, 2)]


@pytest.mark.parametrize("offset", [0, 1])
@pytest.mark.parametrize("build", BUILDS, ids=repr)
@pytest.mark.parametrize("curve", [ep.circle(20), ep.ellipse(20, 15)], ids=["circle", "ellipse"])
def test_a_tolerance_that_is_shared_out_is_offered_whole(tmp_path, curve, build, offset):
    options = {"build": build, "offset": offset}
    error = refusal(ep.write, tmp_path / "a.brep", curve, tolerance=1e-20, **options)
    assert (error.kind, error.parameter) == ("out_of_reach", "tolerance")
    printed = float(re.search(r"(\S+) mm or more$", str(error))[1])
    for tolerance in error.working_value, printed:
        ep.write(tmp_path / "a.brep", curve, tolerance=tolerance, **options)


def test_a_mesh_is_offered_a_tolerance_that_triangles_can_meet(tmp_path):
    error = refusal(ep.write, tmp_path / "a.stl", ep.torus(30, 5), tolerance=1e-20)
    assert (error.kind, error.parameter) == ("out_of_reach", "tolerance")
    ep.write(tmp_path / "a.stl", ep.torus(30, 5), tolerance=error.working_value)


@pytest.mark.parametrize(
    ("parameter", "too_large", "options"),
    [
        ("distance", -5, lambda distance: {"offset": distance}),
        ("radius", 5, lambda radius: {"build": ep.Tube(radius)}),
        ("bar", "9x4", lambda size: {"build": ep.Bar(*map(float, size.split("x")))}),
    ],
)
def test_a_size_out_of_reach_offers_one_that_works(tmp_path, parameter, too_large, options):
    error = refusal(ep.write, tmp_path / "a.brep", ep.ellipse(30, 10), **options(too_large))
    assert (error.kind, error.parameter) == ("out_of_reach", parameter)
    ep.write(tmp_path / "a.brep", ep.ellipse(30, 10), **options(error.working_value))


def test_an_error_made_by_hand_has_the_fields():
    error = ep.Error("cause")
    assert (error.kind, error.place, error.parameter, error.working_value) == ("invalid", "", "", None)


def test_no_message_of_the_library_names_a_flag_or_a_command():
    paths = [p for top in ("core", "converters", "plugin/api") for p in (ROOT / top).rglob("*.?pp")]
    assert len(paths) > 100
    for path in paths:
        for text in re.findall(r'"(?:[^"\\\n]|\\.)*"', path.read_text(encoding="utf-8")):
            assert not re.search(r"(?<![!-])--(?!no-.$)[a-z]|use (fit|convert|edit)\b|\bepi_", text), path
