"""Carries out an edit of _edits.py on a document object. Nothing here needs the GUI."""

from typing import Any

import epicycle

from . import _placing, _proxies, features
from ._document import report_deviation, undo_step
from ._edits import Edit
from ._properties import Values


def apply(feature: Any, edit: Edit, values: Values) -> None:
    result = edit.apply(features.geometry_of(feature), *values.values())
    if isinstance(result, epicycle.Fitted):
        report_deviation(feature, result.deviation)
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
