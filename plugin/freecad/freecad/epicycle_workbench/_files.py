"""The files that objects follow."""

import hashlib
from functools import lru_cache
from pathlib import Path, PureWindowsPath
from typing import Any

import epicycle

from ._properties import AUTOMATIC, Property

DECIMAL_MARKS = {AUTOMATIC: "", "point": ".", "comma": ","}
DECIMAL = Property(
    "Decimal", "Enumeration", "A file's decimal mark, where it could be either", AUTOMATIC, (*DECIMAL_MARKS,)
)
PERIODS = Property("Periods", "Integer", "How often the rows of File repeat round u", 1)


def path_of(name: str, document: Any) -> Path:
    """A file that has moved with its document is found beside that."""
    folder = Path(getattr(document, "FileName", "")).parent
    named = folder / name
    beside = folder / PureWindowsPath(named).name  # which knows either system's separator
    return beside if folder.is_absolute() and not named.exists() and beside.exists() else named


@lru_cache(maxsize=64)
def _digest(path: Path, _changed: int, _size: int) -> str:
    """Kept, as FreeCAD asks many times a second whether a document is up to date."""
    return hashlib.sha256(path.read_bytes()).hexdigest()


def digest_of(path: Path) -> str | None:
    """None if the file cannot be read."""
    try:
        status = path.stat()
        return _digest(path, status.st_mtime_ns, status.st_size)
    except OSError:
        return None


def thickness_in(path: Path | str, periods: int, decimal: str) -> epicycle.Thickness:
    return epicycle.read_thickness(path, periods=periods, decimal=DECIMAL_MARKS[decimal])
