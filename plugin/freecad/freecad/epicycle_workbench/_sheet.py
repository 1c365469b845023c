"""A spreadsheet's cells as the text of a table."""

import csv
import io
import re
from functools import reduce
from typing import Any, NamedTuple

import epicycle
import FreeCAD

_CELL = "([A-Z]{1,2})([1-9][0-9]*)"


class SheetText(NamedTuple):
    text: str
    has_lengths: bool  # cells with a unit of length, which the text gives in mm


def _place(column: str, row: str) -> tuple[int, int]:
    return int(row), reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, column, 0)


def _cells(sheet: Any, cell_range: str) -> dict[tuple[int, int], str]:
    """The address of each cell in use, by row and column."""
    addresses = filter(None, (re.fullmatch(_CELL, name) for name in sheet.PropertiesList))
    cells = {_place(*address.groups()): address[0] for address in addresses}
    if not cell_range:
        return cells
    if not (corners := re.fullmatch(f"{_CELL}:{_CELL}", cell_range.strip().upper())):
        raise epicycle.Error(f"Range is {cell_range!r}, not two cells such as A2:B40")
    (top, left), (bottom, right) = _place(*corners.groups()[:2]), _place(*corners.groups()[2:])
    return {at: name for at, name in cells.items() if top <= at[0] <= bottom and left <= at[1] <= right}


def text_of(sheet: Any, cell_range: str) -> SheetText:
    """Line n is row n, so that messages point to the right one. Columns count from the first in use."""
    if not sheet.isDerivedFrom("Spreadsheet::Sheet"):
        raise epicycle.Error(f"Sheet: {sheet.Label} is not a spreadsheet")
    cells = _cells(sheet, cell_range)
    if not cells:
        raise epicycle.Error(f"{sheet.Label} has nothing in {cell_range or 'its cells'}")
    left, right = min(column for _, column in cells), max(column for _, column in cells)
    rows: list[list[str]] = [[] for _ in range(max(cells)[0])]
    units = []
    for (row, column), address in cells.items():
        value = getattr(sheet, address)
        if isinstance(value, FreeCAD.Units.Quantity):
            if value.Unit not in (FreeCAD.Units.Unit(), FreeCAD.Units.Length, FreeCAD.Units.Angle):
                raise epicycle.Error(f"{sheet.Label}: {address} is {value}, neither a length nor an angle")
            units.append(value.Unit)
            value = value.Value
        rows[row - 1] = rows[row - 1] or [""] * (right - left + 1)
        rows[row - 1][column - left] = str(value)
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    if FreeCAD.Units.Angle in units and re.search(r"(?<![a-z])rad(ians?)?\b", text.getvalue(), re.IGNORECASE):
        raise epicycle.Error(f"{sheet.Label}: its angles have their own unit; take rad out of the header")
    return SheetText(text.getvalue(), FreeCAD.Units.Length in units)
