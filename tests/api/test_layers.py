"""Includes and imports point one way. This reads the source, and needs no build."""

import ast
import re
from graphlib import TopologicalSorter

from command import ROOT

# A folder may include those of earlier layers, and those of its own if no cycle results.
LAYERS = [
    ["core/numeric"],
    ["core/forms"],
    ["core/fit", "core/nurbs"],
    ["core/brep"],
    ["core/modelling"],
    [f"converters/{path.name}" for path in (ROOT / "converters").iterdir() if path.is_dir()],
    ["plugin/api"],
    ["plugin/cli", "plugin/draw", "plugin/python"],
]
LEVEL = {folder: level for level, folders in enumerate(LAYERS) for folder in folders}
FRONT_ENDS = LAYERS[-1]


def includes(folder):
    """Each file, with the folder of a header that it includes from elsewhere."""
    for path in (ROOT / folder).rglob("*.?pp"):
        for name in re.findall(r'^#include "(.+/.+)"', path.read_text(encoding="utf-8"), re.MULTILINE):
            roots = (
                "core",
                "converters",
                "plugin",
                "core/include",
                "converters/include",
                "converters/occt/include",
            )
            [header] = [f"{root}/{name}" for root in roots if (ROOT / root / name).exists()]
            if not header.startswith(f"{folder}/"):
                yield path.name, header


def folder_of(header):
    return "/".join(header.split("/")[:2])


def test_every_folder_has_a_layer():
    folders = {
        folder_of(p.relative_to(ROOT).as_posix())
        for top in ("core", "plugin")
        for p in (ROOT / top).rglob("*.?pp")
    }
    assert folders - set(LEVEL) == {"core/include"}


def test_includes_point_down_and_form_no_cycle():
    graph = {}
    for folder in LEVEL:
        private = [
            (file, folder_of(header)) for file, header in includes(folder) if "/include/" not in header
        ]
        assert not [(file, other) for file, other in private if LEVEL[other] > LEVEL[folder]], folder
        graph[folder] = {other for _, other in private}
    assert "core/numeric" in graph["core/forms"]
    TopologicalSorter(graph).prepare()


def test_the_core_includes_no_public_header_of_the_converters():
    for folder in [*(each for each in LEVEL if each.startswith("core/")), "core/include"]:
        assert not [each for each in includes(folder) if not each[1].startswith("core/")], folder


def test_front_ends_include_only_public_headers_and_the_api():
    for folder in FRONT_ENDS:
        private = [each for each in includes(folder) if "/include/" not in each[1]]
        assert private
        assert not [each for each in private if folder_of(each[1]) != "plugin/api"], folder


def test_python_imports_form_no_cycle():
    """Those within a function, or only for types, count too."""
    graph = {}
    for path in (ROOT / "plugin/python/epicycle").glob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        graph[path.stem] = {
            name
            for node in nodes
            if isinstance(node, ast.ImportFrom) and node.level
            for name in ([node.module] if node.module else [alias.name for alias in node.names])
        }
    assert "_geometry" in graph["_curve"]
    TopologicalSorter(graph).prepare()
