"""Drawings that ezdxf writes, against what ezdxf itself says they draw."""

import json
import math
import random

import ezdxf
import numpy as np
import pytest
from ezdxf.math import Vec3

from command import DATA, complaint, report, succeed

VERSIONS = ["R12", "R2000", "R2004", "R2007", "R2010", "R2013", "R2018"]
FLIPPED = {"extrusion": (0, 0, -1)}
BULGED = [(0, 0, 0.3), (10, 1, 0), (12, 8, -0.2), (2, 9, 1.5)]
FRAME = [(0, 0, 2), (9, -2, 2), (14, 4, 2), (11, 12, 2), (5, 9, 2), (-3, 10, 2), (-5, 3, 2)]


def points_along(entity):
    """Many points of an entity, by ezdxf's own evaluation, as one array for each simple curve."""
    kind = entity.dxftype()
    if kind == "INSERT":
        copies = entity.multi_insert() if entity.mcount > 1 else [entity]
        return [
            np.array(list(copy.matrix44().transform_vertices(run)))
            for copy in copies
            for inner in entity.block()
            for run in points_along(inner)
        ]
    if kind in ("LWPOLYLINE", "POLYLINE"):
        return [run for part in entity.virtual_entities() for run in points_along(part)]
    if kind == "LINE":
        return [np.linspace(entity.dxf.start.xyz, entity.dxf.end.xyz, 2)]
    if kind == "SPLINE":
        curve = entity.construction_tool()
        knots = curve.knots()[curve.degree : curve.count + 1]
        points = curve.points(np.union1d(knots, np.linspace(knots[0], knots[-1], 3001)))
    elif kind == "ELLIPSE":
        points = entity.vertices(entity.params(3001))
    else:
        start = entity.dxf.start_angle if kind == "ARC" else 0
        sweep = (entity.dxf.end_angle - start) % 360 if kind == "ARC" else 360
        points = entity.vertices(np.linspace(start, start + sweep, 3001))
    return [np.array([point.xyz for point in points])]


def assert_read_as_drawn(document, folder, outlines=1):
    path = folder / "drawn.dxf"
    document.saveas(path)
    runs = [run for entity in document.modelspace() for run in points_along(entity)]
    result = json.loads(succeed("info", path, "--units", "mm", "--json"))
    assert not result["warnings"]
    objects = result["objects"]
    assert len(objects) == outlines
    length = sum(np.linalg.norm(np.diff(run, axis=0), axis=1).sum() for run in runs)
    assert sum(each["length"] for each in objects) == pytest.approx(length, rel=1e-5)
    boxes = np.array([[each["box"]["low"], each["box"]["high"]] for each in objects])
    points = np.vstack(runs)
    assert boxes[:, 0].min(axis=0) == pytest.approx(points.min(axis=0), abs=1e-3)
    assert boxes[:, 1].max(axis=0) == pytest.approx(points.max(axis=0), abs=1e-3)


def close_with_a_line(space, entity):
    [run] = points_along(entity)
    space.add_line(run[0], run[-1])


def periodic_spline(space, degree, weights=None):
    """Unclamped, with its first control points repeated."""
    points = FRAME + FRAME[:degree]
    spline = space.add_spline(degree=degree)
    spline.control_points = points
    spline.knots = list(range(len(points) + degree + 1))
    spline.weights = weights + weights[:degree] if weights else []
    spline.closed = True


ENTITIES = {
    "circle": lambda s: s.add_circle((3, 4, 5), 6, FLIPPED),
    "tilted circle": lambda s: s.add_circle((3, 4, 5), 6, {"extrusion": (1, 2, 3)}),
    "arc": lambda s: close_with_a_line(s, s.add_arc((3, 4, 1), 5, 300, 200)),
    "flipped arc": lambda s: close_with_a_line(s, s.add_arc((3, 4, 1), 5, -20, 75, dxfattribs=FLIPPED)),
    "ellipse": lambda s: s.add_ellipse((3, 4), (5, 2), 0.4),
    "elliptic arc": lambda s: close_with_a_line(s, s.add_ellipse((3, 4, 2), (5, 2), 0.4, 5, 2, FLIPPED)),
    "light polyline": lambda s: s.add_lwpolyline(
        BULGED, "xyb", close=True, dxfattribs={"elevation": 3, **FLIPPED}
    ),
    "polyline without its flag": lambda s: s.add_lwpolyline([*BULGED, BULGED[0]], "xyb"),
    "tilted polyline": lambda s: s.add_lwpolyline(
        BULGED, "xyb", close=True, dxfattribs={"extrusion": (0.01, 0, -1)}
    ),
    "polyline": lambda s: s.add_polyline2d(
        BULGED, "xyb", close=True, dxfattribs={"elevation": (0, 0, 3), **FLIPPED}
    ),
    "polyline in space": lambda s: s.add_polyline3d(FRAME, close=True),
    "spline of degree 1": lambda s: s.add_open_spline([*FRAME, FRAME[0]], degree=1),
    "spline of degree 5": lambda s: close_with_a_line(s, s.add_open_spline(FRAME, degree=5)),
    "rational spline": lambda s: close_with_a_line(s, s.add_rational_spline(FRAME, [1, 2, 0.5, 3, 1, 2, 1])),
    "periodic spline": lambda s: periodic_spline(s, 3),
    "periodic rational spline": lambda s: periodic_spline(s, 2, [1, 2, 0.5, 3, 1, 2, 1]),
}


