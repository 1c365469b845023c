"""Faces and solids that follow Epicycle's curves, as parametric document objects.

Saved documents name this module, its classes and their properties, so none of them may be renamed.
"""

import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple

from ._package import epicycle  # isort: skip (first, as it explains a package that does not fit)

import FreeCAD
import numpy as np

from . import _placing, _properties, _proxies, view
from ._document import reported_warnings
from ._properties import EXACT, NURBS_DEGREE, TOLERANCE, Properties, Property
from ._types import Geometry

__all__ = ["create", "is_build"]

_CURVES = Property("Curves", "LinkListGlobal", "The closed curves that it follows")
_OFFSET = Property("Offset", "Distance", "First moves each plane curve this far away from the material", 0.0)
_NURBS_ONLY = Property("NurbsOnly", "Bool", "No circles, cylinders or tori, even where it is round", False)


class _Arguments(NamedTuple):
    """Those of epicycle.to_freecad, and of epicycle.write after its path."""

    curves: list[Geometry]
    build: epicycle.Build
    keywords: dict[str, Any]


class _Build(_proxies.Proxy):
    _sizes: ClassVar[Properties]
    _conversion: ClassVar[Properties] = (TOLERANCE, NURBS_DEGREE, EXACT, _NURBS_ONLY)

    _built: tuple[_Arguments, Any] | None = None

    @abstractmethod
    def _build(self, feature: Any, motion: Any) -> epicycle.Build:
        """For its curves after that motion."""

    def _arguments(self, feature: Any, motion: Any) -> _Arguments:
        _proxies.require_known_format(feature)
        if not feature.Curves:
            raise epicycle.Error("Curves is empty; choose one or more of Epicycle's closed curves")
        curves = [
            _placing.placed(_proxies.input_geometry(item, "Curves"), _placement_of(item, feature, motion))
            for item in feature.Curves
        ]
        keywords = {
            "offset": feature.Offset.Value,
            "tolerance": feature.Tolerance or None,
            "degree": feature.NurbsDegree,
            "exact": getattr(feature, "Exact", False),
            "nurbs_only": feature.NurbsOnly,
        }
        return _Arguments(curves, self._build(feature, motion), keywords)

    def _shape(self, feature: Any) -> Any:
        arguments = self._arguments(feature, FreeCAD.Placement())
        if not self._built or self._built[0] != arguments:
            with reported_warnings(self._options(feature)):
                shape = epicycle.to_freecad(arguments.curves, arguments.build, **arguments.keywords)
            self._built = arguments, shape
        return self._built[1]

    def _icon_name(self, feature: Any) -> str:
        return type(self).__name__.lower()

    def _options(self, feature: Any) -> Properties:
        return (*self._sizes, _OFFSET, *self._conversion)

    def _inputs(self, feature: Any) -> list[Any]:
        return list(feature.Curves)

    def _stamp(self, feature: Any) -> str:
        return _proxies.containers_stamp(feature.Curves, feature)

    def onDocumentRestored(self, feature: Any) -> None:
        view._dress(feature, is_curve=False)


def _placement_of(item: Any, feature: Any, motion: Any) -> Any:
    return motion.multiply(_proxies.placement_beside(item, feature))


class Face(_Build):
    _sizes = ()

    def _build(self, feature: Any, motion: Any) -> epicycle.Build:
        return epicycle.Face()


class Extrusion(_Build):
    _sizes = (Property("Height", "Distance", "Along the first curve's normal; against it if negative", 10.0),)

    def _build(self, feature: Any, motion: Any) -> epicycle.Build:
        """The package picks the normal's sense by the axes, so a solid would jump as its curve is turned."""
        curve, height = _proxies.geometry_of(feature.Curves[0]), feature.Height.Value
        placement = _placement_of(feature.Curves[0], feature, motion)
        own, placed = _normal(curve), _normal(_placing.placed(curve, placement))
        return epicycle.Extrusion(height if placement.Rotation.multVec(own).dot(placed) >= 0 else -height)


