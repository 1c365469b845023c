"""The recipe of a curve that is fitted to a table, a spreadsheet, a drawing or the wires of a CAD file."""

import math
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import epicycle
from epicycle._joints import is_cad_file

from . import _edits, _files, _sheet
from ._files import DECIMAL, DECIMAL_MARKS
from ._properties import Property, Values, chosen
from ._recipes import ELEVATION, UNITS, Fitted, Recipe, fit_tolerance

CORNERS = Property(
    "Corners",
    "String",
    "auto, none, or points from 0, such as 0,12; by default where needed",
    "",
    earlier="none",
)

_ROW_OPTIONS = (
    Property("FitDegree", "Integer", "Least squares at this degree, unless 0", 0, parameter="degree"),
    Property("Interpolate", "Bool", "Through every point", False),
    CORNERS,
    Property("Columns", "String", "Those of x, y and perhaps z, by name or by number from 1: 2,3", ""),
    Property(
        "GroupBy", "String", "The column that tells outlines apart, or blank, or none", "", parameter="group"
    ),
    UNITS,
    DECIMAL,
    Property("Polar", "Bool", "The rows are an angle in degrees and a radius", False),
    Property("BaseRadius", "Length", "Polar rows hold the lift above this circle", 0.0, parameter="base"),
    Property("Period", "Angle", "Polar rows cover this part of a turn, and repeat", 360.0),
    # FreeCAD would cut an Angle down to 360°.
    Property(
        "Cycle",
        "Float",
        "Polar rows' degrees for one turn of the cam: 720 for a crank's",
        360.0,
        earlier=360.0,
    ),
    Property(
        "Follower",
        "Enumeration",
        "What touches the cam",
        "knife",
        ("knife", "flat", "roller"),
        earlier="knife",
    ),
    Property("RollerRadius", "Length", "Of a follower that is a roller", 0.0, earlier=0.0),
    Property("PSplineDegree", "Integer", "Fit polar rows by a p-spline, unless 0", 0, parameter="p_spline"),
    Property(
        "Spherical",
        "Bool",
        "With Polar: a p-spline surface from radii by angle and latitude",
        False,
        earlier=False,
    ),
    Property("Cylindrical", "Bool", "The same by angle and height", False, earlier=False),
    Property("PSplineDegreeT", "Integer", "Of such a surface along t, unless 0", 0, earlier=0),
)


class Table(Recipe):
    icon = "table"
    options = (
        fit_tolerance("1e-4 of an outline's size, or 1e-6 of a wire's"),
        *_ROW_OPTIONS,
        Property("Outline", "String", "One of several, by name or by index from 0", "", parameter="object"),
        ELEVATION,
        _edits.BEST_START,
        Property(
            "File", "File", "A table of points, or DXF, SVG, STEP, IGES or BREP with closed outlines", ""
        ),
        Property("Sheet", "LinkGlobal", "A spreadsheet, in place of File"),
        Property("Range", "String", "The spreadsheet's cells, such as A2:B40; by default all", ""),
    )

    def _path(self) -> Path:
        return _files.path_of(self._values["File"], self._document)

    def _file_digest(self) -> str | None:
        return _files.digest_of(self._path())

    def _sheet(self) -> Any:
        """None for a file."""
        sheet, file = self._values["Sheet"], self._values["File"]
        if bool(sheet) == bool(file):
            raise epicycle.Error("give either File or Sheet")
        if file and self._values["Range"]:
            raise epicycle.Error(
                "Range is for a spreadsheet; empty it, or choose a file's columns with Columns"
            )
        return sheet

    def data(self) -> str | None:
        sheet = self._sheet()
        return repr(_sheet.text_of(sheet, self._values["Range"])) if sheet else self._file_digest()

    def stamp(self, feature: Any) -> str:
        return "" if self._values["Sheet"] else self._file_digest() or "missing"

    def choice_of(self, results: list[Fitted], index: int) -> Values:
        names = [result.form.name for result in results]
        # A name that comes from the file's own would not outlast a change of file.
        stem = "table" if self._values["Sheet"] else self._path().stem
        by_name = names.count(names[index]) == 1 and not names[index].startswith(stem)
        return {"Outline": names[index] if by_name or str(index) in names else str(index)}

    def results(self) -> list[Fitted]:
        if sheet := self._sheet():
            return self._fit_sheet(sheet)
        if is_cad_file(self._path()):
            return self._fit_wires()
        return self._fit_rows(self._path(), self._values["Units"], self._values["Decimal"])

    def _fit_sheet(self, sheet: Any) -> list[Fitted]:
        text, has_lengths = _sheet.text_of(sheet, self._values["Range"])
        if has_lengths and chosen(self._values["Units"]) not in ("", "mm"):
            raise epicycle.Error(f"{sheet.Label}: its lengths have their own unit; make Units automatic")
        with _as_file(text, sheet.Label) as path:
            return self._fit_rows(path, "mm" if has_lengths else self._values["Units"], "point")

    def _follower(self) -> str | None:
        kind, radius = self._values["Follower"], self._values["RollerRadius"]
        if (kind == "roller") != bool(radius):
            raise epicycle.Error("give a RollerRadius if Follower is roller, and otherwise leave it at 0")
        return {"knife": None, "roller": f"roller:{radius!r}"}.get(kind, kind)

    def _p_spline_degrees(self) -> int | tuple[int, int] | None:
        along_s, along_t = self._values["PSplineDegree"], self._values["PSplineDegreeT"]
        if along_t and not along_s:
            raise epicycle.Error("PSplineDegreeT needs PSplineDegree too")
        return (along_s, along_t) if along_t else along_s or None

    def _fit_rows(self, path: Path, units: str, decimal: str) -> list[Fitted]:
        values = self._values
        return epicycle.fit_table(
            path,
            degree=values["FitDegree"] or None,
            tolerance=values["FitTolerance"] or None,
            interpolate=values["Interpolate"],
            corners=values["Corners"] or None,
            polar=values["Polar"],
            base=values["BaseRadius"] or None,
            period=math.radians(values["Period"]),
            cycle=math.radians(values["Cycle"]),
            follower=self._follower(),
            p_spline=self._p_spline_degrees(),
            spherical=values["Spherical"],
            cylindrical=values["Cylindrical"],
            object=values["Outline"] or None,
            units=chosen(units),
            columns=values["Columns"],
            group=values["GroupBy"],
            decimal=DECIMAL_MARKS[decimal],
        )

    def _fit_wires(self) -> list[Fitted]:
        for item in _ROW_OPTIONS:
            if self._values[item.name] not in (item.default, item.earlier):
                raise epicycle.Error(f"{item.name} is for a table of points, and File is a CAD file")
        wires = epicycle.fit_wires(self._path(), self._values["FitTolerance"] or None)
        wanted = self._values["Outline"]
        found = [wire for i, wire in enumerate(wires) if wanted in ("", wire.form.name, str(i))]
        if not found:
            raise epicycle.Error(f"Outline is {wanted!r}, but the file has wires 0 to {len(wires) - 1}")
        return list(found)


@contextmanager
def _as_file(text: str, place: str) -> Iterator[Path]:
    """In a refusal, `place` stands for the file, which the user never saw."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.tsv")
        path.write_text(text, encoding="utf-8")
        try:
            yield path
        except epicycle.Error as error:
            error.args = (str(error).replace(str(path), place),)
            raise
