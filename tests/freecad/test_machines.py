"""Machines and symmetric copies, as real FreeCAD reads them."""

import os
import re
from math import pi

import numpy as np
import pytest

from command import DATA, ROOT, complaint, report, sample
from freecad_batch import in_freecad
from package import epicycle as ep

BARS = ["--nfp", 5, "--stellsym", "--bar", "100x100", "--tol", 0.1]
TOKAMAK = """boundary = "torus.json"
layer = [{name = "wall", thickness = 1}, {name = "shield", thickness.table = [[2, 3]]}]
coils = {file = "coil.json", nfp = 3, stellsym = true, tube = 1, casing = 0.5}
"""


def solids_in(path, nearest=()):
    import FreeCAD
    import Import
    import Part

    solids = Part.read(path).Solids
    known = []
    for solid in solids:
        if not any(solid.isPartner(other) for other in known):
            known.append(solid)
    labels = []
    if path.endswith("machine.step"):
        document = FreeCAD.newDocument()
        Import.insert(path, document.Name, merge=False)
        labels = [item.Label for item in document.Objects]
    return {
        "valid": all(solid.isValid() for solid in known),
        "shapes": len(known),
        "volumes": [solid.Volume for solid in solids],
        "centres": [tuple(solid.CenterOfMass) for solid in solids if "reactor" not in path],
        "labels": labels,
        "gaps": [solids[a].OuterShell.distToShape(solids[b].OuterShell)[0] for a, b in nearest],
    }


def reactor(path, *change):
    """ParaStell's example."""
    text = (ROOT / "tests/cases/reactor.toml").read_text(encoding="utf-8")
    path.write_text(
        text.replace("../samples", str(sample(""))).replace(*change or ("", "")), encoding="utf-8"
    )
    return path


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """The folder, and the report on each file in it."""
    folder = tmp_path_factory.mktemp("machines")
    ep.write(folder / "torus.json", ep.torus(30, 5))
    ep.write(
        folder / "coil.json", ep.circle(13).rotated(pi / 2, (1, 0, 0)).translated((30, 0, 1)).rotated(0.3)
    )
    (folder / "tokamak.toml").write_text(TOKAMAK, encoding="ascii")
    jobs = {
        "machine.step": [DATA / "machine.toml", "--tol", 0.5, "--sector", "0:50"],
        "bars.step": [DATA / "machine-coils.dat", *BARS, "--frame", "centroid"],
        "wires.step": [DATA / "machine-coils.dat", "--nfp", 2, "--tol", 0.1],
        **{f"tokamak.{kind}": [folder / "tokamak.toml", "--tol", 0.001] for kind in ("step", "iges", "brep")},
    }
    if os.environ.get("EPICYCLE_SAMPLES"):
        jobs["W7-X.step"] = [sample("coils/W7-X.dat"), *BARS]
        jobs["reactor.step"] = [reactor(folder / "reactor.toml"), "--tol", 1]
    return folder, {name: report("convert", job[0], folder / name, *job[1:]) for name, job in jobs.items()}


@pytest.fixture(scope="module")
def read_back(written):
    folder, reports = written
    return in_freecad(
        solids_in,
        {
            name: [folder / name, [(3, 5)] * (name == "machine.step")]
            for name in reports
            if name != "wires.step"
        },
    )


@pytest.mark.parametrize(
    ("name", "shapes"), [("machine.step", 10), ("tokamak.step", 5), ("tokamak.brep", 5), ("tokamak.iges", 15)]
)
def test_solids_are_valid_and_have_the_report_s_volumes(written, read_back, name, shapes):
    found = read_back[name]
    assert (found["valid"], found["shapes"]) == (True, shapes)
    assert found["volumes"] == pytest.approx([entry["volume"] for entry in written[1][name]], rel=2e-5)
    if name.startswith("tokamak"):
        angles = [sign * (0.3 + 2 * pi * k / 3) for k in range(3) for sign in (1, -1)]
        centres = [(30 * np.cos(angle), 30 * np.sin(angle), np.sign(angle)) for angle in angles]
        assert found["centres"][3::2] == pytest.approx(np.array(centres), abs=1e-6)


