"""Tubes, bars and profiles along closed curves, as real FreeCAD reads them."""

import os
from math import pi

import numpy as np
import pytest

from command import DATA, report, sample, trig_curve, write_model
from freecad_batch import in_freecad, pieces_after_a_cut

# A (2, 3) torus knot with radii 30 and 10.
KNOT = trig_curve(
    "fourier",
    cos=[[0, 0, 0], [5, 0, 0], [30, 0, 0], [0, 0, 0], [0, 0, 0], [5, 0, 0]],
    sin=[[0, 0, 0], [0, -5, 0], [0, 30, 0], [0, 0, 10], [0, 0, 0], [0, 5, 0]],
)
RING = trig_curve("fourier", cos=[[0, 0], [30, 0]], sin=[[0, 0], [0, 30]])
# Semi-axes 3 and 1, about (2, 1).
OVAL = trig_curve("fourier", cos=[[2, 1], [3, 0]], sin=[[0, 0], [0, 1]])
# A square with corners 3 mm from its centre.
SQUARE = {
    "type": "p-spline",
    "degree": 1,
    "closed": True,
    "knots": [0, pi / 2, pi, 1.5 * pi],
    "radii": [3] * 4,
}
COIL_SECTIONS = {"tube": (["--tube", "20"], 400 * pi), "bar": (["--bar", "40x40"], 1600)}


def knot_length():
    t = np.linspace(0, 2 * pi, 400, endpoint=False)
    return 2 * pi * np.hypot(2 * (30 + 10 * np.cos(3 * t)), 30).mean()


def sweep_and_measure(source, target, options, cut):
    import Part

    objects = report("convert", source, target, *options)
    shape = Part.read(target)
    result = {
        "reported": objects,
        "valid": shape.isValid(),
        "loose faces": len(shape.Faces) - sum(len(solid.Faces) for solid in shape.Solids),
        "volumes": [solid.Volume for solid in shape.Solids],
    }
    if cut:
        result["pieces"] = pieces_after_a_cut(shape)
    return result


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweeps")
    knot = write_model(folder / "knot.json", KNOT)
    oval = ["--profile", str(write_model(folder / "oval.json", OVAL))]
    jobs = {}
    for name, (options, _) in COIL_SECTIONS.items():
        if os.environ.get("EPICYCLE_SAMPLES"):
            jobs[f"NCSX {name}.step"] = (sample("coils/NCSX.dat"), options, False)
        jobs[f"coils {name}.step"] = (DATA / "coils.dat", options, False)
    jobs |= {
        "knot tube.step": (knot, ["--tube", "4"], True),
        "knot bar.step": (knot, ["--bar", "6x3"], True),
        "knot bar.iges": (knot, ["--bar", "6x3"], False),
        "knot oval.step": (knot, oval, False),
        "knot square.step": (knot, ["--profile", write_model(folder / "square.json", SQUARE)], False),
        "ring oval.step": (write_model(folder / "ring.json", RING), oval, False),
        "cam bar.step": (DATA / "p-spline-cam.json", ["--bar", "2x2"], False),
    }
    return in_freecad(
        sweep_and_measure, {name: [source, folder / name, *rest] for name, (source, *rest) in jobs.items()}
    )


def check_solids(result, volumes):
    assert result["valid"]
    assert result["loose faces"] == 0
    assert result["volumes"] == pytest.approx(volumes, rel=1e-5)
    assert [entry["volume"] for entry in result["reported"]] == pytest.approx(volumes, rel=1e-10)


@pytest.mark.parametrize("section", COIL_SECTIONS)
@pytest.mark.parametrize("coils", ["coils", "NCSX"])
def test_each_coil_is_one_solid_of_section_times_length(results, coils, section):
    source = sample("coils/NCSX.dat") if coils == "NCSX" else DATA / "coils.dat"
    volumes = [COIL_SECTIONS[section][1] * coil["length"] for coil in report("info", source)]
    check_solids(results[f"{coils} {section}.step"], volumes)


@pytest.mark.parametrize(
    ("name", "area"),
    [("knot tube.step", 16 * pi), ("knot bar.step", 18), ("knot bar.iges", 18), ("knot square.step", 18)],
)
def test_a_knot_is_one_solid_of_section_times_length(results, name, area):
    check_solids(results[name], [area * knot_length()])


def test_an_off_centre_profile_obeys_pappus(results):
    check_solids(results["ring oval.step"], [3 * pi * 2 * pi * 32])


@pytest.mark.parametrize("name", ["knot oval.step", "cam bar.step"])
def test_the_solid_has_the_volume_reported(results, name):
    check_solids(results[name], [results[name]["reported"][0]["volume"]])


@pytest.mark.parametrize("name", ["knot tube.step", "knot bar.step"])
def test_a_box_cuts_the_solid_into_pieces_that_add_up(results, name):
    [whole] = results[name]["volumes"]
    pieces = results[name]["pieces"]
    assert all(valid and volume > whole / 4 for valid, volume in pieces)
    assert sum(volume for _, volume in pieces) == pytest.approx(whole, rel=1e-4)
