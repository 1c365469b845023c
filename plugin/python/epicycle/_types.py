"""Small values that the whole package shares."""

import json
import math
import os
import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Array: TypeAlias = NDArray[np.float64]
Axis: TypeAlias = tuple[int, Array, list[int], bool]  # the fields of a SplineAxis
FilePath: TypeAlias = str | os.PathLike[str]


class Error(ValueError):
    """Every refusal. The message is one line: the place, the cause and, where there is one, the remedy."""

    kind: str = "invalid"
    """One of invalid, usage, unsuited, ambiguous, out_of_reach and file."""
    place: str = ""
    """The file, the object and the operation, as the message begins; may be empty."""
    parameter: str = ""
    """The parameter at fault, if one is known."""
    working_value: float | str | None = None
    """A value of that parameter that would work, if one is known."""


def refusal(text: str) -> Error:
    """From the JSON in which the module and the command give it."""
    fields = json.loads(text)
    cause = _core.spelled(fields.pop("cause"))
    error = Error(f"{fields['place']}: {cause}" if fields["place"] else cause)
    vars(error).update(fields)
    return error


class EpicycleWarning(UserWarning):
    """What a reader, a fit or a writer has to say about a result that it still gives."""


class Interval(NamedTuple):
    """A range of parameters or weights."""

    low: float
    high: float


class Box(NamedTuple):
    """Two opposite corners of a box along the axes."""

    low: Array
    high: Array

    @property
    def diagonal(self) -> float:
        """The distance between the corners."""
        return math.dist(self.low, self.high)


class Plane(NamedTuple):
    """A plane with axes at right angles; by default the xy plane."""

    origin: ArrayLike = (0.0, 0.0, 0.0)
    x_axis: ArrayLike = (1.0, 0.0, 0.0)
    normal: ArrayLike = (0.0, 0.0, 1.0)

    @property
    def y_axis(self) -> Array:
        """The cross product of the normal and the x axis."""
        return np.cross(np.asarray(self.normal, float), np.asarray(self.x_axis, float))


def warn_of(messages: Iterable[str], file: FilePath | None = None) -> None:
    """Warns at the line that called into the package."""
    place = "" if file is None else f"{os.fsdecode(file)}: "
    for message in messages:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(place + _core.spelled(message), EpicycleWarning, stacklevel=level)


def none_if_empty(values: Array) -> Array | None:
    return values if values.size else None


def shaped(rows: Array, shape: tuple[int, ...]) -> Any:
    """One row for each of the flattened parameters, back in their shape."""
    return rows.reshape(shape + rows.shape[1:])[()]


def flat_pairs(u: ArrayLike, v: ArrayLike | None) -> tuple[Array, Array, tuple[int, ...]]:
    """The parameters of a surface, broadcast and flattened, and their shape."""
    first = np.asarray(u)
    if v is None:
        if first.shape[-1:] != (2,):
            raise Error("a surface has two parameters; give u and v, or rows of (u, v)")
        first, second = first[..., 0], first[..., 1]
    else:
        second = np.asarray(v)
    if first.shape != second.shape:
        try:
            first, second = np.broadcast_arrays(first, second)
        except ValueError:
            raise Error(f"u has the shape {first.shape} and v {second.shape}, which do not match") from None
    return first.ravel(), second.ravel(), first.shape
