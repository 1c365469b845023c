"""The forms as Python values: arrays, names, pickles, types and threads."""

import ast
import copy
import gc
import inspect
import pickle
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

from command import DATA
from package import epicycle as ep

MODELS = sorted(DATA.glob("*.json"))
TRIANGLE = [[0, 0], [40, 0], [20, 30]]


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_objects_and_their_nurbs_survive_pickle_and_copy(path):
    for item in ep.read(path):
        for twin in pickle.loads(pickle.dumps(item)), copy.copy(item), copy.deepcopy(item):
            assert (type(twin), twin.name, hash(twin)) == (type(item), item.name, hash(item))
            assert twin == item != item.with_name("other")
            held = "pieces" if isinstance(item, ep.Contour) else "points"
            np.testing.assert_equal(getattr(twin, held), getattr(item, held))
        nurbs = item.to_nurbs(tolerance=1e-2)
        twin = pickle.loads(pickle.dumps(nurbs))
        for field in "degree", "poles", "weights", "knots", "multiplicities", "periodic", "error_bound":
            np.testing.assert_equal(getattr(twin, field), getattr(nurbs, field))
        assert repr(twin) == repr(nurbs)
        assert item._repr_svg_() == ep.to_svg(item)


def test_a_pickle_holds_only_public_names():
    fitted = ep.fit(TRIANGLE)
    data = pickle.dumps([fitted, fitted.form.to_nurbs(), ep.Sweep(fitted.form), ep.Error("text")])
    assert b"epicycle._" not in data
    assert pickle.loads(data)[0] == fitted


def test_repr():
    assert repr(ep.TrigCurve.from_polygon(TRIANGLE, "bezier", name="badge")) == (
        "<TrigCurve 'badge': bezier, degree 1, 3 points in 2D>"
    )
    assert repr(ep.sphere(1, "bezier")) == "<CyclicSurface: bezier, degrees (1, 1), 3x3 points>"


def test_any_layout_and_number_type_gives_the_same_curve():
    rows = np.array(TRIANGLE)
    spaced = np.zeros((6, 4))
    spaced[::-2, ::2] = rows
    layouts = [rows, rows.astype(">f8"), rows.astype("f4"), np.asfortranarray(rows, float), spaced[::-2, ::2]]
    for layout in layouts:
        assert ep.TrigCurve.from_polygon(layout, "lagrange").points.tolist() == TRIANGLE


def test_any_layout_of_parameters_gives_the_same_points():
    t = np.arange(33) / 32
    unaligned = np.frombuffer(b"\0" + t.tobytes(), offset=1)
    layouts = [
        t,
        t.astype(">f8"),
        t.astype("f4"),
        t.repeat(2)[::2],
        t[::-1].copy()[::-1],
        unaligned,
        t.tolist(),
    ]
    parabola = ep.RationalCurve.from_bezier(TRIANGLE)
    right = np.c_[80 * t * (1 - t) + 20 * t**2, 30 * t**2, 0 * t]
    for layout in layouts:
        np.testing.assert_allclose(parabola.evaluate(layout), right, atol=1e-13)
        np.testing.assert_allclose(parabola.evaluate_by("de_casteljau", layout), right, atol=1e-13)


@pytest.mark.parametrize("shape", [(), (0,), (1,), (5,), (2, 3), (2, 0)])
def test_results_take_the_shape_of_the_parameters(shape):
    t = np.random.default_rng(1).uniform(0, 6, shape)
    radial = np.stack([np.cos(t), np.sin(t), 0 * t], axis=-1)
    circle, torus = ep.circle(2), ep.torus(5, 1)
    pairs = [
        (circle.evaluate(t), 2 * radial),
        (circle.evaluate(t, derivative=2), -2 * radial),
        (circle.normal(t), -radial),
        (circle.curvature(t), 0.5 + 0 * t),
        (circle.to_nurbs(1e-11).evaluate(t), 2 * radial),
        (torus.evaluate(t, 0), 6 * radial),
        (torus.evaluate(np.stack([t, 0 * t], axis=-1), derivative=(0, 2)), -radial),
        (torus.normal(t, 0), radial),
        (torus.curvature(t, 0).gaussian, 1 / 6 + 0 * t),
        (torus.to_nurbs(1e-10).evaluate(t, 0), 6 * radial),
    ]
    for found, expected in pairs:
        assert np.shape(found) == np.shape(expected)
        np.testing.assert_allclose(found, expected, atol=1e-10)


def test_arrays_are_not_copied_and_outlive_their_owner():
    nurbs = ep.torus(5, 1).to_nurbs()
    poles, expected = nurbs.poles, nurbs.poles.copy()
    assert np.shares_memory(poles, nurbs.poles)
    with pytest.raises(ValueError, match="read-only"):
        poles[0, 0] = 0
    del nurbs
    gc.collect()
    ep.torus(7, 2).to_nurbs()
    np.testing.assert_array_equal(poles, expected)
    points = ep.circle(1).sample(1000)
    assert points.flags.writeable
    assert not points.flags.owndata


