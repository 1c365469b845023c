"""Reading and writing."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from . import _command, _core
from ._build import Build, native_build
from ._geometry import Objects, from_native, native_objects
from ._report import Report, spelled_report
from ._types import Array, FilePath, warn_of


class Outline(NamedTuple):
    """Points in millimetres, in the file's order. The name is the group's value, or else the file's."""

    name: str
    points: Array


class PolarOutline(NamedTuple):
    """Radii in millimetres, at angles in radians that cover one period."""

    name: str
    angles: Array
    radii: Array
    period: float


class RadiusTable(NamedTuple):
    """radii[i, j] in millimetres, at angles[i] in radians and levels[j], which are latitudes or heights."""

    name: str
    angles: Array
    levels: Array
    radii: Array
    closed: bool


def table_options(
    units: str, columns: Sequence[str | int], group: str | int, decimal: str
) -> "_core.TableOptions":
    names = columns.split(",") if isinstance(columns, str) and columns else columns
    return units, [str(name) for name in names], str(group), decimal


def read(
    path: FilePath,
    *,
    format: str = "",
    units: str = "",
    object: str | int | None = None,
    decimal: str = "",
    flux: float | None = None,
    nfp: int | None = None,
) -> list[Any]:
    """The curves and surfaces of a model file, a drawing, or a stellarator's boundary or coils, in mm.

    `format`, such as "json", "dxf" or "wout", is by default found from the content. `units`, such as "m" or
    "in", replaces the file's own. `object` keeps only the one of this name or index. `decimal` is "." or ",".
    A drawing gives a Contour for each closed outline. `flux` chooses the surface of a wout file, and `nfp`
    makes the copies that the flags of a FOCUS file ask for.
    """
    objects, warnings = _core.read(
        path, format, units, "" if object is None else str(object), decimal, flux, nfp
    )
    warn_of(warnings, path)
    return [from_native(*item) for item in objects]


def read_outlines(
    path: FilePath,
    *,
    units: str = "",
    columns: Sequence[str | int] = (),
    group: str | int = "",
    decimal: str = "",
) -> list[Outline]:
    """The points of a table or an airfoil file. What is not given is found from the file.

    `columns` are x, y and perhaps z: names in the header, or numbers from 1. `group` is the column that tells
    outlines apart, or "blank" if blank rows do, or "none". `decimal` is "." or ",".
    """
    outlines, warnings = _core.read_outlines(path, table_options(units, columns, group, decimal))
    warn_of(warnings, path)
    return [Outline(*outline) for outline in outlines]


def read_polar(
    path: FilePath,
    *,
    base: float | None = None,
    period: float = math.tau,
    cycle: float = math.tau,
    units: str = "",
    columns: Sequence[str | int] = (),
    group: str | int = "",
    decimal: str = "",
) -> list[PolarOutline]:
    """As `read_outlines`, for rows of angle and radius, or of lift above a circle of radius `base`.

    The file's angles are degrees, unless its header says radians. They cover `period`, in radians.
    `cycle` is their angle for one turn of the cam: 4π where they are a four-stroke crank's.
    """
    outlines, warnings = _core.read_polar(
        path, table_options(units, columns, group, decimal), (base, period, cycle)
    )
    warn_of(warnings, path)
    return [PolarOutline(*outline) for outline in outlines]


def read_radius_table(
    path: FilePath,
    basis: str,
    *,
    base: float | None = None,
    period: float = math.tau,
    cycle: float = math.tau,
    units: str = "",
    columns: Sequence[str | int] = (),
    decimal: str = "",
) -> RadiusTable:
    """As `read_polar`, for the radii of a "spherical" or a "cylindrical" p-spline surface.

    The file holds a matrix with its angles and levels along the edges, or rows of angle, level and radius.
    """
    options = table_options(units, columns, "", decimal)
    name, angles, levels, radii, closed, warnings = _core.read_radius_table(
        path, basis, options, (base, period, cycle)
    )
    warn_of(warnings, path)
    return RadiusTable(name, angles, levels, radii, closed)


def to_json(objects: Objects) -> str:
    """The text of a model file. Every number reads back bit for bit."""
    return _core.to_json(native_objects(objects))


def from_json(text: str) -> list[Any]:
    """The curves and surfaces in the text of a model file."""
    return [from_native(*item) for item in _core.from_json(text)]


def to_svg(objects: Objects, *, polygon: bool = True, comb: bool = False, to_scale: bool = False) -> str:
    """A picture: curves with their control polygons and perhaps curvature combs, surfaces as isolines.

    With `to_scale` it is a drawing to cut from: the outlines alone, at their true size.
    """
    return _core.to_svg(native_objects(objects), (polygon, comb, to_scale))


def write(
    path: FilePath,
    objects: Objects,
    build: Build | None = None,
    *,
    offset: float = 0,
    tolerance: float | None = None,
    degree: int = 7,
    exact: bool = False,
    nurbs_only: bool = False,
    polygon: bool = True,
    comb: bool = False,
    to_scale: bool = False,
    dxf_splines: bool = False,
    sector: tuple[float, float] | None = None,
    nfp: int = 1,
    stellsym: bool = False,
) -> Report:
    """Writes .step, .stp, .iges, .igs, .brep, .stl, .ply, .dxf, .svg or .json, and returns the report.

    Each object is first offset, away from the material, and then built. Without a build, a curve is a wire
    and a surface a solid. `sector` keeps, of each ring about z, the part from one angle anticlockwise to the
    other. Last come `nfp` copies turned about z, and with `stellsym` each also as (x, -y, -z).

    With `nurbs_only`, a built shape has no circles, cylinders or tori. A DXF file holds tangent arcs within
    the tolerance, or with `dxf_splines` the NURBS. The other arguments are those of `to_nurbs` and `to_svg`.
    After an Error, an existing file is untouched.
    """
    natives = native_objects(objects)
    shape = native_build(build)
    nurbs = (tolerance, degree, exact, nurbs_only)
    svg = (polygon, comb, to_scale)
    if _core.needs_kernel(path):
        text = _command.convert(
            path,
            natives,
            build,
            _command.write_options(offset, nurbs, svg, dxf_splines, sector, (nfp, stellsym)),
        )
    else:
        text = _core.write_text(
            path, natives, shape, offset, nurbs, svg, dxf_splines, sector, (nfp, stellsym)
        )
    return spelled_report(text)
