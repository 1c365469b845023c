"""Registers the workbench. FreeCAD imports this at every start, so it loads nothing heavy."""

import FreeCAD
import FreeCADGui

from .view import _icon


class EpicycleWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "Epicycle"
    ToolTip = "Closed, infinitely smooth curves and surfaces"
    Icon = _icon("workbench")

    def Initialize(self) -> None:
        import PartGui  # noqa: F401 (registers Part's commands)

        try:
            from . import _package  # noqa: F401
        except ImportError as error:
            FreeCAD.Console.PrintError(f"{error}\n")
            return
        from ._commands import register

        commands = register()
        self.appendToolbar("Epicycle", commands)
        self.appendToolbar("Epicycle Part tools", ["Part_Extrude", "Part_Revolve", "Part_Cut", "Part_Fuse"])
        self.appendMenu("E&picycle", [*commands, "Separator", "Part_EditAttachment"])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(EpicycleWorkbench())
