"""P-splines, rational and barycentric curves, as real FreeCAD reads them from STEP and IGES."""

import json
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

from command import DATA, report, write_model
from forms import ARCH, CAM, FAN, LOOP, WAVE, evaluate
from freecad_batch import in_freecad

FORMATS = ["step", "iges"]
# Each with its options, and whether its NURBS must be exact.
CASES = {
    "loop": (LOOP, [], False),
    "exact loop": (LOOP, ["--exact"], True),
    "arch": (ARCH, [], True),
    "negative weight": (ARCH | {"weights": [1, -0.2, 1, 1]}, [], True),
    "wave": (WAVE, [], False),
    "fan": (FAN, [], True),
    "fan with a corner": (
        FAN | {"knots": [0, 0, 0, 0.5, 0.5, 1, 1, 1], "radii": [30, 45, 20, 35, 40]},
        [],
        True,
    ),
    "tilted cam": (CAM | {"centre": [5, 6, 7], "x_axis": [1, -1, 0], "normal": [1, 1, 1]}, [], True),
} | {
    f"{path.stem} {index}": (entry, ["--exact"] if entry["type"] == "trig-curve" else [], True)
    for prefix in ["p-spline", "periodic", "rational"]
    for path in sorted(DATA.glob(f"{prefix}-*.json"))
    for index, entry in enumerate(json.loads(path.read_text(encoding="utf-8"))["objects"])
    if entry["type"] != "p-spline-surface"
}


def measure(path, points):
    import Part
    from FreeCAD import Vector

    def distance(edge, point):
        # The kernel's own projection stops near 1e-7, so Gauss-Newton steps finish it.
        curve, (low, high) = edge.Curve, edge.ParameterRange
        u = min(np.linspace(low, high, 200).tolist(), key=lambda s: (curve.value(s) - point).Length)
        for _ in range(12):
            place, velocity = curve.getD1(u)
            u += (point - place).dot(velocity) / velocity.dot(velocity)
            u = low + (u - low) % (high - low) if edge.isClosed() else min(max(u, low), high)
        return (curve.value(u) - point).Length

    shape = Part.read(path)
    [chain] = Part.sortEdges(shape.Edges)
    splines = [edge.Curve for edge in chain if isinstance(edge.Curve, Part.BSplineCurve)]
    return {
        "valid": shape.isValid(),
        "closed": Part.Wire(chain).isClosed(),
        "length": sum(edge.Curve.length(*edge.ParameterRange, 1e-10) for edge in chain),
        "corners": sum(m >= spline.Degree for spline in splines for m in spline.getMultiplicities()[1:-1]),
        "distance": max(min(distance(edge, Vector(*point)) for edge in chain) for point in points),
    }


def export(folder, name):
    """Writes both formats. Gives the report, and points of the true curve."""
    entry, options, _ = CASES[name]
    source = write_model(folder / f"{name}.json", entry)
    for extension in FORMATS:
        [truth] = report("convert", source, folder / f"{name}.{extension}", *options)
    points = evaluate(source, np.linspace(*truth["domain"], 24))
    return truth | {"points": points.tolist(), "closed": np.linalg.norm(points[0] - points[-1]) < 1e-9}


@pytest.fixture(scope="module")
def read_back(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms")
    with ThreadPoolExecutor() as pool:
        truths = dict(zip(CASES, pool.map(partial(export, folder), CASES), strict=True))
    jobs = {
        (name, extension): [folder / f"{name}.{extension}", truth["points"]]
        for name, truth in truths.items()
        for extension in FORMATS
    }
    return in_freecad(measure, jobs), truths


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("name", CASES)
def test_each_form_arrives_on_the_true_curve(read_back, name, extension):
    results, truths = read_back
    found, truth = results[name, extension], truths[name]
    exact = CASES[name][2]
    assert truth["nurbs"]["exact"] == exact
    assert (found["valid"], found["closed"], found["corners"]) == (True, truth["closed"], 0)
    assert found["distance"] <= (1e-9 if exact else truth["nurbs"]["error_bound"])
    assert found["length"] == pytest.approx(truth["length"], rel=1e-6)
