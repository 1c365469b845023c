"""The report that the command prints with --json."""

import json
from typing import TypedDict

from . import _core
from ._geometry import Objects, native_objects
from ._types import warn_of


class NurbsReport(TypedDict):
    """The figures of a NURBS, before any split into patches. A surface has two degrees."""

    degree: int | list[int]
    poles: int
    exact: bool
    error_bound: float


class ObjectReport(TypedDict, total=False):
    """One object's form and measures; only the keys that apply to it are there."""

    name: str
    type: str
    basis: str
    degree: int | list[int]
    domain: list[float]
    box: dict[str, list[float]]
    shape: str
    length: float
    area: float
    volume: float
    material: str
    colour: str
    least_thickness: float
    clearance: float
    corners: int
    pressure_angle: float
    """In degrees."""
    least_radius_of_curvature: float
    segments: int
    nurbs: NurbsReport
    deviation: float


class Report(TypedDict):
    """A dictionary, as the command prints it with --json."""

    objects: list[ObjectReport]
    warnings: list[str]


def spelled_report(text: str) -> Report:
    """From JSON in the library's terms. It gives the warnings too."""
    report: Report = json.loads(text)
    warn_of(report["warnings"])
    report["warnings"] = [_core.spelled(warning) for warning in report["warnings"]]
    return report


def describe(objects: Objects) -> Report:
    """Each object's form and measures. A surface that bounds no solid gets a warning, and no volume."""
    report: Report = json.loads(_core.describe(native_objects(objects)))
    warn_of(report["warnings"])
    return report
