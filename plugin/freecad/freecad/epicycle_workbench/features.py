"""Epicycle's curves and surfaces as parametric document objects.

Saved documents name this module and its classes, so none of them may be renamed.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, ClassVar

from ._package import epicycle  # isort: skip (first, as it explains a package that does not fit)

import FreeCAD
from epicycle._joints import jointed_shape, natural_joints

from . import _forms, _links, _placing, _properties, _proxies, view
from ._document import reported_warnings, respelt_refusals
from ._properties import EXACT, NURBS_DEGREE, TOLERANCE, Properties, Property, Values
from ._proxies import geometry_of, is_feature
from ._types import Geometry, Polar, Surface

__all__ = ["create", "create_linked", "geometry_of", "is_feature", "update"]

_CONVERSION = (TOLERANCE, NURBS_DEGREE, EXACT)
_MAKE_FACE = Property("MakeFace", "Bool", "Fill a closed plane curve", False)
_JOINTS = Property(
    "Joints",
    "FloatList",
    "Where the edges begin, as shares of the parameter's range. Empty it to cut anew",
    [],
)

# Of a new outline. Part measures solids well only on short edges, and edits add bends but no edges.
_LEAST_EDGES = 8


def _nurbs_options(settings: Values) -> tuple[float | None, int, bool]:
    return settings["Tolerance"] or None, settings["NurbsDegree"], settings["Exact"]


def _joints_for(curve: Geometry, settings: Values, least_edges: int = _LEAST_EDGES) -> list[float]:
    assert isinstance(curve, epicycle.Curve)
    return natural_joints(curve, _nurbs_options(settings), least_edges)


def _shape_of(geometry: Geometry, settings: Values) -> Any:
    tolerance, degree, exact = options = _nurbs_options(settings)
    with reported_warnings(_CONVERSION):
        if isinstance(geometry, epicycle.Curve):
            joints = settings["Joints"] or _joints_for(geometry, settings)
            return jointed_shape(geometry, options, joints, settings["MakeFace"])
        return geometry.to_freecad(tolerance=tolerance, degree=degree, exact=exact)


def _is_replayed(feature: Any) -> bool:
    """An undo, a copy or the opening of a file sets properties that already fit together."""
    return bool(feature.Document.Transacting or feature.Document.Restoring or "Restore" in feature.State)


class _Feature(_proxies.GeometryProxy):
    _type: ClassVar[type]
    _icon: ClassVar[str]
    _form: ClassVar[Properties]
    _from_values: ClassVar[Callable[[Values], Geometry]]
    _bases: ClassVar[tuple[str, ...]] = ()
    _settings: ClassVar[Properties] = (*_CONVERSION, _MAKE_FACE, _JOINTS)

    _storing = False
    _basis_before: str | None = None
    # An edit is built before it is stored; this spares the recompute a second build.
    _built: tuple[Values, Any] | None = None

    def onBeforeChange(self, feature: Any, name: str) -> None:
        if name == "Basis":
            self._basis_before = None if self._storing or _is_replayed(feature) else feature.Basis

    def onChanged(self, feature: Any, name: str) -> None:
        if name == "Basis":
            self._convert_points(feature)
        elif name == "Linked" and "Restore" not in feature.State:
            _links.lock_idle_options(feature)
            if not _is_replayed(feature):
                feature.Digests = []
        elif (
            not self._storing and any(name == item.name for item in self._form) and not _is_replayed(feature)
        ):
            _links.unlink(feature)

    def onDocumentRestored(self, feature: Any) -> None:
        self._dress(feature)  # a document saved without the GUI has no view providers
        was_touched = "Touched" in feature.State
        _placing.make_attachable(feature)
        _links.add_later_options(feature)
        if _JOINTS in self._settings and not hasattr(feature, _JOINTS.name):
            # Those of the stored shape, so that what refers to its edges stays on them.
            _properties.add(feature, "Conversion", (_JOINTS,))
            with suppress(epicycle.Error):  # the next recompute reports it
                feature.Joints = _joints_for(
                    self._geometry(feature), _properties.read(feature, _CONVERSION), 1
                )
        if not was_touched:
            feature.purgeTouched()

    def _shape(self, feature: Any) -> Any:
        _links.follow(feature)
        proxy: _Feature = feature.Proxy  # another, if the form has changed
        geometry, settings = proxy._geometry(feature), _properties.read(feature, self._settings)
        if settings.get("Joints") == []:
            feature.Joints = settings["Joints"] = _joints_for(geometry, settings)
        return proxy._build(geometry, settings)

    def _icon_name(self, feature: Any) -> str:
        return recipe.icon if (recipe := _links.recipe_of(feature)) else self._icon

    def _options(self, feature: Any) -> Properties:
        return recipe.options if (recipe := _links.recipe_of(feature)) else ()

    def _inputs(self, feature: Any) -> list[Any]:
        return recipe.inputs() if (recipe := _links.recipe_of(feature)) else []

    def _stamp(self, feature: Any) -> str:
        return recipe.stamp(feature) if (recipe := _links.recipe_of(feature)) else ""

    def _geometry(self, feature: Any, **replaced: Any) -> Geometry:
        _proxies.require_known_format(feature)
        values = _properties.read(feature, self._form) | replaced
        return type(self)._from_values(values).with_name(feature.Label)

    def _require_room_for(self, geometry: Geometry) -> None:
        if isinstance(geometry, Surface) != issubclass(self._type, Surface):
            raise epicycle.Error("a curve and a surface cannot take each other's place; make a new object")

    def _take(self, feature: Any, geometry: Geometry, cut_anew: bool = False) -> None:
        _proxies.require_known_format(feature)
        self._require_room_for(geometry)
        kind, settings = _proxy_class(geometry), _properties.read(feature, self._settings)
        proxy, values = self if kind is type(self) else kind(), _forms.values_of(geometry)
        # A contour's edges are its pieces, which no other form shares.
        if (cut_anew or (kind is Contour) != isinstance(self, Contour)) and "Joints" in settings:
            values["Joints"] = settings["Joints"] = _joints_for(geometry, settings)
        proxy._build(geometry, settings)
        if proxy is not self:
            for item in (*self._form, *proxy._form):  # an undo may have brought back some of either
                feature.removeProperty(item.name)
            feature.Proxy = proxy
            proxy._add_form(feature)
        proxy._store(feature, values)

    def _update(self, feature: Any, geometry: Geometry) -> None:
        self._take(feature, geometry)
        _links.unlink(feature)

    def _convert_points(self, feature: Any) -> None:
        before, self._basis_before = self._basis_before, None
        if before is None or before == feature.Basis:
            return
        try:
            geometry = self._geometry(feature, Basis=before)
            assert not isinstance(geometry, Polar | epicycle.Contour)
            self._take(feature, geometry.with_basis(feature.Basis))
        except epicycle.Error as error:
            self._store(feature, {"Basis": before})
            FreeCAD.Console.PrintError(f"{feature.Label}: {error}\n")

    def _dress(self, feature: Any) -> None:
        view._dress(feature, is_curve=not issubclass(self._type, Surface))

    def _build(self, geometry: Geometry, settings: Values) -> Any:
        values = _forms.values_of(geometry) | settings
        if not self._built or self._built[0] != values:
            self._built = values, _shape_of(geometry, settings)
        return self._built[1]

    def _add_form(self, feature: Any) -> None:
        _properties.add(feature, "Geometry", self._form)
        if self._bases:
            self._store(feature, {"Basis": list(self._bases)})

    def _store(self, feature: Any, values: Values) -> None:
        self._storing = True
        try:
            _properties.write(feature, values)
        finally:
            self._storing = False


class TrigCurve(_Feature):
    _type = epicycle.TrigCurve
    _icon = "trig-curve"
    _form = _forms.TRIG_CURVE
    _from_values = _forms.trig_curve
    _bases = (*_forms.SURFACE_BASES, "barycentric")


class RationalCurve(_Feature):
    _type = epicycle.RationalCurve
    _icon = "rational-curve"
    _form = _forms.RATIONAL_CURVE
    _from_values = _forms.rational_curve
    _bases = ("bezier", "barycentric")


class PSpline(_Feature):
    _type = epicycle.PSpline
    _icon = "p-spline"
    _form = _forms.P_SPLINE
    _from_values = _forms.p_spline


class Contour(_Feature):
    _type = epicycle.Contour
    _icon = "contour"
    _form = _forms.CONTOUR
    _from_values = _forms.contour


class CyclicSurface(_Feature):
    _type = epicycle.CyclicSurface
    _icon = "cyclic-surface"
    _form = _forms.CYCLIC_SURFACE
    _from_values = _forms.cyclic_surface
    _bases = _forms.SURFACE_BASES
    _settings = _CONVERSION


class PSplineSurface(_Feature):
    _type = epicycle.PSplineSurface
    _icon = "p-spline-surface"
    _form = _forms.P_SPLINE_SURFACE
    _from_values = _forms.p_spline_surface
    _settings = _CONVERSION


_PROXIES: dict[type, type[_Feature]] = {
    kind._type: kind for kind in (TrigCurve, RationalCurve, PSpline, Contour, CyclicSurface, PSplineSurface)
}


def _proxy_class(geometry: object) -> type[_Feature]:
    if type(geometry) not in _PROXIES:
        remedy = "; pass its .form" if isinstance(geometry, epicycle.Fitted) else ""
        raise TypeError(
            f"expected one of epicycle's curves or surfaces, not {type(geometry).__name__}{remedy}"
        )
    return _PROXIES[type(geometry)]


def create(geometry: Geometry, document: Any = None, *, body: Any = None) -> Any:
    """Adds an object, labelled with the geometry's name, to the document or else to the active one.

    A curve may go into a PartDesign `body`, in whose coordinates it is then taken. If its plane is tilted
    there, its points are laid into the object's own xy plane, and its Placement holds the tilt.

    It has its shape after the next recompute. Raises epicycle.Error, and adds nothing, if it can have none.
    """
    proxy = _proxy_class(geometry)()
    settings = _properties.with_defaults(proxy._settings, {})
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
    _properties.add(feature, "Geometry", (_proxies.VERSION,))
    _properties.add(feature, "Conversion", proxy._settings)
    proxy._add_form(feature)
    proxy._store(feature, {"FormatVersion": _proxies.FORMAT_VERSION} | _forms.values_of(geometry) | settings)
    feature.Proxy = proxy
    if geometry.name:
        feature.Label = geometry.name
    proxy._dress(feature)
    if body:
        feature.Placement = placement
        body.addObject(feature)
    return feature


def create_linked(source: str, document: Any = None, *, body: Any = None, **properties: Any) -> list[Any]:
    """Adds what follows a source: Formula, Table, Offset, Transform, Isocurve or RingLoft.

    The keywords are its properties. A table gives one object for each outline. Curves go into `body`, or
    else beside their Base. The rest is as for `create`.
    """
    if source not in _links.RECIPES:
        raise ValueError(f"a source is one of {', '.join(_links.RECIPES)}, not {source!r}")
    kind = _links.RECIPES[source]
    values = _properties.with_defaults(kind.options, properties)
    if values.get("File"):
        values["File"] = str(Path(values["File"]).absolute())
    base, sheet, section = (
        values.get("Base"),
        values.get("Sheet"),
        next(iter(values.get("Sections", ())), None),
    )
    document = getattr(body or base or sheet or section, "Document", document) or FreeCAD.ActiveDocument
    recipe = kind(values, document)
    with respelt_refusals(kind.options):
        results = _links.results_of(recipe)
        geometries = [recipe.elevated(result.form) for result in results]
    made: list[Any] = []
    try:
        for index, geometry in enumerate(geometries):
            home = body or (base and _placing.body_of(base)) if isinstance(geometry, epicycle.Curve) else None
            made.append(create(geometry.with_name(geometry.name or source), document, body=home))
            if base and not home:
                _placing.join_part_of(base, made[-1])
            choice = recipe.choice_of(results, index) if len(results) > 1 else {}
            _links.link(made[-1], kind, values | choice, results[index])
    except epicycle.Error:
        for feature in made:
            feature.Document.removeObject(feature.Name)
        raise
    return made


def update(feature: Any, geometry: Geometry) -> None:
    """Gives the object another geometry of the same form, and unlinks it if it is linked.

    After an epicycle.Error it is unchanged.
    """
    proxy = _proxies.proxy_of(feature)
    if _proxy_class(geometry) is not type(proxy):
        raise epicycle.Error(f"{feature.Label} is a {type(proxy).__name__}, not a {type(geometry).__name__}")
    proxy._update(feature, geometry)
