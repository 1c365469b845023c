"""Faces and solids that follow Epicycle's curves and surfaces, as parametric document objects.

Saved documents name this module, its classes and their properties, so none of them may be renamed.
"""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ._package import epicycle  # isort: skip (first, as it explains a package that does not fit)

import FreeCAD
import numpy as np

from . import _files, _placing, _properties, _proxies, view
from ._building import COPIES, NURBS_ONLY, OFFSET, SECTOR, SURFACES, Build, placement_of
from ._properties import NURBS_DEGREE, TOLERANCE, Property, Values
from ._types import Geometry

__all__ = ["create", "is_build"]

# FreeCAD would cut an Angle down to 360°.
_TWIST = Property(
    "Twist", "Float", "In degrees, in one round; it must bring the section onto itself", 0.0, earlier=0.0
)
_SIZES = Property(
    "Sizes", "FloatList", "Factors on the section, evenly along the path: 1, 1.5", [], earlier=[]
)
_FRAME = Property(
    "Frame",
    "Enumeration",
    "With centroid, the height points away from the curve's middle",
    "minimal",
    ("minimal", "centroid"),
    earlier="minimal",
)


class Face(Build):
    _sizes = ()

    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build:
        return epicycle.Face()


class Extrusion(Build):
    _sizes = (
        Property("Height", "Distance", "Along the first curve's normal; against it if negative", 10.0),
        _TWIST._replace(tip="The far end is turned by these degrees, anticlockwise about that normal"),
        Property("Taper", "Float", "The far end is scaled by this factor", 1.0, earlier=1.0),
        Property(
            "Origin",
            "Position",
            "Of the twist and the taper, in the first curve's own coordinates",
            (0, 0, 0),
            earlier=(0, 0, 0),
        ),
    )

    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build:
        """The package picks the normal's sense by the axes, so a solid would jump as its curve is turned."""
        curve = _proxies.geometry_of(feature.Curves[0])
        placement = placement_of(feature.Curves[0], feature, motion)
        own, placed = _normal(curve), _normal(_placing.placed(curve, placement))
        sense = 1 if placement.Rotation.multVec(own).dot(placed) >= 0 else -1
        origin = tuple(placement.multVec(FreeCAD.Vector(*values["Origin"])))
        return epicycle.Extrusion(
            sense * values["Height"], sense * math.radians(values["Twist"]), values["Taper"], origin
        )


def _normal(geometry: Geometry) -> Any:
    plane = geometry.plane() if isinstance(geometry, epicycle.Curve) else None
    return FreeCAD.Vector(*np.asarray(plane.normal)) if plane else FreeCAD.Vector()


class Revolution(Build):
    _sizes = (
        Property("Angle", "Angle", "Anticlockwise about the axis, by up to 360° either way", 360.0),
        Property("Origin", "Position", "A point of the axis, which must lie in the curves' plane", (0, 0, 0)),
        Property("Axis", "Vector", "The direction of the axis", (0, 1, 0)),
    )
    _sector = SECTOR

    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build:
        origin, axis = motion.multVec(feature.Origin), motion.Rotation.multVec(feature.Axis)
        return epicycle.Revolution(math.radians(values["Angle"]), tuple(origin), tuple(axis))


class _Approximated(Build):
    _sector = SECTOR
    _conversion = (TOLERANCE, NURBS_DEGREE, NURBS_ONLY)  # it has no exact form


class Tube(_Approximated):
    _sizes = (Property("Radius", "Length", "Of the circle that runs along each curve", 1.0), _SIZES)

    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build:
        return epicycle.Tube(values["Radius"], values["Sizes"])


class Bar(_Approximated):
    _sizes = (
        Property("Width", "Length", "Of the rectangle that runs along each curve", 2.0),
        Property("Height", "Length", "On a plane curve, this side lies along the normal", 2.0),
        _TWIST,
        _SIZES,
        _FRAME,
    )

    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build:
        return epicycle.Bar(
            values["Width"], values["Height"], math.radians(values["Twist"]), values["Sizes"], values["Frame"]
        )


