"""What to build from curves and surfaces. The fields of each are named as its operation's parameters."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import ClassVar, Protocol, TypeAlias, get_args

from numpy.typing import ArrayLike

from . import _core
from ._thickness import Thickness, as_thickness, native_thickness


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
    """Along the plane's normal, whose largest component is positive; against it if the height is negative.

    The far end is turned by `twist`, anticlockwise about the normal through `origin`, and scaled by `taper`.
    """

    _operation: ClassVar[str] = "extrude"
    height: float
    twist: float = 0.0
    taper: float = 1.0
    origin: ArrayLike = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Revolution:
    """Anticlockwise about an axis in the curve's plane, by up to 2π either way.

    An open curve gives a solid if both its ends lie on the axis, and else a shell.
    """

    _operation: ClassVar[str] = "revolve"
    angle: float = math.tau
    origin: ArrayLike = (0.0, 0.0, 0.0)
    direction: ArrayLike = (0.0, 1.0, 0.0)


@dataclass(frozen=True)
class Tube:
    """A circle swept along each curve.

    `sizes` are factors on the section, at equal steps of the path's length; it passes smoothly through them.
    """

    _operation: ClassVar[str] = "tube"
    radius: float
    sizes: ArrayLike = ()


@dataclass(frozen=True)
class Bar:
    """A rectangle swept along each curve.

    In one round it turns by `twist`, which must bring it onto itself, as π does. `sizes` are as for a Tube.
    In the "minimal" `frame` it turns as little as it can, and on a plane path the height lies along the
    plane's normal. In the "centroid" frame the height points away from the path's constant Fourier term.
    """

    _operation: ClassVar[str] = "bar"
    width: float
    height: float
    twist: float = 0.0
    sizes: ArrayLike = ()
    frame: str = "minimal"


@dataclass(frozen=True)
class Sweep:
    """A closed curve in the xy plane, whose origin runs along each curve. The rest is as for a Bar."""

    _operation: ClassVar[str] = "profile"
    profile: _Curve
    twist: float = 0.0
    sizes: ArrayLike = ()
    frame: str = "minimal"


@dataclass(frozen=True)
class Loft:
    """One solid through all the closed curves, in their order. They may differ in form, start and direction.

    A `ring` goes on from the last to the first. If `ruled`, it is straight from each to the next.
    """

    _operation: ClassVar[str] = "loft"
    ring: bool = False
    ruled: bool = False


@dataclass(frozen=True)
class Wall:
    """The solid between a closed surface and its offset: outside it, or inside if negative.

    The thickness is a number, the rows of a table, or a Thickness.
    """

    _operation: ClassVar[str] = "wall"
    thickness: Thickness | ArrayLike

    @property
    def periods(self) -> int:
        """How often the rows of the thickness repeat round u."""
        return as_thickness(self.thickness).periods


Build: TypeAlias = Face | Extrusion | Revolution | Tube | Bar | Sweep | Loft | Wall


def native_build(build: Build | None) -> _core.Build:
    if build is None:
        return _core.build("", [])
    if not isinstance(build, Build):
        names = ", ".join(kind.__name__ for kind in get_args(Build))
        raise TypeError(f"build must be None or an instance of {names}, not {build!r}")
    if isinstance(build, Wall):
        return _core.build("wall", [native_thickness(build.thickness), build.periods])
    values: list[object] = []
    for name, _, parameters in _core.operations()[build._operation][1]:
        values += [getattr(build, parameter, None) for parameter, _ in parameters]
        if not parameters and name != build._operation:
            values.append(getattr(build, name))
    return _core.build(build._operation, values)
