"""What File > Open and Import call. Recorded macros name this module and its functions."""

from pathlib import Path
from typing import Any

import FreeCAD

from . import features, machines
from ._document import reported_warnings, undo_step
from ._package import epicycle

__all__ = ["insert", "open"]


def _add_file(path: str, document_name: str | None) -> Any:
    """After an epicycle.Error, no document is new or changed."""
    with reported_warnings():
        machine = epicycle.read_machine(path) if Path(path).suffix.lower() == ".toml" else None
        geometries = [] if machine else epicycle.read(path)
    is_new = document_name not in FreeCAD.listDocuments()
    document = (
        FreeCAD.newDocument(document_name or "Unnamed") if is_new else FreeCAD.getDocument(document_name)
    )
    try:
        with undo_step(document, "Import"):
            if machine:
                machines.create(machine, document)
            for geometry in geometries:
                features.create(geometry, document)
    except epicycle.Error as error:
        if is_new:
            FreeCAD.closeDocument(document.Name)
        raise epicycle.Error(f"{path}: {error}") from None
    return document


def open(path: str) -> Any:
    """A new document with the objects of a model file, a drawing, a machine, or a boundary or coils."""
    document = _add_file(path, None)
    file = Path(path)
    document.Label = file.name.removeprefix("input.") if file.name.startswith("input.") else file.stem
    return document


def insert(path: str, document_name: str) -> Any:
    """Adds the file's objects to that document, which is made if need be, as one undo step."""
    return _add_file(path, document_name)
