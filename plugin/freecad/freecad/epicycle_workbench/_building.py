"""What all of the builds do. Saved documents hold these properties, so they never change."""

import math
from abc import abstractmethod
from typing import Any, ClassVar, NamedTuple

import epicycle
import FreeCAD

from . import _placing, _properties, _proxies, view
from ._document import reported_warnings
from ._properties import EXACT, NURBS_DEGREE, TOLERANCE, Properties, Property, Values
from ._types import Geometry

CURVES = Property("Curves", "LinkListGlobal", "The curves that it follows")
SURFACES = Property("Surfaces", "LinkListGlobal", "The closed surfaces that it follows")
OFFSET = Property(
    "Offset", "Distance", "First moves each plane curve or surface this far away from the material", 0.0
)
NURBS_ONLY = Property("NurbsOnly", "Bool", "No circles, cylinders or tori, even where it is round", False)
SECTOR = (
    Property("SectorFrom", "Angle", "Keeps the part of a ring about z from this angle", 0.0, earlier=0.0),
    Property(
        "SectorTo",
        "Angle",
        "Anticlockwise to this angle. If both are 0, all is kept",
        0.0,
        parameter="sector",
        earlier=0.0,
    ),
)

COPIES = (
    Property("Nfp", "Integer", "This many copies, turned evenly about z", 1, earlier=1),
    Property("Stellsym", "Bool", "Each copy also as (x, -y, -z)", False, earlier=False),
)


class Arguments(NamedTuple):
    """Those of epicycle.to_freecad, and of epicycle.write after its path."""

    forms: list[Geometry]
    build: epicycle.Build | None
    keywords: dict[str, Any]


class Build(_proxies.Proxy):
    _links: ClassVar[Property] = CURVES
    _sizes: ClassVar[Properties]
    _sector: ClassVar[Properties] = ()
    _conversion: ClassVar[Properties] = (TOLERANCE, NURBS_DEGREE, EXACT, NURBS_ONLY)

    _built: tuple[Arguments, Any] | None = None

    @abstractmethod
    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build | None:
        """From the values of its options, for its curves after that motion."""

    def _followed(self, feature: Any) -> list[Any]:
        return list(getattr(feature, self._links.name))

    def _arguments(self, feature: Any, motion: Any) -> Arguments:
        _proxies.require_known_format(feature)
        name = self._links.name
        if not self._followed(feature):
            raise epicycle.Error(f"{name} is empty; choose one or more of Epicycle's {name.lower()}")
        forms = [
            _placing.placed(_proxies.input_geometry(item, name), placement_of(item, feature, motion))
            for item in self._followed(feature)
        ]
        values = _properties.read(feature, self._options(feature))
        keywords = {
            "offset": values["Offset"],
            "tolerance": values["Tolerance"] or None,
            "degree": values["NurbsDegree"],
            "exact": values.get("Exact", False),
            "nurbs_only": values["NurbsOnly"],
            "sector": _sector_of(feature, values, motion),
            **_copies_of(feature, values, motion),
        }
        return Arguments(forms, self._build(feature, values, motion), keywords)

    def _shape(self, feature: Any) -> Any:
        with reported_warnings(self._options(feature)):
            arguments = self._arguments(feature, FreeCAD.Placement())
            if not self._built or self._built[0] != arguments:
                self._built = (
                    arguments,
                    epicycle.to_freecad(arguments.forms, arguments.build, **arguments.keywords),
                )
        return self._built[1]

    def _icon_name(self, feature: Any) -> str:
        return type(self).__name__.lower()

    def _options(self, feature: Any) -> Properties:
        return (*self._sizes, OFFSET, *self._sector, *COPIES, *self._conversion)

    def _inputs(self, feature: Any) -> list[Any]:
        return self._followed(feature)

    def _stamp(self, feature: Any) -> str:
        return _proxies.containers_stamp(self._followed(feature), feature)

    def onDocumentRestored(self, feature: Any) -> None:
        view._dress(feature, is_curve=False)
        was_touched = "Touched" in feature.State
        _properties.add_later(feature, type(self).__name__, self._options(feature))
        if not was_touched:
            feature.purgeTouched()


def placement_of(item: Any, feature: Any, motion: Any) -> Any:
    return motion.multiply(_proxies.placement_beside(item, feature))


def _copies_of(feature: Any, values: Values, motion: Any) -> dict[str, Any]:
    if (values["Nfp"] != 1 or values["Stellsym"]) and not motion.isIdentity():
        raise epicycle.Error(
            f"{feature.Label} has copies that a Placement moves; write it with File > Export"
        )
    return {"nfp": values["Nfp"], "stellsym": values["Stellsym"]}


def _sector_of(feature: Any, values: Values, motion: Any) -> tuple[float, float] | None:
    start, end = values.get("SectorFrom", 0), values.get("SectorTo", 0)
    if not (start or end):
        return None
    if (
        motion.Rotation.Angle or motion.Base.x or motion.Base.y
    ):  # the package cuts about the document's z axis
        raise epicycle.Error(
            f"{feature.Label} is a sector that a Placement moves; write it with File > Export"
        )
    return math.radians(start), math.radians(end)
