"""A stellarator or a tokamak: a plasma, layers round it, and coils."""

from __future__ import annotations

import json
import math
import operator
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _command, _core, _freecad, _ocp
from ._build import Bar, Tube
from ._curve import Curve
from ._geometry import from_native, native_objects
from ._mesh import Mesh, mesh_in
from ._report import Report, spelled_report
from ._surface import Surface
from ._thickness import Thickness, as_thickness
from ._types import Error, FilePath, warn_of


@dataclass(frozen=True)
class Layer:
    """One solid round the plasma or the last layer.

    The thickness is a number; or the rows of a table, at toroidal angles over one field period; or a
    Thickness, whose `periods` says how often its rows repeat.
    """

    name: str
    thickness: Thickness | ArrayLike
    material: str = ""


@dataclass(frozen=True)
class Coils:
    """A Tube or a Bar along each curve, and round it a casing of this thickness, unless that is 0.

    `nfp` and `stellsym` add copies, as in `write`.
    """

    curves: Sequence[Curve]
    section: Tube | Bar
    casing: float = 0.0
    nfp: int = 1
    stellsym: bool = False
    material: str = ""
    casing_material: str = ""


@dataclass(frozen=True)
class Machine:
    """The solid inside the boundary is named "plasma", and the layers follow from the inside out.

    A `sector`, in radians, keeps each coil whose centre lies in it, whole. Thicknesses add up along the
    `normal` of the "surface", or that of its "section" in a plane through z. The boundary's name is the
    assembly's. Each method builds the machine, by default within 1e-5 of the boundary's diagonal.
    """

    boundary: Surface
    layers: Sequence[Layer] = ()
    coils: Coils | None = None
    sector: tuple[float, float] | None = None
    normal: str = "surface"

    def describe(self, *, tolerance: float | None = None, degree: int = 7) -> Report:
        """An entry for each solid: the plasma, the layers, and each coil before its casing."""
        with _stored(self) as path:
            return spelled_report(_core.describe_machine(path, (tolerance, degree, False)))

    def write(
        self, path: FilePath, *, tolerance: float | None = None, degree: int = 7, nurbs_only: bool = False
    ) -> Report:
        """Writes STEP, as an assembly with colours and materials; or IGES, BREP, STL or PLY."""
        with _stored(self) as stored:
            options = _command.nurbs_options((tolerance, degree, False, nurbs_only))
            return spelled_report(_command.run(path, ["convert", *options], [stored, path], [stored]))

    def mesh(self, tolerance: float | None = None) -> Mesh:
        """Triangles within the tolerance, which by default is 2e-4 of each shape's size."""
        with tempfile.TemporaryDirectory(prefix="epicycle-") as folder, _stored(self) as stored:
            path = Path(folder, "mesh.ply")
            options = _command.nurbs_options((tolerance, 7, False, False))
            report = spelled_report(
                _command.run(_PLACE, ["convert", *options], [stored, path], [stored, path])
            )
            return mesh_in(path.read_bytes(), report)

    def to_freecad(
        self, *, tolerance: float | None = None, degree: int = 7, nurbs_only: bool = False
    ) -> tuple[Any, Report]:
        """A `Part.Shape` whose `Solids` are in the order of the report's entries, and that report."""
        text, report = self._built((tolerance, degree, False, nurbs_only))
        return _freecad.shape(text), report

    def to_ocp(
        self, *, tolerance: float | None = None, degree: int = 7, nurbs_only: bool = False
    ) -> tuple[Any, Report]:
        """As `to_freecad`, but a `TopoDS_Shape` of the OCP package."""
        text, report = self._built((tolerance, degree, False, nurbs_only))
        return _ocp.shape(text), report

    def _built(self, options: _core.NurbsOptions) -> tuple[str, Report]:
        with _stored(self) as path:
            text, report = _core.machine_shape(path, options)
        return text, spelled_report(report)


