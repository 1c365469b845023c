#!/usr/bin/python3
"""Writes docs/reference/, or the folder given, from the public headers and the Python package, unbuilt.

A comment in a header often covers several declarations, and Doxygen would give it to the first alone.
The headers are laid out by clang-format, so blank lines and indentation are enough to read them.
"""

import ast
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "plugin/python/epicycle"
WIDTH = 110

NOT_PUBLIC = re.compile(
    r"^(?:#|// )[^\n]*"
    r"|^(?:///[^\n]*\n)*namespace (?:epicycle::)?detail \{$.*?^\}(?:  // namespace[^\n]*)?$"
    r"|^ (?:private|protected):$.*?(?=^\};|^ public:)"
    r"|^\}  // namespace[^\n]*",
    re.MULTILINE | re.DOTALL,
)
# A comment, with a type and all that is in its braces, or with the lines up to the next comment or gap.
GROUP = re.compile(
    r"^((?:///.*\n)*)"
    r"((?:template .*\n)?(?:class|struct|enum) .*\{\n(?s:.*?)^\};\n|.+\n(?:(?!///|class |struct ).+\n)*)",
    re.MULTILINE,
)
TYPE_OR_CONSTANT = re.compile(
    r"^(?:class|struct|enum class|using|inline constexpr \S+) (\w+)\b(?![:(])", re.M
)
FUNCTION = re.compile(r"^(?=\S)(?:Handle\(\w+\)|[^(=\n])*?(~?\b(?!Handle)\w+|operator\S+?)\(", re.MULTILINE)


def prose(text: str) -> str:
    text = re.sub(r"`[^`]*`|[*<]", lambda found: found[0] if found[0][0] == "`" else "\\" + found[0], text)
    return re.sub(r"docs/([\w-]+\.md)", r"[\1](../\1)", text).strip()


def link(heading: str) -> str:
    return f"[{heading}](#{heading.lower().replace('.', '')})"


def block(language: str, code: str) -> str:
    return f"```{language}\n{code.strip()}\n```"


def cpp_entries(text: str, owner: str = "") -> Iterator[str]:
    for comment, code in GROUP.findall(text):
        head, public, members = code.partition(" {\n public:\n")
        names = TYPE_OR_CONSTANT.findall(head) or FUNCTION.findall(head)
        if names:
            yield f"{'####' if owner else '###'} {owner}{', '.join(dict.fromkeys(names))}"
        yield prose(re.sub(r"(?m)^/// ?", "", comment))
        if namespace := re.fullmatch(r"namespace (\S+) \{\n", code):
            yield f"In `{namespace[1]}`." if "::" in namespace[1] else ""
        else:
            yield block("cpp", head)
        if public:
            yield from cpp_entries(textwrap.dedent(members.removesuffix("};\n")), f"{names[0]}::")


def cpp_page() -> Iterator[str]:
    found = [*ROOT.glob("core/**/include/epicycle/*"), *ROOT.glob("converters/**/include/epicycle/*")]
    headers = sorted([*found, *ROOT.glob("plugin/**/include/epicycle/*")], key=lambda path: path.name)
    yield "# C++ reference"
    yield "Headers are under `epicycle/`, and names in the namespace `epicycle`. See also [C++](../cpp.md)."
    yield " · ".join(link(path.name) for path in headers)
    for path in headers:
        text = path.read_text(encoding="utf-8")
        yield f"## {path.name}"
        if included := re.findall(r'#include "epicycle/(.+)"', text):
            yield f"Includes {', '.join(map(link, included))}."
        yield from cpp_entries(NOT_PUBLIC.sub("", text))


def signature(function: ast.FunctionDef) -> str:
    parameters = ast.unparse(function.args).replace("=", " = ")
    result = f" -> {ast.unparse(function.returns)}" if function.returns else ""
    line = f"def {function.name}({parameters}){result}"
    if len(line) > WIDTH:
        lines = textwrap.wrap(re.sub(r"(?<!,) ", "\0", parameters), WIDTH - 4, break_long_words=False)
        line = "\n    ".join([f"def {function.name}(", *lines]).replace("\0", " ") + f"\n){result}"
    return line


def members_of(node: ast.ClassDef, known: dict[str, ast.stmt]) -> tuple[list[str], dict[str, ast.stmt]]:
    """The public bases, and the public members with those of private bases. Of overloads, the last."""
    bases: list[str] = []
    members: dict[str, ast.stmt] = {}
    for base in map(ast.unparse, node.bases):
        if base.startswith("_") and isinstance(parent := known.get(base.partition("[")[0]), ast.ClassDef):
            inherited_bases, inherited = members_of(parent, known)
            bases, members = bases + inherited_bases, members | inherited
        else:
            bases.append(base)
    return bases, members | {name: each for name, each in defined(node.body) if not name.startswith("_")}


def defined(body: list[ast.stmt]) -> Iterator[tuple[str, ast.stmt]]:
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name, node
        elif isinstance(node, ast.AnnAssign | ast.Assign):
            yield ast.unparse(node.target if isinstance(node, ast.AnnAssign) else node.targets[0]), node


def python_entries(node: ast.stmt, known: dict[str, ast.stmt]) -> Iterator[str]:
    if not isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield block("python", ast.unparse(node))
        return
    yield prose(ast.get_docstring(node) or "")
    decorators = "".join(f"@{ast.unparse(each)}\n" for each in node.decorator_list)
    if isinstance(node, ast.FunctionDef):
        yield block("python", decorators + signature(node))
        return
    bases, members = members_of(node, known)
    head = f"{decorators}class {node.name}" + (f"({', '.join(bases)})" if bases else "")
    fields = [ast.unparse(each) for each in members.values() if not isinstance(each, ast.FunctionDef)]
    yield block("python", "\n    ".join([head, *fields]))
    for name, member in members.items():
        if isinstance(member, ast.FunctionDef):
            yield f"### {node.name}.{name}"
            yield from python_entries(member, known)


def python_page() -> Iterator[str]:
    modules = {path.stem: ast.parse(path.read_bytes()) for path in sorted(PACKAGE.glob("*.py"))}
    exported = dict(defined(modules["__init__"].body))["__all__"]
    assert isinstance(exported, ast.Assign)
    names = sorted(ast.literal_eval(exported.value), key=str.lower)
    known = {name: node for module in modules.values() for name, node in defined(module.body)}
    # Private modules may use a public name for something else.
    for node in modules["__init__"].body:
        if isinstance(node, ast.ImportFrom) and node.module in modules:
            imported = [alias.name for alias in node.names]
            known |= {name: each for name, each in defined(modules[node.module].body) if name in imported}
    yield "# Python reference"
    yield "Each name is in the package `epicycle`. [Python](../python.md) shows them at work."
    yield " · ".join(map(link, names))
    for name in names:
        yield f"## {name}"
        yield from python_entries(known[name], known)


def main() -> None:
    folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs/reference"
    folder.mkdir(exist_ok=True)
    for name, page in (("cpp", cpp_page()), ("python", python_page())):
        text = "\n\n".join(["<!-- Written by scripts/reference.py from the source. -->", *filter(None, page)])
        (folder / f"{name}.md").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