def _normal(geometry: Geometry) -> Any:
    plane = geometry.plane() if isinstance(geometry, epicycle.Curve) else None
    return FreeCAD.Vector(*np.asarray(plane.normal)) if plane else FreeCAD.Vector()


class Revolution(_Build):
    _sizes = (
        Property("Angle", "Angle", "Anticlockwise about the axis, by up to 360° either way", 360.0),
        Property("Origin", "Position", "A point of the axis, which must lie in the curves' plane", (0, 0, 0)),
        Property("Axis", "Vector", "The direction of the axis", (0, 1, 0)),
    )

    def _build(self, feature: Any, motion: Any) -> epicycle.Build:
        origin, axis = motion.multVec(feature.Origin), motion.Rotation.multVec(feature.Axis)
        return epicycle.Revolution(math.radians(feature.Angle.Value), tuple(origin), tuple(axis))


class _Swept(_Build):
    _conversion = (TOLERANCE, NURBS_DEGREE, _NURBS_ONLY)  # a sweep has no exact form


class Tube(_Swept):
    _sizes = (Property("Radius", "Length", "Of the circle that runs along each curve", 1.0),)

    def _build(self, feature: Any, motion: Any) -> epicycle.Build:
        return epicycle.Tube(feature.Radius.Value)


class Bar(_Swept):
    _sizes = (
        Property("Width", "Length", "Of the rectangle that runs along each curve", 2.0),
        Property("Height", "Length", "On a plane curve, this side lies along the normal", 2.0),
    )

    def _build(self, feature: Any, motion: Any) -> epicycle.Build:
        return epicycle.Bar(feature.Width.Value, feature.Height.Value)


class Sweep(_Swept):
    _sizes = (
        Property(
            "Profile", "LinkGlobal", "A closed curve in its own xy plane; its origin runs along each curve"
        ),
    )

    def _build(self, feature: Any, motion: Any) -> epicycle.Build:
        if motion.Rotation.Angle:  # the profile's side of the path is picked by the axes
            raise epicycle.Error(f"{feature.Label} is turned by a Placement; write it with File > Export")
        profile = _proxies.input_geometry(feature.Profile, "Profile")
        if not isinstance(profile, epicycle.Curve):
            raise epicycle.Error(f"Profile: {feature.Profile.Label} is a surface, not a closed curve")
        return epicycle.Sweep(profile)

    def _inputs(self, feature: Any) -> list[Any]:
        return [item for item in (*feature.Curves, feature.Profile) if item]


_KINDS: dict[str, type[_Build]] = {
    kind.__name__: kind for kind in (Face, Extrusion, Revolution, Tube, Bar, Sweep)
}


def is_build(feature: object) -> bool:
    """Whether a document object is one of Epicycle's faces or solids. A link to one is not."""
    return _proxies.is_epicycle_s(feature) and not _proxies.is_feature(feature)


def create(kind: str, curves: Sequence[Any], **properties: Any) -> Any:
    """Adds a Face, Extrusion, Revolution, Tube, Bar or Sweep of these objects, and hides them.

    It goes into the Part that holds the first. It has its shape, or its error, after the next recompute.
    """
    if kind not in _KINDS:
        raise ValueError(f"a build is one of {', '.join(_KINDS)}, not {kind!r}")
    if not curves:
        raise epicycle.Error("there is no curve to build from")
    proxy = _KINDS[kind]()
    values = _properties.with_defaults(proxy._options(None), properties)
    feature = curves[0].Document.addObject("Part::FeaturePython", kind)
    _properties.add(feature, kind, (_proxies.VERSION, _proxies.STAMP, _CURVES, *proxy._sizes, _OFFSET))
    _properties.add(feature, "Conversion", proxy._conversion)
    _properties.write(feature, values | {"FormatVersion": _proxies.FORMAT_VERSION, "Curves": list(curves)})
    feature.Proxy = proxy
    view._dress(feature, is_curve=False)
    _placing.join_part_of(curves[0], feature)
    for item in proxy._inputs(feature):
        item.Visibility = False
    return feature
