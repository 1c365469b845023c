"""FreeCAD's undo steps, placements and report view."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import epicycle
import FreeCAD
import numpy as np

from ._properties import Properties, respelt
from ._types import Array


@contextmanager
def undo_step(document: Any, name: str) -> Iterator[None]:
    """All of the changes and a recompute, or after an exception none of them."""
    document.openTransaction(name)
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


@contextmanager
def reported_warnings(properties: Properties = ()) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", epicycle.EpicycleWarning)
        yield
    for warning in caught:
        FreeCAD.Console.PrintWarning(f"{respelt(warning.message, properties)}\n")


@contextmanager
def respelt_refusals(properties: Properties) -> Iterator[None]:
    try:
        yield
    except epicycle.Error as error:
        error.args = (respelt(error, properties),)
        raise


def report_deviation(feature: Any, deviation: float) -> None:
    FreeCAD.Console.PrintMessage(f"{feature.Label}: deviation {deviation:.3g} mm\n")


def world_matrix(feature: Any) -> Array:
    """Takes the row (x, y, z, 1) from the object's coordinates to the document's."""
    return np.array(feature.getGlobalPlacement().toMatrix().A, dtype=float).reshape(4, 4).T
