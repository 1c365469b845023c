"""The workbench's objects in freecadcmd."""

import re
from pathlib import Path

import pytest

CHECKS = [
    (module, name)
    for module in (
        "headless",
        "part_design",
        "building",
        "linking",
        "editing",
        "contours",
        "surfaces",
        "machine",
    )
    for name in re.findall(
        r"^def check_(\w+)", (Path(__file__).parent / f"inside/{module}.py").read_text("utf-8"), re.MULTILINE
    )
]


@pytest.mark.parametrize(("module", "name"), CHECKS)
def test_in_freecad(headless, module, name, tmp_path):
    headless.run(f"check_{name}", tmp_path, module)


def test_a_refused_basis_is_reported_in_the_library_s_words(headless, tmp_path):
    seen = len(headless.output())
    headless.run("check_a_refused_edit_changes_nothing", tmp_path)
    assert re.search(r"^TrigCurve: .*bezier", headless.output()[seen:], re.MULTILINE), headless.output()