def test_a_net_keeps_its_indices():
    points = ep.torus(9, 2, "lagrange").elevated(1, 2).points
    weights = np.random.default_rng(2).uniform(1, 1.1, (5, 7))
    surface = ep.CyclicSurface.from_net(points, "lagrange", weights)
    assert (surface.degree_u, surface.degree_v, surface.rational) == (2, 3, True)
    np.testing.assert_array_equal(surface.weights, weights)
    np.testing.assert_allclose(surface.sample(5, 7), points, atol=1e-12)
    np.testing.assert_allclose(surface.evaluate(2 * np.pi / 5, 6 * np.pi / 7), points[1, 3], atol=1e-12)


@pytest.mark.parametrize("form", [ep.ellipse(3, 2), ep.RationalCurve.from_bezier(TRIANGLE), ep.torus(5, 1)])
def test_a_matrix_acts_on_columns(form):
    linear, at = np.array([[1, 2, 0], [0, 1, 3], [4, 0, 1]]), [0.2, 0.7]
    expected = form.evaluate(at) @ linear.T + [1, 2, 3]
    np.testing.assert_allclose(form.transformed(linear, (1, 2, 3)).evaluate(at), expected, atol=1e-12)


def test_the_exact_form_and_its_parameter():
    curve, t = ep.ellipse(3, 2), np.linspace(0.1, 6, 9)
    nurbs = curve.to_nurbs(exact=True)
    s = ep.exact_parameter_at_angle(nurbs.axis, curve.degree, t)
    assert nurbs.exact
    assert nurbs.rational
    np.testing.assert_allclose(nurbs.evaluate(s), curve.evaluate(t), atol=1e-12)
    np.testing.assert_allclose(ep.angle_at_exact_parameter(nurbs.axis, curve.degree, s), t)


CIRCLE = ep.circle(1)


@pytest.mark.parametrize(
    ("kind", "text", "call"),
    [
        (ep.Error, "equally long", lambda: ep.fit([[0, 0], [1], [2, 2]])),
        (ep.Error, "2 axes, not 1", lambda: ep.fit([1, 2, 3])),
        (ep.Error, "finite", lambda: CIRCLE.evaluate([0, np.nan])),
        (ep.Error, "far past the limit", lambda: CIRCLE.elevated(10**30)),
        (ep.Error, "3 by 3", lambda: CIRCLE.transformed(np.eye(2))),
        (ep.Error, "do not match", lambda: ep.torus(3, 1).evaluate([1, 2], [1, 2, 3])),
        (ep.Error, "two orders", lambda: ep.torus(3, 1).evaluate(1, 2, derivative=1)),
        (ep.Error, "2 or 3 coordinates", lambda: ep.fit_curve(lambda t: [t])),
        (ep.Error, "only one of", lambda: ep.fit_table("table.csv", degree=3, interpolate=True)),
        (TypeError, "complex", lambda: CIRCLE.evaluate([1j])),
        (TypeError, "text", lambda: CIRCLE.evaluate("1")),
        (TypeError, "integer", lambda: CIRCLE.elevated(1.5)),
        (TypeError, r"\.form", lambda: ep.to_json(ep.fit(TRIANGLE))),
        (TypeError, r"\.form", lambda: ep.offset(ep.fit(TRIANGLE), 1)),
        (TypeError, "a curve, not", lambda: ep.by_arc_length(ep.torus(3, 1))),
        (TypeError, "from_polygon", lambda: ep.TrigCurve(TRIANGLE)),
        (TypeError, "build must be", lambda: ep.write("out.step", CIRCLE, "face")),
        (ZeroDivisionError, "division", lambda: ep.fit_surface(lambda u, v: 1 / 0)),
    ],
)
def test_bad_arguments(kind, text, call):
    with pytest.raises(kind, match=text):
        call()


def test_other_threads_run_during_long_work():
    curve, t = ep.epicycloid(10, 300), np.linspace(0, 6, 20_000)
    state = {"done": False}

    def work():
        for _ in range(5):
            curve.evaluate(t)
        state["done"] = True

    # With no forced switches, this thread gets its turn only where the worker lets go.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=work)
        worker.start()
        ran_meanwhile = not state["done"]
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert ran_meanwhile


def test_the_stub_declares_the_compiled_module():
    folder = Path(ep.__file__).parent
    stub = ast.parse((folder / "_core.pyi").read_text(encoding="utf-8"))
    declared = {f.name: len(f.args.posonlyargs) for f in stub.body if isinstance(f, ast.FunctionDef)}
    compiled = inspect.getmembers(ep._core, inspect.isbuiltin)
    assert declared == {name: len(inspect.signature(function).parameters) for name, function in compiled}
    assert (folder / "py.typed").exists()


def test_everything_public_has_help():
    assert {name for name in vars(ep) if not name.startswith("_")} == set(ep.__all__)
    for name in ep.__all__:
        item = getattr(ep, name)
        assert item.__doc__, name
        for member, value in inspect.getmembers(item) if isinstance(item, type) else []:
            if not member.startswith("_") and (inspect.isroutine(value) or isinstance(value, property)):
                assert value.__doc__, f"{name}.{member}"


def test_the_module_links_no_open_cascade():
    libraries = subprocess.run(["ldd", ep._core.__file__], capture_output=True, text=True, check=True).stdout
    assert "libstdc++" in libraries
    assert "libTK" not in libraries
