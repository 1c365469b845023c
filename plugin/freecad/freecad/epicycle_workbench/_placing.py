"""Where an object stands: its kind of document object, its attachment, and its plane within a Body."""

from typing import Any

import epicycle
import FreeCAD
import numpy as np

from ._types import Geometry

_LIKE_A_SKETCH = "Part::Part2DObjectPython"
_ATTACHMENT = "Part::AttachExtensionPython"
_LEVEL = 1e-9  # the sine of a tilt that is only rounding


def _tilted_plane(geometry: Geometry) -> epicycle.Plane | None:
    plane = geometry.plane() if isinstance(geometry, epicycle.Curve) else None
    return plane if plane and np.hypot(*np.asarray(plane.normal)[:2]) > _LEVEL else None


def new_object(document: Any, name: str, geometry: Geometry) -> Any:
    """A Body takes only what is built like a sketch, which FreeCAD extrudes along its own z axis."""
    like_a_sketch = isinstance(geometry, epicycle.Curve) and not _tilted_plane(geometry)
    feature = document.addObject(_LIKE_A_SKETCH if like_a_sketch else "Part::FeaturePython", name)
    make_attachable(feature)
    return feature


def is_like_a_sketch(feature: Any) -> bool:
    return bool(feature.TypeId == _LIKE_A_SKETCH)


def body_of(feature: Any) -> Any:
    container = feature.getParentGeoFeatureGroup()
    return container if container and container.isDerivedFrom("PartDesign::Body") else None


def join_part_of(item: Any, feature: Any) -> None:
    """Puts a new object into the Part that holds `item` or its Body, if any does."""
    if part := (body_of(item) or item).getParentGeoFeatureGroup():
        part.addObject(feature)


def container_placement(feature: Any) -> Any:
    container = feature.getParentGeoFeatureGroup()
    return container.getGlobalPlacement() if container else FreeCAD.Placement()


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


def placed(geometry: Geometry, placement: Any) -> Geometry:
    matrix = np.array(placement.toMatrix().A, dtype=float).reshape(4, 4)
    return (
        geometry if np.array_equal(matrix, np.eye(4)) else geometry.transformed(matrix[:3, :3], matrix[:3, 3])
    )


def laid_flat(geometry: Geometry) -> tuple[Geometry, Any]:
    """A plane curve parallel to the xy plane, and the placement that brings it back."""
    plane = _tilted_plane(geometry)
    if not plane:
        return geometry, FreeCAD.Placement()
    origin, x_axis, normal = np.array(plane)
    axes = np.array([x_axis, np.cross(normal, x_axis), normal])
    rotation = FreeCAD.Rotation(*(FreeCAD.Vector(*axis) for axis in axes), "ZXY")
    return geometry.transformed(axes, -axes @ origin), FreeCAD.Placement(FreeCAD.Vector(*origin), rotation)
