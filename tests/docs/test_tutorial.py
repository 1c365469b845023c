"""The tutorial's commands run, and give what its text says."""

import json
import re
import shlex
from math import pi

import pytest

from command import DATA, ROOT, complaint, run
from consumer import blocks
from freecad_batch import in_freecad

PAGE = "docs/tutorial.md"
TEXT = (ROOT / PAGE).read_text(encoding="utf-8")
*STEPS, OPENING = (shlex.split(block) for block in blocks(PAGE, "sh"))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = tmp_path_factory.mktemp("tutorial")
    (made / "data").symlink_to(DATA)
    return made


@pytest.fixture(scope="module")
def reports(folder):
    """What each step prints."""
    assert {words[0] for words in STEPS} == {"epicycle"}
    results = [run(*words[1:], cwd=folder) for words in STEPS]
    assert [(result.returncode, result.stderr) for result in results] == [(0, "")] * 4
    return [result.stdout for result in results]


def test_the_reports(reports):
    assert "degree 10\n" in reports[0]
    assert re.search(r"shape +solid", reports[3])
    volume = float(re.search(r"volume +(\S+)", reports[3])[1])
    assert f"`volume` of {volume:.0f} mm³" in TEXT


def test_pins_that_are_too_thick_are_refused(folder):
    [offset] = re.findall(r"Try `--offset (\S+)`", TEXT)
    complaint(1, *STEPS[1][1:-1], offset, cwd=folder)


def test_the_quoted_circle_is_in_the_file():
    [quoted] = blocks(PAGE, "json")
    model = json.loads((DATA / "cycloidal-disc-bored.json").read_text(encoding="utf-8"))
    assert json.loads(quoted) in model["objects"]


def measure(path):
    import Part

    shape = Part.read(path)
    radii = {round(face.Surface.Radius, 6) for face in shape.Faces if isinstance(face.Surface, Part.Cylinder)}
    return shape.isValid(), len(shape.Solids), shape.Volume, sorted(radii)


def test_the_part_in_freecad(folder, reports):
    program, name = OPENING
    assert program == "freecad"
    valid, solids, volume, radii = in_freecad(measure, {name: [folder / name]})[name]
    assert (valid, solids, radii) == (True, 1, [6, 10])
    # Steiner's formula gives the rim's area from the path's area and length.
    length = float(re.search(r"length +(\S+)", reports[0])[1])
    rim = pi * (40**2 + 10 * 2**2) - 4 * length + pi * 4**2
    assert volume == pytest.approx(8 * (rim - pi * 10**2 - 4 * pi * 6**2), rel=1e-5)
