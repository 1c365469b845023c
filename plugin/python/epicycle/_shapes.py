"""Classic shapes about the origin, exact in any basis."""

from numpy.typing import ArrayLike

from . import _core
from ._cyclic_surface import CyclicSurface
from ._point_curves import TrigCurve


def circle(radius: float, basis: str = "fourier") -> TrigCurve:
    """In the xy plane, anticlockwise from the x axis."""
    return TrigCurve._of(_core.circle(radius, basis))


def ellipse(semi_axis_x: float, semi_axis_y: float, basis: str = "fourier") -> TrigCurve:
    """In the xy plane, anticlockwise from the x axis."""
    return TrigCurve._of(_core.ellipse(semi_axis_x, semi_axis_y, basis))


def epicycloid(radius: float, lobes: int, basis: str = "fourier") -> TrigCurve:
    """The path of a point on a circle of `radius / lobes` that rolls outside a circle of `radius`."""
    return TrigCurve._of(_core.epicycloid(radius, lobes, basis))


def hypocycloid(radius: float, lobes: int, basis: str = "fourier") -> TrigCurve:
    """The path of a point on a circle of `radius / lobes` that rolls inside a circle of `radius`."""
    return TrigCurve._of(_core.hypocycloid(radius, lobes, basis))


def epitrochoid(radius: float, lobes: int, arm: float, basis: str = "fourier") -> TrigCurve:
    """As `epicycloid`, with the point at `arm` from the rolling centre."""
    return TrigCurve._of(_core.epitrochoid(radius, lobes, arm, basis))


def hypotrochoid(radius: float, lobes: int, arm: float, basis: str = "fourier") -> TrigCurve:
    """As `hypocycloid`, with the point at `arm` from the rolling centre."""
    return TrigCurve._of(_core.hypotrochoid(radius, lobes, arm, basis))


def lissajous(
    amplitudes: ArrayLike, frequencies: tuple[int, int, int], phases: ArrayLike, basis: str = "fourier"
) -> TrigCurve:
    """Coordinate i is amplitudes[i]·sin(frequencies[i]·t + phases[i]); plane if the last amplitude is 0."""
    return TrigCurve._of(_core.lissajous(amplitudes, frequencies, phases, basis))


def torus_knot(p: int, q: int, major_radius: float, minor_radius: float, basis: str = "fourier") -> TrigCurve:
    """Winds p times round the z axis and q times round the torus's tube; p and q are coprime."""
    return TrigCurve._of(_core.torus_knot(p, q, major_radius, minor_radius, basis))


def torus(major_radius: float, minor_radius: float, basis: str = "fourier") -> CyclicSurface:
    """About the z axis, with u the longitude."""
    return CyclicSurface._of(_core.torus(major_radius, minor_radius, basis))


def sphere(radius: float, basis: str = "fourier") -> CyclicSurface:
    """v runs from the north pole. In `bezier` or `cyclic` it has nine points."""
    return CyclicSurface._of(_core.sphere(radius, basis))
