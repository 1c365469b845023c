"""What all of Epicycle's document objects do, and how one reads another."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

import epicycle
import FreeCAD

from . import _placing, _properties
from ._properties import Properties, Property
from ._stateless import Stateless
from ._types import Geometry

# To be raised by a release whose objects an earlier one would misread.
FORMAT_VERSION = 1

VERSION = Property("FormatVersion", "Integer", "The layout of this object's properties", hidden=True)
STAMP = Property("Stamp", "String", "The files and containers at the last recompute", hidden=True)

CONTOUR_ADVICE = (
    "a contour has no control points to drag; change its Starts and Angles in the property editor, "
    "or make it one smooth curve with Edit by numbers > Smooth"
)


class Proxy(Stateless, ABC):
    @abstractmethod
    def _shape(self, feature: Any) -> Any:
        """From the properties as they are now. A second call with the same ones is cheap."""

    @abstractmethod
    def _icon_name(self, feature: Any) -> str: ...

    @abstractmethod
    def _options(self, feature: Any) -> Properties:
        """What its dialog offers. A curve or a surface that follows nothing has none."""

    @abstractmethod
    def _inputs(self, feature: Any) -> list[Any]:
        """The objects that it is made from."""

    @abstractmethod
    def _stamp(self, feature: Any) -> str:
        """Changes with what it depends on, where FreeCAD would not notice that by itself."""

    def execute(self, feature: Any) -> None:
        try:
            require_known_format(feature)
            feature.Shape = self._shape(feature)
        except epicycle.Error as error:
            # FreeCAD passes over what depends on a failed object, and would show it as up to date.
            for dependent in filter(is_epicycle_s, feature.InListRecursive):
                dependent.touch()
            error.args = (_properties.respelt(error, self._options(feature)),)
            raise error.with_traceback(None) from None  # the report view needs only the cause
        if hasattr(feature, STAMP.name):
            feature.Stamp = self._stamp(feature)

    def mustExecute(self, feature: Any) -> bool:
        return bool(self._options(feature)) and feature.Stamp != self._stamp(feature)


class GeometryProxy(Proxy):
    """Of a curve or a surface."""

    @abstractmethod
    def _geometry(self, feature: Any) -> Geometry: ...

    @abstractmethod
    def _require_room_for(self, geometry: Geometry) -> None: ...

    @abstractmethod
    def _take(self, feature: Any, geometry: Geometry, cut_anew: bool = False) -> None:
        """Stores it, even as another form of curve. After an epicycle.Error the object is unchanged."""

    @abstractmethod
    def _update(self, feature: Any, geometry: Geometry) -> None:
        """An edit by hand: as `_take`, and unlinks the object."""


def require_known_format(feature: Any) -> None:
    if feature.FormatVersion > FORMAT_VERSION:
        raise epicycle.Error(
            f"the object has format {feature.FormatVersion}, and this workbench reads up to "
            f"{FORMAT_VERSION}; install a later Epicycle"
        )


def is_epicycle_s(feature: object) -> bool:
    return isinstance(getattr(feature, "Proxy", None), Proxy) and not hasattr(feature, "LinkedObject")


def is_feature(feature: object) -> bool:
    """Whether a document object is one of Epicycle's curves or surfaces. A link to one is not."""
    return is_epicycle_s(feature) and isinstance(getattr(feature, "Proxy", None), GeometryProxy)


def proxy_of(feature: Any) -> GeometryProxy:
    if not is_feature(feature):
        raise TypeError(f"{getattr(feature, 'Label', feature)!r} is not an Epicycle object")
    proxy: GeometryProxy = feature.Proxy
    return proxy


def geometry_of(feature: Any, *, placed: bool = False) -> Geometry:
    """The curve or the surface, in the object's own coordinates, or if `placed` in the document's."""
    geometry = proxy_of(feature)._geometry(feature)
    return _placing.placed(geometry, feature.getGlobalPlacement()) if placed else geometry


def input_geometry(item: Any, name: str) -> Geometry:
    """Of the object in the property `name`, in its own coordinates."""
    if item is None:
        raise epicycle.Error(f"{name} is empty; choose one of Epicycle's objects")
    if not is_feature(item):
        raise epicycle.Error(
            f"{name}: {item.Label} is not one of Epicycle's curves; fit one to it with From the selection"
        )
    if not item.isValid():
        raise epicycle.Error(f"{name}: {item.Label} has an error; mend that first")
    return geometry_of(item)


def placement_beside(item: Any, feature: Any) -> Any:
    """Of `item`, in the coordinates of the Part or the Body that holds `feature`."""
    return _between_containers(item, feature).multiply(item.Placement)


def containers_stamp(items: Iterable[Any], feature: Any) -> str:
    """Moving a Part or a Body touches nothing in it."""
    return repr([_between_containers(item, feature).toMatrix().A for item in items if is_feature(item)])


def _between_containers(item: Any, feature: Any) -> Any:
    its, own = item.getParentGeoFeatureGroup(), feature.getParentGeoFeatureGroup()
    if its == own:
        return FreeCAD.Placement()
    return _placing.container_placement(feature).inverse().multiply(_placing.container_placement(item))
