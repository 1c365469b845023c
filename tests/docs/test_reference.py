"""docs/reference/ is what scripts/reference.py writes today, and leaves out no public name."""

import re
import subprocess
import sys

import pytest

from command import ROOT
from package import epicycle

REFERENCE = ROOT / "docs" / "reference"
HEADERS = [
    path for top in ("core", "converters", "plugin") for path in ROOT.glob(f"{top}/**/include/epicycle/*")
]


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    subprocess.run([sys.executable, ROOT / "scripts" / "reference.py", folder], check=True)
    return {path.name: path.read_text(encoding="utf-8") for path in folder.iterdir()}


def test_the_reference_is_current(pages):
    stale = [name for name, text in pages.items() if (REFERENCE / name).read_text(encoding="utf-8") != text]
    assert not stale, "run scripts/reference.py"


def public_lines(header):
    """By counting braces, which the script does not do."""
    depth, hidden_from = 0, None
    for line in header.read_text(encoding="utf-8").splitlines():
        code = line.partition("//")[0].strip()
        if code in ("private:", "protected:"):
            hidden_from = hidden_from or depth
        depth += code.count("{") - code.count("}")
        if re.fullmatch(r"namespace (\w+::)?detail \{", code):
            hidden_from = depth
        if hidden_from and (depth < hidden_from or (code == "public:" and depth == hidden_from)):
            hidden_from = None
        elif not hidden_from and not code.startswith(("#", "namespace", "public:", "}")):
            yield code.removesuffix(" {")


def test_every_public_declaration_is_there(pages):
    sections = dict(text.split("\n", 1) for text in pages["cpp.md"].split("\n## ")[1:])
    assert len(HEADERS) >= 19
    for header in HEADERS:
        assert not [line for line in public_lines(header) if line not in sections[header.name]], header
    assert not re.search(r"^ *(private:|friend |namespace )", pages["cpp.md"], re.MULTILINE)


def test_every_python_name_is_there(pages):
    sections = dict(text.split("\n", 1) for text in pages["python.md"].split("\n## ")[1:])
    assert set(sections) == set(epicycle.__all__)
    for name in epicycle.__all__:
        found = getattr(epicycle, name)
        if not isinstance(found, type):
            continue
        # A member stands under its class, or under a public base of it.
        family = [base.__name__ for base in found.__mro__ if base.__name__ in sections]
        text = "".join(sections[each] for each in family)
        for member in set(dir(found)) - {*dir(tuple), *dir(dict), *dir(Exception)}:
            assert member.startswith("_") or re.search(rf"(def |    ){member}\b", text), (name, member)