def test_names_colours_materials_and_a_clearance(written, read_back):
    folder, reports = written
    entries, found = reports["machine.step"], read_back["machine.step"]
    assert {"machine", *(entry["name"] for entry in entries[:10])} <= set(found["labels"])
    assert found["gaps"] == [pytest.approx(entries[5]["clearance"], abs=1)]
    text = (folder / "machine.step").read_text(encoding="ascii")
    assert re.findall(r"DESCRIPTIVE_REPRESENTATION_ITEM\('(\w+)'", text) == [
        entry["material"] for entry in entries[1:10]
    ]
    colours = [
        bytes(round(255 * float(x)) for x in rgb.split(",")).hex()
        for rgb in re.findall(r"COLOUR_RGB\('',(.*)\)", text)
    ]
    assert colours == [entry["colour"][1:] for entry in entries[:10]]


def test_the_reactor(written, read_back, tmp_path):
    whole = report("info", reactor(tmp_path / "a.toml", "sector =", "# "), "--tol", 5)
    entries, found = written[1]["reactor.step"], read_back["reactor.step"]
    volumes = [entry["volume"] / 1e9 for entry in entries]
    assert (found["valid"], found["shapes"], len(entries), len(whole)) == (True, 11, 16, 46)
    assert volumes[:2] == pytest.approx([171.319088, 14.405858], abs=5e-7)
    assert np.array(found["volumes"]) / 1e9 == pytest.approx(volumes, rel=1e-6)
    assert [entry["volume"] / 4e9 for entry in whole[:6]] == pytest.approx(volumes[:6], rel=1e-8)
    assert min(entry["clearance"] for entry in entries[6:]) == pytest.approx(-100, abs=5)
    assert (written[0] / "reactor.step").stat().st_size < 32e6
    in_section = report(
        "info", reactor(tmp_path / "a.toml", "sector =", "normal = 'section'\nsector ="), "--tol", 5
    )
    assert in_section[1]["volume"] / 1e9 == pytest.approx(13.451695, abs=5e-7)


def test_two_solids_refer_to_one_surface(written):
    text = "".join((written[0] / "tokamak.step").read_text(encoding="ascii").split())
    surfaces = re.findall(r"ADVANCED_FACE\('',\([^)]*\),(#\d+)", text)
    splines = set(re.findall(r"(#\d+)=B_SPLINE_SURFACE_WITH_KNOTS", text))
    uses = [surfaces.count(spline) for spline in splines]
    assert set(uses) == {1, 2}
    assert "SI_UNIT(.MILLI.,.METRE.)" in text


@pytest.mark.parametrize(("name", "count"), [("bars.step", 3), ("W7-X.step", 7)])
def test_copies_are_instances_in_the_right_places(written, read_back, name, count):
    if name not in written[1]:
        pytest.skip("EPICYCLE_SAMPLES is not set")
    entries, found = written[1][name], read_back[name]
    assert (found["valid"], found["shapes"], len(entries)) == (True, count, 10 * count)
    assert found["volumes"] == pytest.approx([1e4 * entry["length"] for entry in entries], rel=2e-6)
    x, y, z = np.array(found["centres"][:count]).T
    turned = [(x + 1j * y) * np.exp(2j * pi * k / 5) for k in range(5)]
    places = np.concatenate(
        [np.stack([w.real, sign * w.imag, sign * z], 1) for w in turned for sign in (1, -1)]
    )
    assert found["centres"] == pytest.approx(places, abs=1e-6)
    for entry, centre in zip(entries, places, strict=True):
        assert (entry["box"]["low"] < centre).all()
        assert (centre < entry["box"]["high"]).all()
    assert (written[0] / name).stat().st_size < 0.5e6 * count


def lengths_in(path):
    import Part

    return [[wire.Length, *wire.CenterOfMass] for wire in Part.read(path).Wires]


def test_copies_of_wires(written):
    found = np.array(in_freecad(lengths_in, {"": [written[0] / "wires.step"]})[""])
    assert found[:, 0] == pytest.approx([entry["length"] for entry in written[1]["wires.step"]], rel=1e-4)
    assert found[3:] == pytest.approx(found[:3] * [1, -1, -1, 1], abs=1e-3)


def test_what_a_machine_does_not_take(tmp_path):
    machine = DATA / "machine.toml"
    assert "leave out --scale" in complaint(1, "convert", machine, tmp_path / "a.step", "--scale", 2)
    assert "cannot hold a machine" in complaint(1, "convert", machine, tmp_path / "a.json")
    for words in ["edit", machine, tmp_path / "a.step", "--reverse"], ["fit", machine, tmp_path / "a.step"]:
        assert complaint(1, *words).endswith("use convert, or info")
    assert not list(tmp_path.iterdir())
