"""A distance from a closed surface, which may vary over it."""

from __future__ import annotations

from dataclasses import dataclass
from os import PathLike

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._types import Error, FilePath, warn_of


def _nested_tuples(name: str, values: ArrayLike, axes: int) -> tuple[object, ...]:
    if isinstance(values, str | bytes | PathLike) or values is None:
        raise TypeError(f"the {name} of a thickness must be numbers; for a file, use read_thickness")
    try:
        numbers = np.asarray(values, float)
    except ValueError:
        raise Error(f"the {name} of a thickness must be numbers, in rows of one length") from None
    if axes == 2 and numbers.ndim == 0:
        numbers = numbers.reshape(1, 1)
    if numbers.ndim != axes:
        needed = "rows along u and columns along v" if axes == 2 else "one axis"
        raise Error(f"the {name} of a thickness must have {needed}, not the shape {numbers.shape}")
    return tuple(map(tuple, numbers.tolist()) if axes == 2 else numbers.tolist())


@dataclass(frozen=True)
class Thickness:
    """Lengths along a surface's outward normal: table[i][j], with i along u and j along v.

    Between them it is smooth and periodic, and stays within their range. The rows repeat `periods` times
    round u. Without `angles_u` or `angles_v`, rows and columns are evenly spaced from 0, with no repeat.
    """

    table: ArrayLike
    periods: int = 1
    angles_u: ArrayLike = ()
    angles_v: ArrayLike = ()

    def __post_init__(self) -> None:
        # As tuples they compare and hash, and a later change to the caller's array does not reach them.
        for name, axes in ("table", 2), ("angles_u", 1), ("angles_v", 1):
            object.__setattr__(self, name, _nested_tuples(name, getattr(self, name), axes))


def as_thickness(value: Thickness | ArrayLike) -> Thickness:
    return value if isinstance(value, Thickness) else Thickness(value)


def native_thickness(value: Thickness | ArrayLike) -> _core.Thickness:
    thickness = as_thickness(value)
    return thickness.table, thickness.periods, thickness.angles_u, thickness.angles_v


def read_thickness(path: FilePath, *, periods: int = 1, units: str = "", decimal: str = "") -> Thickness:
    """The table that the command takes for `--wall` and `--displace`, in millimetres and radians."""
    table, angles_u, angles_v, warnings = _core.read_thickness(path, units, decimal)
    warn_of(warnings, path)
    return Thickness(table, periods, angles_u, angles_v)
