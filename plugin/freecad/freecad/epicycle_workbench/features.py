"""Epicycle's curves and surfaces as parametric document objects.

Saved documents name this module and its classes, so none of them may be renamed.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, ClassVar

from ._package import epicycle  # isort: skip (first, as it explains a package that does not fit)

import FreeCAD
import numpy as np
from epicycle._joints import jointed_shape, natural_joints

from . import _forms, _placing
from ._document import reported_warnings, world_matrix
from ._forms import Property, Values
from ._stateless import Stateless
from ._types import Geometry

__all__ = ["create", "geometry_of", "is_feature", "update"]

# To be raised by a release whose objects an earlier one would misread.
_FORMAT_VERSION = 1

_VERSION = Property("FormatVersion", "Integer", "The layout of this object's properties", hidden=True)
_CONVERSION = (
    Property("Tolerance", "Precision", "The shape is proven to be this close, in mm; 0 is 1e-7 of its size"),
    Property("NurbsDegree", "Integer", "The degree of the B-spline, from 2 to 25, unless it is exact"),
    Property("Exact", "Bool", "The exact rational form, which exists up to degree 12"),
)
_MAKE_FACE = Property("MakeFace", "Bool", "Fill a closed plane curve")
_JOINTS = Property(
    "Joints", "FloatList", "Where the edges begin, as shares of the parameter's range. Empty it to cut anew"
)
_DEFAULTS: Values = {"Tolerance": 0.0, "NurbsDegree": 7, "Exact": False, "MakeFace": False, "Joints": []}

# Of a new outline. Part measures solids well only on short edges, and edits add bends but no edges.
_LEAST_EDGES = 8


def _read(feature: Any, properties: tuple[Property, ...]) -> Values:
    values = {}
    for name, kind, *_ in properties:
        value = getattr(feature, name)
        if kind == "VectorList":
            value = [(vector.x, vector.y, vector.z) for vector in value]
        values[name] = tuple(value) if kind == "Vector" else value
    return values


def _add_properties(feature: Any, group: str, properties: tuple[Property, ...]) -> None:
    for name, kind, tip, hidden in properties:
        feature.addProperty(f"App::Property{kind}", name, group, tip, 0, False, hidden)


def _nurbs_options(settings: Values) -> tuple[float | None, int, bool]:
    return settings["Tolerance"] or None, settings["NurbsDegree"], settings["Exact"]


def _joints_for(curve: Geometry, settings: Values, least_edges: int = _LEAST_EDGES) -> list[float]:
    assert isinstance(curve, epicycle.Curve)
    return natural_joints(curve, _nurbs_options(settings), least_edges)


def _shape_of(geometry: Geometry, settings: Values) -> Any:
    tolerance, degree, exact = options = _nurbs_options(settings)
    with reported_warnings():
        if isinstance(geometry, epicycle.Curve):
            joints = settings["Joints"] or _joints_for(geometry, settings)
            return jointed_shape(geometry, options, joints, settings["MakeFace"])
        return geometry.to_freecad(tolerance=tolerance, degree=degree, exact=exact)


class _Feature(Stateless):
    _icon_name: ClassVar[str]
    _form: ClassVar[tuple[Property, ...]]
    _from_values: ClassVar[Callable[[Values], Geometry]]
    _bases: ClassVar[tuple[str, ...]] = ()
    _settings: ClassVar[tuple[Property, ...]] = (*_CONVERSION, _MAKE_FACE, _JOINTS)

    _storing = False
    _basis_before: str | None = None
    # An edit is built before it is stored; this spares the recompute a second build.
    _built: tuple[Values, Any] | None = None

    def execute(self, feature: Any) -> None:
        try:
            geometry, settings = self._geometry(feature), _read(feature, self._settings)
            if settings.get("Joints") == []:
                feature.Joints = settings["Joints"] = _joints_for(geometry, settings)
            feature.Shape = self._build(geometry, settings)
        except epicycle.Error as error:
            raise error.with_traceback(None) from None  # the report view needs only the cause

    def onBeforeChange(self, feature: Any, name: str) -> None:
        if name == "Basis":
            replayed = (
                feature.Document.Transacting or feature.Document.Restoring or "Restore" in feature.State
            )
            self._basis_before = None if replayed or self._storing else feature.Basis

    def onChanged(self, feature: Any, name: str) -> None:
        if name != "Basis":
            return
        before, self._basis_before = self._basis_before, None
        if before is None or before == feature.Basis:
            return
        try:
            geometry = self._geometry(feature, Basis=before)
            assert not isinstance(geometry, epicycle.PSpline)
            update(feature, geometry.with_basis(feature.Basis))
        except epicycle.Error as error:
            self._store(feature, {"Basis": before})
            FreeCAD.Console.PrintError(f"{feature.Label}: {error}\n")

    def onDocumentRestored(self, feature: Any) -> None:
        self._dress(feature)  # a document saved without the GUI has no view providers
        was_touched = "Touched" in feature.State
        _placing.make_attachable(feature)
        if _JOINTS in self._settings and not hasattr(feature, _JOINTS.name):
            # Those of the stored shape, so that what refers to its edges stays on them.
            _add_properties(feature, "Conversion", (_JOINTS,))
            with suppress(epicycle.Error):  # the next recompute reports it
                feature.Joints = _joints_for(self._geometry(feature), _read(feature, _CONVERSION), 1)
        if not was_touched:
            feature.purgeTouched()

    def _dress(self, feature: Any) -> None:
        # FreeCAD puts a number in place of a view provider that it does not find.
        if FreeCAD.GuiUp and feature.ViewObject and isinstance(feature.ViewObject.Proxy, int | None):
            from .view import _dress

            _dress(feature.ViewObject, not isinstance(self, CyclicSurface))

    def _geometry(self, feature: Any, **replaced: Any) -> Geometry:
        _require_known_format(feature)
        return type(self)._from_values(_read(feature, self._form) | replaced).with_name(feature.Label)

    def _build(self, geometry: Geometry, settings: Values) -> Any:
        values = _forms.values_of(geometry) | settings
        if not self._built or self._built[0] != values:
            self._built = values, _shape_of(geometry, settings)
        return self._built[1]

    def _store(self, feature: Any, values: Values) -> None:
        self._storing = True
        try:
            for name, value in values.items():
                setattr(feature, name, value)
        finally:
            self._storing = False


class TrigCurve(_Feature):
    _icon_name = "trig-curve"
    _form = _forms.TRIG_CURVE
    _from_values = _forms.trig_curve
    _bases = (*_forms.SURFACE_BASES, "barycentric")


class RationalCurve(_Feature):
    _icon_name = "rational-curve"
    _form = _forms.RATIONAL_CURVE
    _from_values = _forms.rational_curve
    _bases = ("bezier", "barycentric")


class PSpline(_Feature):
    _icon_name = "p-spline"
    _form = _forms.P_SPLINE
    _from_values = _forms.p_spline


class CyclicSurface(_Feature):
    _icon_name = "cyclic-surface"
    _form = _forms.CYCLIC_SURFACE
    _from_values = _forms.cyclic_surface
    _bases = _forms.SURFACE_BASES
    _settings = _CONVERSION


_PROXIES: dict[type, type[_Feature]] = {
    epicycle.TrigCurve: TrigCurve,
    epicycle.RationalCurve: RationalCurve,
    epicycle.PSpline: PSpline,
    epicycle.CyclicSurface: CyclicSurface,
}


def _proxy_class(geometry: object) -> type[_Feature]:
    if type(geometry) not in _PROXIES:
        remedy = "; pass its .form" if isinstance(geometry, epicycle.Fitted) else ""
        raise TypeError(
            f"expected one of epicycle's curves or surfaces, not {type(geometry).__name__}{remedy}"
        )
    return _PROXIES[type(geometry)]


def _proxy_of(feature: Any) -> _Feature:
    if not is_feature(feature):
        raise TypeError(f"{getattr(feature, 'Label', feature)!r} is not an Epicycle object")
    proxy: _Feature = feature.Proxy
    return proxy


def _require_known_format(feature: Any) -> None:
    if feature.FormatVersion > _FORMAT_VERSION:
        raise epicycle.Error(
            f"the object has format {feature.FormatVersion}, and this workbench reads up to "
            f"{_FORMAT_VERSION}; install a later Epicycle"
        )


def is_feature(feature: object) -> bool:
    """Whether a document object is one of Epicycle's. A link to one is not."""
    return isinstance(getattr(feature, "Proxy", None), _Feature) and not hasattr(feature, "LinkedObject")


