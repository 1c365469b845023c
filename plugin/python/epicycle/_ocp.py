"""Shapes of OCP, the binding of Open CASCADE under CadQuery and build123d."""

import importlib
import io
from collections.abc import Sequence
from typing import Any

from ._types import Array, Axis

# Open CASCADE 8 dropped the old names of its arrays.
_NAMES_FROM_8 = {
    "TColgp_Array1OfPnt": "Array1_gp_Pnt",
    "TColgp_Array2OfPnt": "Array2_gp_Pnt",
    "TColStd_Array1OfReal": "Array1_double",
    "TColStd_Array2OfReal": "Array2_double",
    "TColStd_Array1OfInteger": "Array1_int",
}


class _Names:
    """Open CASCADE's classes, each from the module that its prefix names."""

    def __getattr__(self, name: str) -> Any:
        try:
            importlib.import_module("OCP")
        except ImportError as error:
            raise ImportError("to_ocp needs the OCP package; install build123d or cadquery") from error
        try:
            found = getattr(importlib.import_module("OCP." + name.partition("_")[0]), name)
        except (ImportError, AttributeError):
            if name not in _NAMES_FROM_8:
                raise
            found = getattr(importlib.import_module("OCP.collections"), _NAMES_FROM_8[name])
        setattr(self, name, found)
        return found


_occt = _Names()


def _list(kind: Any, items: Sequence[Any]) -> Any:
    array = kind(1, len(items))
    for i, item in enumerate(items, 1):
        array.SetValue(i, item)
    return array


def _table(kind: Any, rows: Sequence[Sequence[Any]]) -> Any:
    array = kind(1, len(rows), 1, len(rows[0]))
    for i, row in enumerate(rows, 1):
        for j, item in enumerate(row, 1):
            array.SetValue(i, j, item)
    return array


def _reals(values: Array) -> Any:
    return _list(_occt.TColStd_Array1OfReal, values.tolist())


def _integers(values: list[int]) -> Any:
    return _list(_occt.TColStd_Array1OfInteger, values)


def curve(axis: Axis, poles: Array, weights: Array) -> Any:
    degree, knots, multiplicities, periodic = axis
    points = _list(_occt.TColgp_Array1OfPnt, [_occt.gp_Pnt(*pole) for pole in poles.tolist()])
    return _occt.Geom_BSplineCurve(
        points, _reals(weights), _reals(knots), _integers(multiplicities), degree, periodic
    )


def surface(u: Axis, v: Axis, poles: Array, weights: Array) -> Any:
    degrees, knots, multiplicities, periodic = ((u[0], v[0]), (u[1], v[1]), (u[2], v[2]), (u[3], v[3]))
    return _occt.Geom_BSplineSurface(
        _table(_occt.TColgp_Array2OfPnt, [[_occt.gp_Pnt(*pole) for pole in row] for row in poles.tolist()]),
        _table(_occt.TColStd_Array2OfReal, weights.tolist()),
        *map(_reals, knots),
        *map(_integers, multiplicities),
        *degrees,
        *periodic,
    )


def shape(brep_text: str) -> Any:
    """The shape as its own class, such as TopoDS_Solid."""
    read = _occt.TopoDS_Shape()
    _occt.BRepTools.Read_s(read, io.BytesIO(brep_text.encode()), _occt.BRep_Builder())
    kind = read.ShapeType().name.removeprefix("TopAbs_").title()
    # Up to 7.7 the casts are static methods, whose names end in _s.
    return (getattr(_occt.TopoDS, kind, None) or getattr(_occt.TopoDS, kind + "_s"))(read)
