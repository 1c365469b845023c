"""Closed, infinitely smooth curves and surfaces for CAD.

    gear = epicycle.fit_formula("(20 + 3*cos(5*t))*cos(t), (20 + 3*cos(5*t))*sin(t)").form
    epicycle.write("gear.step", gear, build=epicycle.Extrusion(10))

Lengths are millimetres and angles radians. Every refusal is an `epicycle.Error`.
"""

from . import _abi, _core  # noqa: F401 (_abi comes first, and explains a _core that does not fit)
from ._build import Bar, Build, Extrusion, Face, Loft, Revolution, Sweep, Tube, Wall
from ._contour import Arc, Contour, Line, Spline
from ._curve import Curve
from ._cyclic_surface import CyclicSurface
from ._files import (
    Outline,
    PolarOutline,
    RadiusTable,
    from_json,
    read,
    read_outlines,
    read_polar,
    read_radius_table,
    to_json,
    to_svg,
    write,
)
from ._fit import (
    Fitted,
    FittedCam,
    by_arc_length,
    fit,
    fit_cam,
    fit_curve,
    fit_formula,
    fit_outline,
    fit_p_spline,
    fit_p_spline_surface,
    fit_polar,
    fit_surface,
    fit_table,
    fit_wires,
    offset,
    reduced,
    ring_loft,
    smoothed,
)
from ._geometry import Geometry, to_freecad, to_ocp
from ._machine import Coils, Layer, Machine, read_machine
from ._mesh import Mesh
from ._nurbs import NurbsCurve, NurbsSurface, SplineAxis, angle_at_exact_parameter, exact_parameter_at_angle
from ._p_spline import PSpline, focal_conic, focal_conic_arc, trig_b_splines
from ._p_spline_surface import PSplineSurface
from ._point_curves import RationalCurve, TrigCurve
from ._report import NurbsReport, ObjectReport, Report, describe
from ._shapes import (
    circle,
    ellipse,
    epicycloid,
    epitrochoid,
    hypocycloid,
    hypotrochoid,
    lissajous,
    sphere,
    torus,
    torus_knot,
)
from ._surface import Surface, SurfaceCurvature
from ._thickness import Thickness, read_thickness
from ._types import Box, EpicycleWarning, Error, Interval, Plane

__version__: str = _core.version()

__all__ = [
    "Arc",
    "Bar",
    "Box",
    "Build",
    "Coils",
    "Contour",
    "Curve",
    "CyclicSurface",
    "EpicycleWarning",
    "Error",
    "Extrusion",
    "Face",
    "Fitted",
    "FittedCam",
    "Geometry",
    "Interval",
    "Layer",
    "Line",
    "Loft",
    "Machine",
    "Mesh",
    "NurbsCurve",
    "NurbsReport",
    "NurbsSurface",
    "ObjectReport",
    "Outline",
    "PSpline",
    "PSplineSurface",
    "Plane",
    "PolarOutline",
    "RadiusTable",
    "RationalCurve",
    "Report",
    "Revolution",
    "Spline",
    "SplineAxis",
    "Surface",
    "SurfaceCurvature",
    "Sweep",
    "Thickness",
    "TrigCurve",
    "Tube",
    "Wall",
    "angle_at_exact_parameter",
    "by_arc_length",
    "circle",
    "describe",
    "ellipse",
    "epicycloid",
    "epitrochoid",
    "exact_parameter_at_angle",
    "fit",
    "fit_cam",
    "fit_curve",
    "fit_formula",
    "fit_outline",
    "fit_p_spline",
    "fit_p_spline_surface",
    "fit_polar",
    "fit_surface",
    "fit_table",
    "fit_wires",
    "focal_conic",
    "focal_conic_arc",
    "from_json",
    "hypocycloid",
    "hypotrochoid",
    "lissajous",
    "offset",
    "read",
    "read_machine",
    "read_outlines",
    "read_polar",
    "read_radius_table",
    "read_thickness",
    "reduced",
    "ring_loft",
    "smoothed",
    "sphere",
    "to_freecad",
    "to_json",
    "to_ocp",
    "to_svg",
    "torus",
    "torus_knot",
    "trig_b_splines",
    "write",
]

# Pickles and tracebacks then hold the public names, which outlast the private modules.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
