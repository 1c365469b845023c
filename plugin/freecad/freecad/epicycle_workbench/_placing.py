"""Where an object stands: its kind of document object, its attachment, and its plane within a Body."""

from typing import Any

import epicycle
import FreeCAD
import numpy as np

from . import _forms
from ._types import Array, Geometry

_ATTACHMENT = "Part::AttachExtensionPython"
_LEVEL = 1e-9  # the sine of a tilt that is only rounding


def _tilted_plane(geometry: Geometry) -> epicycle.Plane | None:
    plane = geometry.plane() if isinstance(geometry, epicycle.Curve) else None
    return plane if plane and np.hypot(*np.asarray(plane.normal)[:2]) > _LEVEL else None


def new_object(document: Any, name: str, geometry: Geometry) -> Any:
    """A Body takes only what is built like a sketch, which FreeCAD extrudes along its own z axis."""
    like_a_sketch = isinstance(geometry, epicycle.Curve) and not _tilted_plane(geometry)
    feature = document.addObject("Part::Part2DObjectPython" if like_a_sketch else "Part::FeaturePython", name)
    make_attachable(feature)
    return feature


def make_attachable(feature: Any) -> None:
    if not hasattr(feature, "MapMode"):
        feature.addExtension(_ATTACHMENT)


def attach(feature: Any, support: Any, element: str) -> None:
    """To a plane, or a plane face, as a sketch is."""
    name = (
        "AttachmentSupport" if hasattr(feature, "AttachmentSupport") else "Support"
    )  # renamed in FreeCAD 1.0
    setattr(feature, name, [(support, element)])
    feature.MapMode = "FlatFace"


def moved(geometry: Geometry, turn: Array, shift: Array) -> Geometry:
    """Each point p goes to turn @ p + shift, for a rotation `turn`."""
    if not isinstance(geometry, epicycle.PSpline):
        return geometry.transformed(turn, shift)
    centre, x_axis, normal = np.array(geometry.frame) @ turn.T
    frame = {"Centre": centre + shift, "XAxis": x_axis, "Normal": normal}
    return _forms.p_spline(_forms.values_of(geometry) | frame).with_name(geometry.name)


def laid_flat(geometry: Geometry) -> tuple[Geometry, Any]:
    """A plane curve parallel to the xy plane, and the placement that brings it back."""
    plane = _tilted_plane(geometry)
    if not plane:
        return geometry, FreeCAD.Placement()
    origin, x_axis, normal = np.array(plane)
    axes = np.array([x_axis, np.cross(normal, x_axis), normal])
    rotation = FreeCAD.Rotation(*(FreeCAD.Vector(*axis) for axis in axes), "ZXY")
    return moved(geometry, axes, -axes @ origin), FreeCAD.Placement(FreeCAD.Vector(*origin), rotation)
