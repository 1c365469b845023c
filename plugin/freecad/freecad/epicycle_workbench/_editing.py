"""Carries out an edit of _edits.py on a document object. Nothing here needs the GUI."""

from typing import Any

import epicycle
import FreeCAD

from . import _placing, _proxies, features
from ._document import undo_step
from ._edits import Edit
from ._properties import Values


def apply(feature: Any, edit: Edit, values: Values) -> None:
    result = edit.apply(features.geometry_of(feature), *values.values())
    if isinstance(result, epicycle.Fitted):
        FreeCAD.Console.PrintMessage(f"{feature.Label}: deviation {result.deviation:.3g} mm\n")
        result = result.form
    first, *others = result if isinstance(result, tuple) else [result]
    with undo_step(feature.Document, edit.text):
        _proxies.proxy_of(feature)._update(feature, first)
        feature.Label = first.name
        for geometry in others:
            part = features.create(geometry, feature.Document, body=(body := _placing.body_of(feature)))
            part.Placement = feature.Placement.multiply(part.Placement)
            if not body:
                _placing.join_part_of(feature, part)