@pytest.mark.parametrize("name", ENTITIES)
def test_each_entity(name, tmp_path):
    document = ezdxf.new()
    ENTITIES[name](document.modelspace())
    assert_read_as_drawn(document, tmp_path)


@pytest.mark.parametrize("version", VERSIONS)
def test_each_version(version, tmp_path):
    document = ezdxf.new(version)
    document.modelspace().add_polyline2d(BULGED, "xyb", close=True, dxfattribs={"layer": "Maß Ω"})
    assert_read_as_drawn(document, tmp_path)
    assert report("info", tmp_path / "drawn.dxf")[0]["name"] == "Maß Ω"


def insert_at_random(space, block, rng, **more):
    scale = rng.uniform(0.5, 2)
    attributes = {
        "xscale": scale * rng.choice([1, -1]),
        "yscale": scale * rng.choice([1, -1, 1.7]),
        "rotation": rng.uniform(0, 360),
        "extrusion": (0, 0, rng.choice([1, -1])),
    }
    space.add_blockref(block, [rng.uniform(-30, 30) for _ in "xyz"], {**attributes, **more})


@pytest.mark.parametrize("name", ENTITIES)
def test_each_entity_in_nested_blocks_and_an_array(name, tmp_path):
    rng = random.Random(name)
    document = ezdxf.new()
    ENTITIES[name](document.blocks.new("inner", base_point=(1, 2, 3)))
    insert_at_random(document.blocks.new("outer", base_point=(-4, 5, 0)), "inner", rng)
    array = {"column_count": 3, "row_count": 2, "column_spacing": 70, "row_spacing": -90}
    insert_at_random(document.modelspace(), "outer", rng, **array)
    assert_read_as_drawn(document, tmp_path, outlines=6)


def test_a_spline_fit_polyline_is_read_without_its_frame(tmp_path):
    document = ezdxf.new()
    polyline = document.modelspace().add_polyline2d([], close=True)
    polyline.dxf.flags |= 4
    polyline.append_vertices([Vec3(point) * 9 for point in FRAME], {"flags": 16})
    polyline.append_vertices([(0, 0), (4, 0), (0, 3)], {"flags": 8})
    document.saveas(tmp_path / "a.dxf")
    assert report("info", tmp_path / "a.dxf", "--units", "mm")[0]["area"] == pytest.approx(6)


def test_units_paper_space_and_binary(tmp_path):
    document = ezdxf.new(units=ezdxf.units.FT)
    document.modelspace().add_circle((0, 0), 1)
    document.layout().add_circle((0, 0), 2)
    document.saveas(tmp_path / "a.dxf")
    [disc] = report("info", tmp_path / "a.dxf")
    assert disc["area"] == pytest.approx(math.pi * 304.8**2)
    document.saveas(tmp_path / "b.dxf", fmt="bin")
    assert "save it as ASCII DXF" in complaint(1, "fit", tmp_path / "b.dxf", tmp_path / "b.json")


def test_a_drawing_becomes_a_solid_or_a_series(tmp_path):
    [solid] = report("convert", DATA / "bracket.dxf", tmp_path / "a.step", "--extrude", 4)
    assert solid["volume"] == pytest.approx(4 * (1950 + 47.25 * math.pi))
    curves = report("fit", DATA / "logo.svg", tmp_path / "a.json", "--tol", 0.01, "--units", "cm")
    assert [(each["type"], each["deviation"] <= 0.01) for each in curves] == [("trig-curve", True)] * 3
    assert "use convert" in complaint(1, "fit", DATA / "logo.svg", tmp_path / "a.json", "--corners", "auto")