def create(geometry: Geometry, document: Any = None, *, body: Any = None) -> Any:
    """Adds an object, labelled with the geometry's name, to the document or else to the active one.

    A curve may go into a PartDesign `body`, in whose coordinates it is then taken. If its plane is tilted
    there, its points are laid into the object's own xy plane, and its Placement holds the tilt.

    It has its shape after the next recompute. Raises epicycle.Error, and adds nothing, if it can have none.
    """
    proxy = _proxy_class(geometry)()
    settings = {item.name: _DEFAULTS[item.name] for item in proxy._settings}
    if body:
        if not isinstance(geometry, epicycle.Curve):
            raise epicycle.Error(
                "a Body holds no surface; create it outside, and make it the Body's BaseFeature"
            )
        geometry, placement = _placing.laid_flat(geometry)
    if "Joints" in settings:
        settings["Joints"] = _joints_for(geometry, settings)
    proxy._build(geometry, settings)

    document = body.Document if body else document or FreeCAD.ActiveDocument or FreeCAD.newDocument()
    feature = _placing.new_object(document, type(proxy).__name__, geometry)
    _add_properties(feature, "Geometry", (_VERSION, *proxy._form))
    _add_properties(feature, "Conversion", proxy._settings)
    if proxy._bases:
        feature.Basis = list(proxy._bases)
    proxy._store(feature, {_VERSION.name: _FORMAT_VERSION} | _forms.values_of(geometry) | settings)
    feature.Proxy = proxy
    if geometry.name:
        feature.Label = geometry.name
    proxy._dress(feature)
    if body:
        feature.Placement = placement
        body.addObject(feature)
    return feature


def geometry_of(feature: Any, *, placed: bool = False) -> Geometry:
    """The curve or the surface, in the object's own coordinates, or if `placed` in the document's."""
    geometry = _proxy_of(feature)._geometry(feature)
    matrix = world_matrix(feature)
    if not placed or np.array_equal(matrix, np.eye(4)):
        return geometry
    return _placing.moved(geometry, matrix[:3, :3].T, matrix[3, :3])


def update(feature: Any, geometry: Geometry) -> None:
    """Gives the object another geometry of the same form. After an epicycle.Error it is unchanged."""
    proxy = _proxy_of(feature)
    _require_known_format(feature)
    if _proxy_class(geometry) is not type(proxy):
        raise epicycle.Error(f"{feature.Label} is a {type(proxy).__name__}, not a {type(geometry).__name__}")
    proxy._build(geometry, _read(feature, proxy._settings))
    proxy._store(feature, _forms.values_of(geometry))
