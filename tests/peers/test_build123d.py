"""build123d, on an Open CASCADE of its own, reads our files and takes our shapes."""

import math

import build123d
import epicycle
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.IGESControl import IGESControl_Reader
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_Material

from command import DATA, report
from peer_inputs import COILS, CURVES, SURFACES, file_name


def import_iges(path):
    reader = IGESControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    return build123d.Compound.cast(reader.OneShape())


READERS = {"step": build123d.import_step, "iges": import_iges, "brep": build123d.import_brep}


def converted(folder, extension, model, *options):
    path = folder / f"out.{extension}"
    objects = report("convert", model, path, *options)
    shape = READERS[extension](path)
    assert shape.is_valid
    return objects, shape


def length_of(shape):
    """Adaptively: `length` takes a few fixed points, which miss a lone hyperbola's by 1e-5."""
    return sum(GCPnts_AbscissaPoint.Length_s(BRepAdaptor_Curve(edge.wrapped), 1e-9) for edge in shape.edges())


def check_solids(shape, objects, record):
    for solid, ours in zip(shape.solids(), objects, strict=True):
        assert solid.is_valid
        record("volume, relative", abs(solid.volume / ours["volume"] - 1), 1e-6)


@pytest.mark.parametrize("extension", READERS)
@pytest.mark.parametrize("model", SURFACES, ids=file_name)
def test_surfaces_are_solids(model, extension, tmp_path, record):
    objects, shape = converted(tmp_path, extension, model)
    check_solids(shape, objects, record)


@pytest.mark.parametrize("model", CURVES, ids=file_name)
def test_curves_keep_their_length(model, tmp_path, record):
    objects, shape = converted(tmp_path, "step", model)
    length = length_of(shape)
    record("length, relative", abs(length / sum(each["length"] for each in objects) - 1), 1e-6)


@pytest.mark.parametrize("model", COILS, ids=file_name)
def test_tubes_have_the_volume_of_pappus(model, tmp_path, record):
    _, shape = converted(tmp_path, "step", model, "--tube", 10)
    check_solids(
        shape, [{"volume": 100 * math.pi * each["length"]} for each in report("info", model)], record
    )


@pytest.mark.parametrize("extension", READERS)
@pytest.mark.parametrize(
    "job",
    [
        "torus.json --exact",
        "sphere.json --exact",
        "heart.json --extrude 5",
        "star.json --exact --extrude 5",
        "cycloidal-disc-bored.json --extrude 8",
        "p-spline-cam.json --extrude 12",
        "cam.json --offset 1 --extrude 12",
        "trefoil.json --bar 3x2",
    ],
)
def test_built_parts(job, extension, tmp_path, record):
    name, *options = job.split()
    objects, shape = converted(tmp_path, extension, DATA / name, *options)
    check_solids(shape, [each for each in objects if "volume" in each], record)


def test_a_solid_takes_a_boolean(tmp_path, record):
    [ours], shape = converted(tmp_path, "step", DATA / "twisted-ring.json")
    block = build123d.Pos(500.3, 0, 0) * build123d.Box(1000, 1000, 1000)
    halves = [shape - block, shape & block]
    assert all(half.is_valid and half.volume > 0.1 * ours["volume"] for half in halves)
    record("halves of a cut, relative", abs(sum(half.volume for half in halves) / ours["volume"] - 1), 1e-5)


@pytest.mark.parametrize("model", SURFACES, ids=file_name)
def test_to_ocp_gives_solids(model, record):
    check_solids(build123d.Solid(epicycle.read(model)[0].to_ocp()), report("info", model), record)


@pytest.mark.parametrize("model", CURVES, ids=file_name)
def test_to_ocp_gives_wires(model, record):
    for curve, ours in zip(epicycle.read(model), report("info", model), strict=True):
        wire = build123d.Wire(curve.to_ocp())
        assert wire.is_valid
        record("length, relative", abs(length_of(wire) / ours["length"] - 1), 1e-6)


def test_to_ocp_feeds_modelling(record):
    plate = build123d.extrude(build123d.Face(epicycle.ellipse(30, 10).to_ocp(epicycle.Face())), 5)
    check_solids(plate - build123d.Cylinder(4, 20), [{"volume": math.pi * (300 - 16) * 5}], record)
    rounded = build123d.fillet(plate.edges().group_by(build123d.Axis.Z)[-1], 1)
    assert rounded.is_valid
    assert 0.99 * plate.volume < rounded.volume < plate.volume


def test_a_machine_s_names_colours_and_materials(tmp_path, record):
    path = tmp_path / "machine.step"
    entries = report("convert", DATA / "machine.toml", path, "--sector", "0:50", "--tol", 0.01)
    assembly = build123d.import_step(path)
    assert assembly.is_valid
    check_solids(assembly, entries, record)
    for child, entry in zip(assembly.children[:10], entries, strict=False):
        assert child.label == entry["name"]
        assert bytes(round(255 * x) for x in tuple(child.color)[:3]).hex() == entry["colour"][1:]

    document, reader = TDocStd_Document(TCollection_ExtendedString("XCAF")), STEPCAFControl_Reader()
    assert reader.Perform(str(path), document)
    labels = XCAFDoc_DocumentTool.MaterialsLabel_s(document.Main())
    names = []
    for tag in range(1, labels.NbChildren() + 1):
        material = XCAFDoc_Material()
        assert labels.FindChild(tag).FindAttribute(XCAFDoc_Material.GetID_s(), material)
        names.append(material.GetName().ToCString())
    assert names == [entry["material"] for entry in entries[1:10]]
    shape, described = epicycle.read_machine(DATA / "machine.toml").to_ocp(tolerance=1)
    assert len(build123d.Compound.cast(shape).solids()) == len(described["objects"])
