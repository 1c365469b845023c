"""Machines that are made in Python, and their meshes."""

import pickle
from collections import Counter
from dataclasses import replace
from math import pi

import numpy as np
import pytest

from command import DATA, report
from package import epicycle as ep

COIL = ep.circle(12).rotated(pi / 2, (1, 0, 0)).translated((30, 0, 0)).rotated(0.2)
TOKAMAK = ep.Machine(
    ep.torus(30, 5),
    [ep.Layer("wall", 1, "steel"), ep.Layer("shield", 2)],
    ep.Coils([COIL], ep.Bar(2, 1, frame="centroid"), casing=0.5, nfp=4),
)


@pytest.mark.parametrize(("sector", "share", "coils", "surfaces"), [(None, 1, 4, 3), ((0, pi), 0.5, 2, 9)])
def test_each_solid_of_a_mesh_is_closed_and_has_its_volume(sector, share, coils, surfaces):
    mesh = replace(TOKAMAK, sector=sector).mesh(0.02)
    volumes = [60 * pi**2 * share * area for area in (25, 11, 28)] + [24 * pi * 2, 24 * pi * 4] * coils
    assert [entry["volume"] for entry in mesh.report["objects"]] == pytest.approx(volumes)
    for solid, volume in enumerate(volumes):
        triangles = np.concatenate(list(mesh.surfaces_of(solid).values()))
        sides = Counter(zip(triangles.flat, np.roll(triangles, 1, axis=1).flat, strict=True))
        assert all(count == 1 == sides[b, a] for (a, b), count in sides.items())
        assert np.linalg.det(mesh.vertices[triangles]).sum() / 6 == pytest.approx(volume, rel=0.006)
    assert len(np.unique(np.sort(mesh.triangles), axis=0)) == len(mesh.triangles)
    assert len(np.unique(mesh.vertices, axis=0)) == len(mesh.vertices)
    assert set(mesh.surfaces.tolist()) == set(range(surfaces + 6 * coils))  # a plane bar has two flats
    between = mesh.vertices[mesh.triangles[(mesh.solids == [1, 2]).all(axis=1)]].mean(axis=1)
    assert np.hypot(np.hypot(*between.T[:2]) - 30, between[:, 2]) == pytest.approx(6, abs=0.02)


def test_a_thin_layer_is_meshed_finer_than_it_is_thick():
    mesh = ep.Machine(ep.torus(30, 5), [ep.Layer("foil", 0.1)]).mesh(1)
    assert mesh.report["objects"][1]["deviation"] < 0.05


def test_rows_cover_one_field_period_unless_a_thickness_says_otherwise(tmp_path):
    [boundary] = ep.read(DATA / "input.stellarator")
    rows = [[40, 60], [80, 50]]

    def volume(thickness):
        machine = ep.Machine(boundary, [ep.Layer("wall", thickness)], sector=(0, 0.5))
        return machine.describe(tolerance=5)["objects"][1]["volume"]

    wall = ep.write(
        tmp_path / "a.brep", boundary, ep.Wall(ep.Thickness(rows, 5)), tolerance=5, sector=(0, 0.5)
    )
    assert (
        volume(rows) == volume(ep.Thickness(rows, 5)) == pytest.approx(wall["objects"][0]["volume"], rel=1e-8)
    )
    assert volume(rows) != pytest.approx(volume(ep.Thickness(rows)), rel=0.01)


def test_a_machine_from_a_file_is_a_plain_value():
    machine = ep.read_machine(DATA / "machine.toml")
    assert machine.layers[0] == ep.Layer("first_wall", 20, "tungsten")
    assert (machine.layers[1].thickness.periods, machine.coils.section) == (
        5,
        ep.Bar(80, 100, frame="centroid"),
    )
    assert pickle.loads(pickle.dumps(machine)) == machine
    with pytest.raises(ep.Error, match=r"use read_machine$"):
        ep.read(DATA / "machine.toml")


def test_names_stay_text(tmp_path):
    name = "a'),#1=\"\\\n\x7f é 😀"
    machine = ep.Machine(ep.torus(30, 5).with_name(name), [ep.Layer(name, 1, name)])
    entry = machine.write(tmp_path / "a.step", tolerance=0.1)["objects"][1]
    assert entry["name"] == entry["material"] == machine.mesh(1).report["objects"][1]["name"] == name
    text = (tmp_path / "a.step").read_text(encoding="ascii")
    assert (
        text.count(r"""'a\X2\0027\X0\),#1="\\\X2\000A\X0\\X2\007F\X0\ \X2\00E9\X0\ \X4\0001F600\X0\'""") == 6
    )


def test_refusals_name_no_file_that_the_caller_never_saw(tmp_path):
    path = tmp_path / "a.step"
    path.write_text("old", encoding="ascii")
    for change, words in (
        ({"layers": [ep.Layer("a", 40)]}, 'layer "a": a layer of 40 mm would'),
        ({"layers": [ep.Layer("a", float("nan"))]}, "layer.thickness.table: the number must be finite"),
        ({"normal": "up"}, 'normal: give "surface" or "section"'),
        (
            {"coils": ep.Coils([COIL], ep.Tube(1), casing=20)},
            'the casing of coil "coil-0": the sweep folds .* casing included',
        ),
    ):
        machine = replace(TOKAMAK, **change)
        for call in machine.describe, machine.mesh, lambda machine=machine: machine.write(path):
            with pytest.raises(ep.Error, match=words) as refusal:
                call()
            assert "epicycle-" not in str(refusal.value)
            assert "line" not in str(refusal.value)
    assert path.read_text(encoding="ascii") == "old"


def test_flux_and_nfp_reach_the_readers():
    [inner] = ep.read(DATA / "stellarator/wout_stellarator.nc", flux=0.3)
    assert inner.volume() == pytest.approx(0.3 * 0.66e9 * pi**2, rel=1e-12)
    coils = ep.read(DATA / "stellarator/coils.focus", nfp=5)
    assert [coil.name for coil in coils] == [
        e["name"] for e in report("info", DATA / "stellarator/coils.focus", "--nfp", 5)
    ]
    with pytest.warns(ep.EpicycleWarning, match="no effect"):
        ep.read(DATA / "coils.dat", nfp=2)
