"""What to build from closed curves. The fields of each are a declared operation's parameters, in order."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import ClassVar, Protocol, TypeAlias, get_args

from numpy.typing import ArrayLike

from . import _core


class _Curve(Protocol):
    """A Curve, whose own module lies above this one."""

    _form: _core.Form

    @property
    def closed(self) -> bool: ...


@dataclass(frozen=True)
class Face:
    """Plane faces. A curve inside another is a hole, here as in an extrusion and a revolution."""

    _operation: ClassVar[str] = "face"


@dataclass(frozen=True)
class Extrusion:
    """Along the plane's normal, whose largest component is positive; against it if the height is negative."""

    _operation: ClassVar[str] = "extrude"
    height: float


@dataclass(frozen=True)
class Revolution:
    """Anticlockwise about an axis in the curve's plane, by up to 2π either way."""

    _operation: ClassVar[str] = "revolve"
    angle: float = math.tau
    origin: ArrayLike = (0.0, 0.0, 0.0)
    direction: ArrayLike = (0.0, 1.0, 0.0)


@dataclass(frozen=True)
class Tube:
    """A circle swept along each curve."""

    _operation: ClassVar[str] = "tube"
    radius: float


@dataclass(frozen=True)
class Bar:
    """A rectangle swept along each curve. On a plane path the height lies along the plane's normal."""

    _operation: ClassVar[str] = "bar"
    width: float
    height: float


@dataclass(frozen=True)
class Sweep:
    """A closed curve in the xy plane, whose origin runs along each curve."""

    _operation: ClassVar[str] = "profile"
    profile: _Curve


Build: TypeAlias = Face | Extrusion | Revolution | Tube | Bar | Sweep


def native_build(build: Build | None) -> _core.Build:
    if build is None:
        return _core.build("", [])
    if not isinstance(build, Build):
        names = ", ".join(kind.__name__ for kind in get_args(Build))
        raise TypeError(f"build must be None or an instance of {names}, not {build!r}")
    return _core.build(build._operation, list(vars(build).values()))
