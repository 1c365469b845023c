"""What a linked curve or surface is made from: a formula, or other objects. Tables are in _table.py.

Saved documents hold these classes' names and properties, so they never change.
"""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

import epicycle
import FreeCAD

from . import _edits, _placing, _proxies
from ._properties import AUTOMATIC, Properties, Property, Values, chosen
from ._types import Geometry, Surface

Fitted = epicycle.Fitted[Any]

UNITS = Property(
    "Units",
    "Enumeration",
    "The unit of its lengths; automatic is what a table's header says, or else mm",
    AUTOMATIC,
    (AUTOMATIC, "nm", "um", "mm", "cm", "m", "km", "in", "ft"),
)
ELEVATION = Property(
    "Elevation",
    "Integer",
    "Raises the degree by this, for more control points; a p-spline's degree is multiplied",
    0,
    parameter="elevate",
)
_BASE = Property("Base", "LinkGlobal", "The object that this one follows")


def fit_tolerance(default: str) -> Property:
    tip = f"The largest distance from the data; 0 is {default}"
    return Property("FitTolerance", "Length", tip, 0.0, parameter="tolerance")


class Recipe(ABC):
    icon: ClassVar[str]
    options: ClassVar[Properties]
    keeps_basis: ClassVar[bool] = True  # each result is converted to the object's Basis

    def __init__(self, values: Values, document: Any) -> None:
        self._values, self._document = values, document

    @abstractmethod
    def results(self) -> list[Fitted]: ...

    def data(self) -> str | None:
        """Stands for all that the results depend on besides the options; None if that cannot be had."""
        return ""

    def inputs(self) -> list[Any]:
        return []

    def placement(self, feature: Any) -> Any:
        return FreeCAD.Placement()

    def stamp(self, feature: Any) -> str:
        return ""

    def choice_of(self, results: list[Fitted], index: int) -> Values:
        """The options that leave only this one of several results."""
        return {}

    def elevated(self, geometry: Geometry) -> Geometry:
        r, s = self._values.get("Elevation", 0), self._values.get("ElevationV", 0)
        return _edits.elevated(geometry, r, s, self._values.get("BestStart", False)) if r or s else geometry


class Formula(Recipe):
    icon = "formula"
    options = (
        Property(
            "Formula",
            "String",
            "X, Y or X, Y, Z in t for a curve, or X, Y, Z in u and v for a surface; the period is 2π",
            "(20 + 3*cos(5*t))*cos(t), (20 + 3*cos(5*t))*sin(t)",
        ),
        fit_tolerance("1e-12 of its size"),
        UNITS,
        ELEVATION,
        Property("ElevationV", "Integer", "Raises a surface's degree in v; Elevation is for u", 0),
        _edits.BEST_START,
    )

    def results(self) -> list[Fitted]:
        scale = FreeCAD.Units.Quantity(f"1 {chosen(self._values['Units']) or 'mm'}").Value
        form, deviation = epicycle.fit_formula(
            self._values["Formula"], self._values["FitTolerance"] / scale or None
        )
        return [epicycle.Fitted((form.scaled(scale), deviation * scale))]


class _Derived(Recipe):
    """Worked out in its base's own coordinates, so that a Pad of it runs as one of the base does."""

    def _base(self) -> Geometry:
        return _proxies.input_geometry(self._values["Base"], "Base").with_name("")

    def data(self) -> str:
        return epicycle.to_json(self._base())

    def inputs(self) -> list[Any]:
        return [self._values["Base"]] if self._values["Base"] else []

    def placement(self, feature: Any) -> Any:
        return _proxies.placement_beside(self._values["Base"], feature)

    def stamp(self, feature: Any) -> str:
        return _proxies.containers_stamp(self.inputs(), feature)


class Offset(_Derived):
    icon = "offset"
    options = (
        _BASE,
        Property("Distance", "Distance", "Outward, or inward if negative", 1.0, parameter="offset"),
        fit_tolerance("1e-8 of its size"),
    )

    def results(self) -> list[Fitted]:
        return [epicycle.offset(self._base(), self._values["Distance"], self._values["FitTolerance"] or None)]


class Isocurve(_Derived):
    icon = "isocurve"
    options = (
        _BASE,
        Property("Held", "Enumeration", "The parameter that is constant along the curve", "u", ("u", "v")),
        Property("Parameter", "Float", "Its value in radians, such as pi/2", 0.0),
    )

    def results(self) -> list[Fitted]:
        base = self._base()
        if not isinstance(base, Surface):
            raise epicycle.Error("an isocurve lies on a surface, and Base is a curve")
        isocurve_at = base.isocurve_at_u if self._values["Held"] == "u" else base.isocurve_at_v
        return [epicycle.Fitted((isocurve_at(self._values["Parameter"]), 0.0))]


class Transform(_Derived):
    icon = "transform"
    keeps_basis = False
    options = (
        _BASE,
        Property("Scale", "Float", "First, this factor about the origin", 1.0, parameter="factor"),
        Property("Rotate", "Angle", "Then this turn, anticlockwise about Axis", 0.0),
        Property("Axis", "Vector", "The direction of the axis, which passes through the origin", (0, 0, 1)),
        Property("Translate", "Position", "Last, this shift", (0, 0, 0)),
    )

    def results(self) -> list[Fitted]:
        if not any(self._values["Axis"]):
            raise epicycle.Error("Axis has no direction; give one such as 0, 0, 1")
        return [epicycle.Fitted((self._base().scaled(self._values["Scale"]), 0.0))]

    def placement(self, feature: Any) -> Any:
        scale, angle, axis, shift = (self._values[name] for name in ("Scale", "Rotate", "Axis", "Translate"))
        base = super().placement(feature)
        motion = FreeCAD.Placement(FreeCAD.Vector(*shift), FreeCAD.Rotation(FreeCAD.Vector(*axis), angle))
        return motion.multiply(FreeCAD.Placement(scale * base.Base, base.Rotation))


class RingLoft(Recipe):
    """Worked out in the document's coordinates."""

    icon = "ringloft"
    options = (
        Property("Sections", "LinkListGlobal", "Three or more smooth closed curves, in their order", ()),
        fit_tolerance("1e-8 of its size"),
    )

    def _sections(self) -> list[Any]:
        return [
            _placing.placed(_proxies.input_geometry(item, "Sections"), item.getGlobalPlacement())
            for item in self.inputs()
        ]

    def results(self) -> list[Fitted]:
        form, deviation = epicycle.ring_loft(self._sections(), self._values["FitTolerance"] or None)
        return [epicycle.Fitted((form.with_name(""), deviation))]

    def data(self) -> str:
        return repr([epicycle.to_json(section.with_name("")) for section in self._sections()])

    def inputs(self) -> list[Any]:
        return list(self._values["Sections"])

    def placement(self, feature: Any) -> Any:
        return _placing.container_placement(feature).inverse()

    def stamp(self, feature: Any) -> str:
        return repr([_placing.container_placement(item).toMatrix().A for item in (feature, *self.inputs())])
