"""A machine's solids as FreeCAD's own objects, so that a document opens without the workbench.

Macros name this module and its function.
"""

from ._package import epicycle  # isort: skip (first, as it explains a package that does not fit)

from typing import Any

import FreeCAD

from . import _properties
from ._document import reported_warnings
from ._properties import Property

__all__ = ["create"]

# By the report's key.
_FIGURES = {
    "material": Property("MaterialName", "String", "As the machine names it", read_only=True),
    "least_thickness": Property(
        "LeastThickness", "Length", "The least distance between its two sides", read_only=True
    ),
    "clearance": Property(
        "Clearance", "Distance", "To the outermost layer; negative where they overlap", read_only=True
    ),
}


def _feature_of(solid: Any, colour: str, document: Any) -> Any:
    feature = document.addObject("Part::Feature", "Solid")
    feature.Shape = solid
    if FreeCAD.GuiUp:
        view = feature.ViewObject
        view.ShapeColor = tuple(channel / 255 for channel in bytes.fromhex(colour[1:]))
        view.DisplayMode = "Shaded"  # the edges between patches are smooth, and would only clutter it
    return feature


def _link_to(feature: Any, placement: Any) -> Any:
    link = feature.Document.addObject("App::Link", "Solid")
    link.LinkedObject = feature
    link.Placement = placement
    return link


def create(machine: epicycle.Machine, document: Any = None, *, tolerance: float | None = None) -> Any:
    """Adds a Part with a named, coloured solid for the plasma, each layer, each coil and each casing.

    Symmetric coils are links to one solid. After an epicycle.Error, nothing is added.
    """
    with reported_warnings():
        shape, report = machine.to_freecad(tolerance=tolerance)
    document = document or FreeCAD.ActiveDocument or FreeCAD.newDocument()
    part = document.addObject("App::Part", "Machine")
    part.Label = machine.boundary.name or part.Label
    originals: list[tuple[Any, Any]] = []
    for solid, entry in zip(shape.Solids, report["objects"], strict=True):
        original = next((feature for known, feature in originals if known.isPartner(solid)), None)
        item = (
            _link_to(original, solid.Placement) if original else _feature_of(solid, entry["colour"], document)
        )
        if not original:
            originals.append((solid, item))
        item.Label = entry["name"]
        figures = {_FIGURES[key]: value for key, value in entry.items() if key in _FIGURES}
        _properties.add(item, "Machine", figures)
        _properties.write(item, {figure.name: value for figure, value in figures.items()})
        part.addObject(item)
    return part
