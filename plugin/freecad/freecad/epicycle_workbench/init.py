"""Adds Epicycle's files to File > Open and Import. FreeCAD imports this at every start."""

import FreeCAD

# DXF and SVG stay with FreeCAD's own importers.
# FreeCAD goes by a file's extension unless its type is chosen in the dialog, as it must be for input.NAME.
for _kind in (
    "Epicycle model (*.json)",
    "VMEC boundary (input.* *.vmec)",
    "VMEC equilibrium (*.nc)",
    "Fourier coils (*.dat)",
    "Stellarator coils or boundary (coils.* *.focus *.plasma)",
    "Epicycle machine (*.toml)",
):
    FreeCAD.addImportType(_kind, f"{__package__}.importer")
