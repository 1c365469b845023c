"""The tutorials of the cam, the cut disc and the machine run, and give what their texts say."""

import re
import shlex
from math import pi

import pytest

from command import DATA, ROOT, complaint, report, run
from consumer import blocks

CAM, DISC, MACHINE = "docs/tutorial-cam.md", "docs/tutorial-disc.md", "docs/tutorial-machine.md"


def text_of(page):
    return " ".join((ROOT / page).read_text(encoding="utf-8").split())


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "data").symlink_to(DATA)
    return tmp_path


def followed(page, folder):
    """The report of each command, by the name of the file that it writes."""
    reports = {}
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *words = shlex.split(line)
        result = run(*words, cwd=folder)
        assert (program, result.returncode, result.stderr) == ("epicycle", 0, ""), line
        [*_, out] = (word for word in words if re.search(r"\.(json|svg|dxf|step|ply|nc|focus)$", word))
        reports[out] = report(*words, cwd=folder)
    return reports


def test_the_cam_s_refusals_are_quoted_and_their_remedies_work(folder):
    refusals = blocks(CAM, "console")
    assert len(refusals) == 2
    for block in refusals:
        line, quoted = block.split("\n", 1)
        words = shlex.split(line)[2:]
        assert complaint(1, *words, cwd=folder) == " ".join(quoted.split())
        [(option, value)] = re.findall(r"(--\w+) ([\d.]*\d)", " ".join(quoted.split()))
        kept = words[: words.index(option)] + words[words.index(option) + 2 :] if option in words else words
        report(*kept, option, value, cwd=folder)


def test_the_cam(folder):
    [rows] = blocks(CAM, "text")
    assert rows in (DATA / "valve-lift.csv").read_text(encoding="utf-8")
    reports = followed(CAM, folder)
    [flat], [solid] = reports["flat.svg"], reports["cam.step"]
    assert f"curvature, {flat['least_radius_of_curvature']:.1f} mm" in text_of(CAM)
    # At the nose it is base + lift + lift'', and the lift is 6 cos(1.2 t)^4.
    assert flat["least_radius_of_curvature"] == pytest.approx(34 + 6 - 6 * 4 * 1.2**2, abs=0.5)
    assert solid["shape"] == "solid"
    assert f"`volume` of {solid['volume']:.0f} mm³" in text_of(CAM)
    assert f"pressure angle is {solid['pressure_angle']:.0f}°" in text_of(CAM)


def test_the_machine(folder):
    first, table = blocks(MACHINE, "toml")
    (folder / "first.toml").write_text(first, encoding="utf-8")
    (folder / "second.toml").write_text(first.replace('thickness = "26cm"\n', table), encoding="utf-8")
    line, quoted = blocks(MACHINE, "console")[0].split("\n", 1)
    assert run(*shlex.split(line)[2:], cwd=folder).stderr == quoted
    reports = followed(MACHINE, folder)
    [plasma], period = reports["data/stellarator/wout_stellarator.nc"], reports["period.step"]
    for words in (
        f"holds {plasma['volume'] / 1e9:.2f} m³",
        f"get {len(reports['data/stellarator/coils.focus'])} coils",
        f"clearance is {min(coil['clearance'] for coil in period[4:]):.0f} mm",
        f"at least {period[3]['least_thickness']:.1f} mm",
        f"has {len(reports['torus.step'])} solids",
    ):
        assert words in text_of(MACHINE)
    assert reports["torus.ply"][2]["volume"] == pytest.approx(5 * period[2]["volume"], rel=1e-8)


def test_the_disc(folder):
    reports = followed(DISC, folder)
    [path], (rim, *holes) = reports["path.json"], reports["disc.dxf"]
    assert path["length"] == pytest.approx(report("info", DATA / "cycloidal-disc-bored.json")[0]["length"])
    assert f"polyline of {rim['segments']} tangent arcs" in text_of(DISC)
    assert [hole["segments"] for hole in holes] == [1] * 5
    # Steiner's formula gives the area that the beam runs round.
    inside = path["area"] - 3.9 * path["length"] + pi * 3.9**2
    for name in "disc.dxf", "laser.svg":
        *circles, outline = sorted(entry["area"] for entry in report("info", folder / name))
        assert outline == pytest.approx(inside, abs=0.01 * path["length"])
        assert circles == pytest.approx([pi * 5.9**2] * 4 + [pi * 9.9**2], rel=1e-6)
