"""Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke."""

import inspect
import pickle
from functools import reduce
from math import pi, tau
from pathlib import Path

import numpy as np
import pytest

# A function stands with its signature, a method's without `self`.
NAMES = Path(__file__).with_name("python_names.txt").read_text(encoding="utf-8").splitlines()[1:]
TUPLES = {
    "Box": "low high",
    "Interval": "low high",
    "Outline": "name points",
    "Plane": "origin x_axis normal",
    "PolarOutline": "name angles radii period",
    "SplineAxis": "degree knots multiplicities periodic",
    "SurfaceCurvature": "gaussian mean",
}


def check_takes_every_call(function, released):
    """Parameters may be added if they are optional, and a default may become None."""
    now = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    by_name = {each.name: each for each in now}
    for place, old in enumerate(released.parameters.values()):
        new = by_name.pop(old.name)
        assert new.kind in (old.kind, new.POSITIONAL_OR_KEYWORD), old
        assert old.kind == old.KEYWORD_ONLY or now[place] is new, old
        assert old.default is old.empty or new.default is None or new.default == old.default, old
    for new in by_name.values():
        assert new.default is not new.empty or new.kind in (new.VAR_POSITIONAL, new.VAR_KEYWORD), new


@pytest.mark.parametrize("line", NAMES, ids=lambda line: line.partition("(")[0])
def test_name(epicycle, line):
    name, _, parameters = line.partition("(")
    assert name.partition(".")[0] in epicycle.__all__
    found = reduce(getattr, name.split("."), epicycle)
    if parameters:
        released = eval(f"lambda {parameters[:-1]}: None", {"tau": tau, "Plane": epicycle.Plane})
        check_takes_every_call(found, inspect.signature(released))
    elif "." in name:
        assert not callable(found)


@pytest.mark.parametrize("name", TUPLES)
def test_a_tuple_unpacks_as_it_did(epicycle, name):
    assert getattr(epicycle, name)._fields == tuple(TUPLES[name].split())


def test_classes(epicycle):
    assert issubclass(epicycle.Error, ValueError)
    assert issubclass(epicycle.EpicycleWarning, UserWarning)
    assert str(epicycle.Error("cause")) == "cause"
    assert isinstance(epicycle.__version__, str)
    for form in (epicycle.TrigCurve, epicycle.RationalCurve, epicycle.PSpline):
        assert issubclass(form, epicycle.Curve)
    for form in (epicycle.Curve, epicycle.CyclicSurface):
        assert issubclass(form, epicycle.Geometry)
    with pytest.raises(epicycle.Error):
        epicycle.circle(-1)


def test_builds(epicycle):
    profile = epicycle.circle(1)
    for build, fields in [
        (epicycle.Face(), {}),
        (epicycle.Extrusion(1), {"height": 1}),
        (epicycle.Revolution(1, (2, 0), (0, 3)), {"angle": 1, "origin": (2, 0), "direction": (0, 3)}),
        (epicycle.Tube(1), {"radius": 1}),
        (epicycle.Bar(1, 2), {"width": 1, "height": 2}),
        (epicycle.Sweep(profile), {"profile": profile}),
    ]:
        assert isinstance(build, epicycle.Build)
        assert {name: getattr(build, name) for name in fields} == fields


def test_results(epicycle):
    circle = epicycle.circle(2).with_name("round")
    assert circle.evaluate(0).tolist() == [2, 0, 0]
    assert circle.evaluate([0, 1]).shape == (2, 3)
    assert (circle.basis, circle.degree, circle.type_name) == ("fourier", 1, "trig-curve")
    form, deviation = epicycle.fit(circle.sample(12))
    assert form.length() == pytest.approx(4 * pi)
    assert deviation < 1e-6
    nurbs = circle.to_nurbs()
    assert (nurbs.degree, nurbs.periodic, nurbs.exact) == (7, True, False)
    assert np.linalg.norm(nurbs.evaluate(1) - circle.evaluate(1)) <= nurbs.error_bound <= 6e-7
    assert epicycle.torus(5, 2).sample(4, 6).shape == (4, 6, 3)
    assert epicycle.from_json(epicycle.to_json(circle)) == [circle]
    assert len({circle, pickle.loads(pickle.dumps(circle))}) == 1


def test_a_released_pickle_loads(epicycle):
    arc, build = pickle.loads(Path(__file__).with_name("values.pickle").read_bytes())
    assert arc == epicycle.RationalCurve.from_bezier([(1, 0), (1, 1), (0, 1)], [1, 1, 2], name="arc")
    assert build == epicycle.Extrusion(3)


def test_reports(epicycle, tmp_path):
    report = epicycle.write(tmp_path / "a.step", epicycle.circle(2), epicycle.Extrusion(3), offset=1)
    [entry] = report["objects"]
    assert report["warnings"] == []
    assert (entry["shape"], entry["volume"]) == ("solid", pytest.approx(27 * pi))
    assert epicycle.describe(epicycle.circle(2))["objects"][0]["length"] == pytest.approx(4 * pi)
    for name, keys in {
        "Report": "objects warnings",
        "ObjectReport": "name type basis degree domain box shape length area volume nurbs deviation",
        "NurbsReport": "degree poles exact error_bound",
    }.items():
        assert set(keys.split()) <= set(getattr(epicycle, name).__annotations__)
