"""Registers the workbench. FreeCAD imports this at every start, so it loads nothing heavy."""

import FreeCAD
import FreeCADGui

from ._icons import icon


class EpicycleWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "Epicycle"
    ToolTip = "Closed, infinitely smooth curves and surfaces"
    Icon = icon("workbench")

    def Initialize(self) -> None:
        import PartGui  # noqa: F401 (registers Part's commands)

        try:
            from . import _package  # noqa: F401
        except ImportError as error:
            FreeCAD.Console.PrintError(f"{error}\n")
            return
        from ._commands import register

        sources, builds, edits, tools, rare_tools = register()
        self.appendToolbar("Epicycle", [*sources, *tools])
        self.appendToolbar("Epicycle Part tools", ["Part_Extrude", "Part_Revolve", "Part_Cut", "Part_Fuse"])
        self.appendToolbar("Epicycle builds", builds)
        self.appendMenu("E&picycle", [*sources, "Separator", *builds, "Separator"])
        self.appendMenu(["E&picycle", "Edit by numbers"], edits)
        self.appendMenu("E&picycle", [*tools, *rare_tools, "Separator", "Part_EditAttachment"])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


FreeCADGui.addWorkbench(EpicycleWorkbench())
