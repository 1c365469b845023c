"""geomdl evaluates the splines in the text of our STEP files. No Open CASCADE reads them."""

import ast
import re

import epicycle
import numpy as np
import pytest
from geomdl import NURBS

from command import DATA, report
from peer_inputs import CURVES, SURFACES, evaluate, file_name

SHARES = np.array([0, 0.137, 0.5, 0.789, 1])


def entities(path):
    """For each number, the arguments of each of its types. A reference becomes its number."""
    text = re.sub(r"'(?:[^']|'')*'", "0", path.read_text(encoding="ascii").replace("\n", ""))
    found = {}
    for number, record in re.findall(r"#(\d+) = ([^;]*(?:B_SPLINE|CARTESIAN_POINT)[^;]*);", text):
        body = re.sub(r"\.[A-Z_]+\.", "0", record).replace("#", "").replace(" ", "")
        body = body[1:-1] if body.startswith("(") else body
        parts = re.findall(r"([A-Z_]{3,})(\(.*?\))(?=[A-Z_]{3}|$)", body)
        lists = str.maketrans("()", "[]")
        found[int(number)] = {name: ast.literal_eval(values.translate(lists)) for name, values in parts}
    return found


def splines(path, kind):
    """For each spline in space: its fields as ISO 10303-42 orders them, its counts and weighted poles."""
    found = entities(path)
    for parts in found.values():
        if (fields := parts.get(f"B_SPLINE_{kind}_WITH_KNOTS")) is None:
            continue
        fields = parts[f"B_SPLINE_{kind}"] + fields if len(parts) > 1 else fields[1:]
        numbers = np.array(fields[1 if kind == "CURVE" else 2])
        poles = np.array([found[number]["CARTESIAN_POINT"][1] for number in numbers.flat])
        weights = np.ravel(parts.get(f"RATIONAL_B_SPLINE_{kind}", np.ones(numbers.size)))[:, None]
        if poles.shape[1] == 3:
            yield fields, numbers.shape, np.hstack([poles * weights, weights]).tolist()


def parameters(knots, shares=SHARES):
    return np.clip(knots[0] + shares * (knots[-1] - knots[0]), knots[0], knots[-1])


def curve_points(path):
    for (degree, *_, multiplicities, knots, _), _, poles in splines(path, "CURVE"):
        assert multiplicities[0] == multiplicities[-1] == degree + 1, "not clamped"
        curve = NURBS.Curve(normalize_kv=False)
        curve.degree, curve.ctrlptsw = degree, poles
        curve.knotvector = np.repeat(knots, multiplicities).tolist()
        at = parameters(knots, np.linspace(0, 1, 41))
        yield at, np.array(curve.evaluate_list(at.tolist()))


def surface_points(path):
    for fields, counts, poles in splines(path, "SURFACE"):
        degree_u, degree_v, *_, times_u, times_v, knots_u, knots_v, _ = fields
        surface = NURBS.Surface(normalize_kv=False)
        surface.degree_u, surface.degree_v = degree_u, degree_v
        surface.set_ctrlpts(poles, *counts)
        surface.knotvector_u = np.repeat(knots_u, times_u).tolist()
        surface.knotvector_v = np.repeat(knots_v, times_v).tolist()
        at = [(u, v) for u in parameters(knots_u).tolist() for v in parameters(knots_v).tolist()]
        yield np.array(at), np.array(surface.evaluate_list(at))


def joined(pieces):
    return map(np.concatenate, zip(*pieces, strict=True))


def distances_to_curve(model, points):
    """An exact form has a parameter of its own, so each point is dropped onto the curve."""
    curve = epicycle.read(model)[0]
    low, high = curve.domain
    grid = np.linspace(low, high, 20001)
    gaps = np.linalg.norm(curve.evaluate(grid) - points[:, None], axis=2)
    best = np.full(len(points), np.inf)
    # Several starts, since a curve may cross itself.
    for t in grid[np.argpartition(gaps, 6, axis=1)[:, :6]].T:
        for _ in range(20):
            gap, tangent = points - curve.evaluate(t), curve.evaluate(t, derivative=1)
            best = np.minimum(best, np.linalg.norm(gap, axis=1))
            step = (gap * tangent).sum(axis=1) / np.maximum((tangent * tangent).sum(axis=1), 1e-300)
            t[:] = np.clip(t + step, low, high)
    return best


@pytest.mark.parametrize("model", CURVES, ids=file_name)
def test_curves(model, tmp_path, record):
    # A contour's lines and arcs would leave no spline to read.
    [ours] = report("convert", model, tmp_path / "curve.step", "--object", 0, "--nurbs-only")
    at, points = joined(curve_points(tmp_path / "curve.step"))
    if ours["nurbs"]["exact"]:
        gaps = distances_to_curve(model, points)
    else:
        gaps = np.linalg.norm(points - evaluate(model, at, "--object", 0), axis=1)
    record("curves, share of the error bound", gaps.max() / ours["nurbs"]["error_bound"], 1)


@pytest.mark.parametrize("name", ["badge", "egg", "heart", "star", "trefoil"])
def test_exact_closed_curves(name, tmp_path, record):
    [ours] = report("convert", DATA / f"{name}.json", tmp_path / "curve.step", "--exact")
    _, points = joined(curve_points(tmp_path / "curve.step"))
    gaps = distances_to_curve(DATA / f"{name}.json", points)
    record("exact curves, share of the error bound", gaps.max() / ours["nurbs"]["error_bound"], 1)


@pytest.mark.parametrize("model", SURFACES, ids=file_name)
def test_surfaces(model, tmp_path, record):
    [ours] = report("convert", model, tmp_path / "surface.step")
    at, points = joined(surface_points(tmp_path / "surface.step"))
    gaps = np.linalg.norm(points - evaluate(model, at), axis=1)
    record("surfaces, share of the error bound", gaps.max() / ours["nurbs"]["error_bound"], 1)