class Sweep(_Approximated):
    _sizes = (
        Property(
            "Profile", "LinkGlobal", "A closed curve in its own xy plane; its origin runs along each curve"
        ),
        _TWIST,
        _SIZES,
        _FRAME,
    )

    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build:
        if motion.Rotation.Angle:  # the profile's side of the path is picked by the axes
            raise epicycle.Error(f"{feature.Label} is turned by a Placement; write it with File > Export")
        profile = _proxies.input_geometry(feature.Profile, "Profile")
        if not isinstance(profile, epicycle.Curve):
            raise epicycle.Error(f"Profile: {feature.Profile.Label} is a surface, not a closed curve")
        return epicycle.Sweep(profile, math.radians(values["Twist"]), values["Sizes"], values["Frame"])

    def _inputs(self, feature: Any) -> list[Any]:
        return [item for item in (*feature.Curves, feature.Profile) if item]


class Loft(_Approximated):
    _sizes = (
        Property("Ring", "Bool", "From the last section on to the first, so that there are no caps", False),
        Property("Ruled", "Bool", "Straight from each section to the next", False),
    )

    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build:
        return epicycle.Loft(values["Ring"], values["Ruled"])


class Wall(_Approximated):
    _links = SURFACES
    _sizes = (
        Property("Thickness", "Distance", "Outside the surface, or inside if negative", 1.0),
        Property("File", "File", "A table of thicknesses, in place of Thickness; its rows are along u", ""),
        _files.PERIODS,
        _files.DECIMAL,
    )

    def _build(self, feature: Any, values: Values, motion: Any) -> epicycle.Build:
        if not values["File"]:
            return epicycle.Wall(values["Thickness"])
        path = _files.path_of(values["File"], feature.Document)
        return epicycle.Wall(_files.thickness_in(path, values["Periods"], values["Decimal"]))

    def _stamp(self, feature: Any) -> str:
        digest = feature.File and _files.digest_of(_files.path_of(feature.File, feature.Document))
        return f"{super()._stamp(feature)}{digest}"

    def onChanged(self, feature: Any, name: str) -> None:
        if name == "File" and "Restore" not in feature.State:
            feature.setEditorMode("Thickness", ["ReadOnly"] if feature.File else [])
            feature.setEditorMode("Periods", [] if feature.File else ["ReadOnly"])


class Sector(_Approximated):
    _links = SURFACES
    _sizes = ()
    _sector = (SECTOR[0], SECTOR[1]._replace(default=90.0))

    def _build(self, feature: Any, values: Values, motion: Any) -> None:
        return None


_KINDS: dict[str, type[Build]] = {
    kind.__name__: kind for kind in (Face, Extrusion, Revolution, Tube, Bar, Sweep, Loft, Wall, Sector)
}


def is_build(feature: object) -> bool:
    """Whether a document object is one of Epicycle's faces or solids. A link to one is not."""
    return _proxies.is_epicycle_s(feature) and not _proxies.is_feature(feature)


def create(kind: str, curves: Sequence[Any], **properties: Any) -> Any:
    """Adds a build of these objects, and hides them.

    A Face, Extrusion, Revolution, Tube, Bar, Sweep or Loft is of curves, and a Wall or a Sector of surfaces.
    It goes into the Part that holds the first. It has its shape, or its error, after the next recompute.
    """
    if kind not in _KINDS:
        raise ValueError(f"a build is one of {', '.join(_KINDS)}, not {kind!r}")
    if not curves:
        raise epicycle.Error("there is no curve to build from")
    proxy = _KINDS[kind]()
    values = _properties.with_defaults(proxy._options(None), properties)
    if values.get("File"):
        values["File"] = str(Path(values["File"]).absolute())
    feature = curves[0].Document.addObject("Part::FeaturePython", kind)
    _properties.add(
        feature,
        kind,
        (_proxies.VERSION, _proxies.STAMP, proxy._links, *proxy._sizes, OFFSET, *proxy._sector, *COPIES),
    )
    _properties.add(feature, "Conversion", proxy._conversion)
    feature.Proxy = proxy
    _properties.write(
        feature, values | {"FormatVersion": _proxies.FORMAT_VERSION, proxy._links.name: list(curves)}
    )
    view._dress(feature, is_curve=False)
    _placing.join_part_of(curves[0], feature)
    for item in proxy._inputs(feature):
        item.Visibility = False
    return feature
