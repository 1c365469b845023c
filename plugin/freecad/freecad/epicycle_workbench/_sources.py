"""Geometry from a selection, and geometry into files. Nothing here needs the GUI."""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import epicycle
import Part

from . import _proxies


def fit_shapes(
    shapes: Sequence[Any], tolerance: float | None, corners: str = ""
) -> Sequence[epicycle.Fitted[epicycle.TrigCurve | epicycle.Contour]]:
    """One curve along the vertices in their order, or one for each closed run of edges."""
    with_edges = [shape for shape in shapes if shape.Edges]
    if not with_edges:
        points = [tuple(vertex.Point) for shape in shapes for vertex in shape.Vertexes]
        if not points:
            raise epicycle.Error("select three or more points in their order, or closed edges")
        return [epicycle.fit_outline(points, tolerance=tolerance, corners=corners or None)]
    if corners:
        raise epicycle.Error("Corners is for points; edges become a smooth curve")
    if len(with_edges) < len(shapes):
        raise epicycle.Error("the selection has both points and edges; select only one kind")
    loose = [shape for shape in shapes if shape.ShapeType == "Edge"]
    whole = [shape for shape in shapes if shape.ShapeType != "Edge"]
    wires = [Part.Wire(run) for run in Part.sortEdges(loose)] if loose else []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "selection.brep")
        Part.Compound([*whole, *wires]).exportBrep(str(path))
        try:
            return epicycle.fit_wires(path, tolerance)
        except epicycle.Error as error:
            message = str(error).replace(f"{path}: the file", str(path)).replace(str(path), "the selection")
            raise epicycle.Error(message) from None


def _require_up_to_date(objects: Sequence[Any]) -> None:
    """What is linked holds its last good points, and would otherwise be written as if they were right."""
    objects[0].Document.recompute()
    for item in (item for item in objects if item.Proxy._options(item)):
        for failed in (part for part in (item, *item.OutListRecursive) if not part.isValid()):
            raise epicycle.Error(f"{failed.Label}: {failed.getStatusString()}")


def export(objects: Sequence[Any], path: str, **drawing: Any) -> None:
    """Writes the objects where they stand in the document, with their own conversion settings.

    `drawing` holds keywords of `write` for DXF or SVG, which get a face's or an extrusion's outlines.
    """
    _require_up_to_date(objects)
    suffix = Path(path).suffix.lower()
    drawing["tolerance"] = drawing.get("tolerance") or None
    if not all(map(_proxies.is_feature, objects)):
        if len(objects) > 1:
            raise epicycle.Error(
                "a file holds one build, or curves and surfaces; for more, use File > Export"
            )
        curves, build, keywords = objects[0].Proxy._arguments(objects[0], objects[0].getGlobalPlacement())
        if suffix in (".dxf", ".svg") and isinstance(build, epicycle.Face | epicycle.Extrusion):
            offset = keywords["offset"] + drawing.get("offset", 0)
            if isinstance(build, epicycle.Extrusion) and (build.twist or build.taper != 1):
                raise epicycle.Error(
                    "a twisted or tapered extrusion is not cut from one outline; export its curves"
                )
            copies = {name: keywords[name] for name in ("nfp", "stellsym")}
            epicycle.write(path, curves, **drawing | copies | {"offset": offset})
        else:
            epicycle.write(path, curves, build, **keywords)
        return
    geometries = [_proxies.geometry_of(feature, placed=True) for feature in objects]
    if suffix in (".json", ".dxf", ".svg"):
        epicycle.write(path, geometries, **drawing)
        return
    settings = {
        (item.Tolerance, item.NurbsDegree, item.Exact, getattr(item, "MakeFace", False)) for item in objects
    }
    if len(settings) > 1:
        raise epicycle.Error(
            "the objects differ in Tolerance, NurbsDegree, Exact or MakeFace; "
            "make these alike, or use File > Export"
        )
    [(tolerance, degree, exact, face)] = settings
    build = epicycle.Face() if face else None
    epicycle.write(path, geometries, build, tolerance=tolerance or None, degree=degree, exact=exact)