def read_machine(path: FilePath) -> Machine:
    """The machine in a TOML file, with the boundary and the coils from the files that it names."""
    boundary, layers, coils, sector, in_section, warnings = _core.read_machine(path)
    warn_of(warnings)
    return Machine(
        from_native(*boundary),
        tuple(
            Layer(name, float(fields[0][0, 0]) if fields[0].size == 1 else Thickness(*fields), material)
            for name, fields, material in layers
        ),
        coils and _coils_from(*coils),
        sector,
        "section" if in_section else "surface",
    )


def _coils_from(curves: list[tuple[str, _core.Form]], sizes: list[float], frame: str, *rest: Any) -> Coils:
    section = Tube(sizes[0]) if len(sizes) == 1 else Bar(sizes[0], sizes[1], frame=frame)
    return Coils(tuple(from_native(*item) for item in curves), section, *rest)


_PLACE = "the machine"
_STORED_LINE = re.compile(r"\bline \d+: ")


def _toml(value: Any) -> str:
    """Numbers bit for bit. JSON's strings are TOML's, but for one control character."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return repr(float(value))


def _layer_fields(layer: Layer, boundary: _core.Form) -> dict[str, Any]:
    thickness = as_thickness(layer.thickness)
    repeats_by_itself = isinstance(layer.thickness, Thickness) or np.size(thickness.table) == 1
    table = {
        "table": thickness.table,
        "periods": operator.index(thickness.periods) if repeats_by_itself else _core.field_periods(boundary),
        "toroidal": np.degrees(thickness.angles_u).tolist(),
        "poloidal": np.degrees(thickness.angles_v).tolist(),
    }
    return {"name": layer.name, "thickness": table, "material": layer.material}


def _coil_fields(coils: Coils, folder: Path) -> dict[str, Any]:
    section = coils.section
    if not isinstance(section, Tube | Bar):
        raise TypeError(f"the section of coils must be a Tube or a Bar, not {section!r}")
    if np.size(section.sizes) or getattr(section, "twist", 0):
        raise Error("a machine's coils have no twist or sizes")
    curves = native_objects(coils.curves)
    if not curves or not all(isinstance(from_native(*item), Curve) for item in curves):
        raise Error("the coils must be one curve or more, and no surface")
    shape = (
        {"tube": section.radius}
        if isinstance(section, Tube)
        else {"bar": (section.width, section.height), "frame": section.frame}
    )
    return shape | {
        "file": _command.model_file(folder / "coils.json", curves).name,
        "casing": coils.casing,
        "nfp": coils.nfp,
        "stellsym": bool(coils.stellsym),
        "material": coils.material,
        "casing_material": coils.casing_material,
    }


@contextmanager
def _stored(machine: Machine) -> Iterator[Path]:
    """As a file, which is how the command takes it, and so the module too."""
    if not isinstance(machine.boundary, Surface):
        raise TypeError(f"the boundary must be a surface, not {type(machine.boundary).__name__}")
    with tempfile.TemporaryDirectory(prefix="epicycle-") as name:
        folder = Path(name)
        [(title, form)] = native_objects(machine.boundary)
        fields: dict[str, Any] = {
            "name": title,
            "boundary": _command.model_file(folder / "boundary.json", [("", form)]).name,
            "normal": machine.normal,
            "layer": [_layer_fields(layer, form) for layer in machine.layers],
        }
        if machine.sector is not None:
            fields["sector"] = [end / math.pi * 180 for end in machine.sector]
        if machine.coils is not None:
            fields["coils"] = _coil_fields(machine.coils, folder)
        path = folder / "machine.toml"
        path.write_text(
            "".join(f"{key} = {_toml(value)}\n" for key, value in fields.items()), "utf-8", "replace"
        )
        try:
            yield path
        except Error as error:
            # The caller never saw that file, nor its lines.
            error.args = (_STORED_LINE.sub("", str(error).replace(os.fspath(path), _PLACE)),)
            error.place = _STORED_LINE.sub("", error.place.replace(os.fspath(path), _PLACE))
            raise
