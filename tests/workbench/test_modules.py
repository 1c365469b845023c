"""The workbench's modules, read as text."""

import ast
from graphlib import TopologicalSorter

from command import ROOT

PACKAGE = ROOT / "plugin/freecad/freecad/epicycle_workbench"


def siblings_imported_by(path):
    """Those within a function, or only for types, count too."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            yield from [node.module] if node.module else (alias.name for alias in node.names)


def test_no_imports_run_in_a_circle():
    graph = {path.stem: set(siblings_imported_by(path)) for path in PACKAGE.glob("*.py")}
    assert "_proxies" in graph["features"]
    assert set(TopologicalSorter(graph).static_order()) == set(graph)
