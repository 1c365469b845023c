"""Keeps a curve or a surface linked to its recipe.

The object also stores its control points, as any other does. So it opens without its file, and it can be
unlinked and edited by hand.
"""

import hashlib
import math
from typing import Any

import epicycle
import FreeCAD

from . import _placing, _properties, _proxies
from ._document import reported_warnings
from ._properties import Property, Values
from ._recipes import Fitted, Formula, Isocurve, Offset, Recipe, RingLoft, Transform
from ._table import Table
from ._types import Geometry, Polar

RECIPES: dict[str, type[Recipe]] = {
    kind.__name__: kind for kind in (Formula, Table, Offset, Transform, Isocurve, RingLoft)
}

_LINK = (
    Property("Source", "String", "What it is made from", read_only=True),
    Property("Linked", "Bool", "An edit by hand turns this off. Turning it on again discards such edits"),
    Property("Deviation", "Length", "The largest distance found from the source", read_only=True),
    Property("Tilt", "Placement", "Takes the points from the xy plane to the source's", hidden=True),
    Property("SourcePlacement", "Placement", "The part of Placement that is the source's", hidden=True),
    Property("Digests", "StringList", "Of the options and of the data, at the last fit", hidden=True),
    _proxies.STAMP,
)
_CAM = (
    Property("PressureAngle", "Angle", "The greatest, between the follower and the normal", read_only=True),
    Property("LeastRadiusOfCurvature", "Length", "Where the outline is convex", read_only=True),
)


def recipe_of(feature: Any) -> Recipe | None:
    """None unless it is linked. A source that a later release added is refused by `follow`."""
    if not (getattr(feature, "Linked", False) and (kind := RECIPES.get(feature.Source))):
        return None
    return kind(_properties.read(feature, kind.options), feature.Document)


def results_of(recipe: Recipe) -> list[Fitted]:
    with reported_warnings(recipe.options):
        return recipe.results()


def link(feature: Any, kind: type[Recipe], values: Values, result: Fitted) -> None:
    """For a new object, which already holds the recipe's result."""
    _properties.add(feature, "Source", _LINK)
    _properties.add(feature, kind.__name__, kind.options)
    _properties.write(feature, values | {"Source": kind.__name__, "Linked": True})
    _show_figures(feature, result)
    feature.Tilt = feature.SourcePlacement = feature.Placement
    recipe = recipe_of(feature)
    assert recipe
    feature.Digests = _digests(feature, recipe)
    _place(feature, recipe)


def _show_figures(feature: Any, result: Fitted) -> None:
    feature.Deviation = result.deviation
    if not isinstance(result, epicycle.FittedCam):
        _drop_cam_figures(feature)
        return
    _properties.add(feature, "Cam", (item for item in _CAM if not hasattr(feature, item.name)))
    feature.PressureAngle = math.degrees(result.pressure_angle)
    feature.LeastRadiusOfCurvature = result.least_radius_of_curvature


def _drop_cam_figures(feature: Any) -> None:
    for item in _CAM:
        feature.removeProperty(item.name)


def add_later_options(feature: Any) -> None:
    """To an object from an earlier release, with the values that keep its shape."""
    if not (kind := RECIPES.get(getattr(feature, "Source", ""))):
        return
    if _properties.add_later(feature, kind.__name__, kind.options):
        lock_idle_options(feature)


def unlink(feature: Any) -> None:
    if getattr(feature, "Linked", False):
        feature.Linked = False
        _drop_cam_figures(feature)  # they were of the curve before the edit
        FreeCAD.Console.PrintMessage(f"{feature.Label} is no longer linked to its {feature.Source.lower()}\n")


def lock_idle_options(feature: Any) -> None:
    for item in getattr(RECIPES.get(feature.Source), "options", ()):
        feature.setEditorMode(item.name, [] if feature.Linked else ["ReadOnly"])


def follow(feature: Any) -> None:
    """Fits again if the options or the data have changed. A refusal leaves the points as they were."""
    if not (recipe := recipe_of(feature)):
        if getattr(feature, "Linked", False):
            raise epicycle.Error(f"this workbench knows no source {feature.Source}; install a later Epicycle")
        return
    options, data = digests = _digests(feature, recipe)
    if not data and feature.Digests[:1] == [options]:
        FreeCAD.Console.PrintWarning(
            f"{feature.Label}: {feature.File} cannot be read, so the curve stays as it was last fitted\n"
        )
    elif digests != feature.Digests:
        _refit(feature, recipe)
        feature.Digests = digests
    _place(feature, recipe)


def _refit(feature: Any, recipe: Recipe) -> None:
    results = results_of(recipe)
    if len(results) != 1:
        raise epicycle.Error(f"there are {len(results)} outlines; choose one with Outline")
    geometry: Geometry = results[0].form
    proxy = _proxies.proxy_of(feature)
    if (
        recipe.keeps_basis
        and hasattr(feature, "Basis")
        and not isinstance(geometry, Polar | epicycle.Contour)
    ):
        proxy._require_room_for(geometry)
        geometry = geometry.with_basis(feature.Basis)
    geometry, tilt = recipe.elevated(geometry), FreeCAD.Placement()
    if _placing.is_like_a_sketch(feature):
        geometry, tilt = _placing.laid_flat(geometry)
    proxy._take(feature, geometry, cut_anew=not _has_foreign_dependents(feature))
    feature.Tilt = tilt
    _show_figures(feature, results[0])


def _has_foreign_dependents(feature: Any) -> bool:
    """These may refer to its edges by number. Epicycle's own objects take the curve itself."""
    containers = feature.getParentGroup(), feature.getParentGeoFeatureGroup()
    return any(item not in containers and not _proxies.is_epicycle_s(item) for item in feature.InList)


def _place(feature: Any, recipe: Recipe) -> None:
    """Whatever the user has added to the source's placement stays."""
    placement = recipe.placement(feature).multiply(feature.Tilt)
    if placement.toMatrix().A != feature.SourcePlacement.toMatrix().A:
        moved = feature.Placement.toMatrix().A != feature.SourcePlacement.toMatrix().A
        own = feature.Placement.multiply(feature.SourcePlacement.inverse())
        feature.Placement = own.multiply(placement) if moved else placement
        feature.SourcePlacement = placement


def _digests(feature: Any, recipe: Recipe) -> list[str]:
    """The second is empty if the data cannot be read."""
    plain = [item for item in recipe.options if "Link" not in item.kind]
    values = _properties.read(feature, plain)
    # What earlier documents mean without an option counts as absent, so that a release may add some.
    absent = {item.name: item.default if item.earlier is None else item.earlier for item in plain}
    options = {name: values[name] for name, value in absent.items() if values[name] != value}
    if options.get("BestStart"):
        options["Basis"] = getattr(feature, "Basis", "")
    texts = repr(sorted(options.items())), recipe.data()
    return ["" if text is None else hashlib.sha256(text.encode()).hexdigest() for text in texts]
