"""Inside freecadcmd: machines, copies and the centroid frame. See headless.py."""

import epicycle
import FreeCAD
import Part
from building import PI, at, circle
from freecad.epicycle_workbench import _sources, builds, importer
from headless import ROOT
from pytest import approx, raises  # noqa: PT013

SAVED_COPIES = ROOT / "tests/workbench/format-1-copies.FCStd"


def check_a_machine_is_imported_as_named_solids_and_links(document, folder):
    path = ROOT / "data/machine.toml"
    importer.insert(str(path), document.Name)
    entries = epicycle.read_machine(path).describe()["objects"]
    [part] = document.RootObjects
    assert [item.Label for item in part.Group] == [entry["name"] for entry in entries]
    assert [item.TypeId for item in part.Group] == ["Part::Feature"] * 10 + ["App::Link"] * 42
    assert (part.Group[2].MaterialName, part.Group[1].LeastThickness.Value) == ("PbLi", 20)
    for item, entry in list(zip(part.Group, entries, strict=True))[::7]:
        [solid] = Part.getShape(item).Solids
        assert solid.Volume == approx(entry["volume"], rel=1e-5)
        if "clearance" in entry:
            assert item.Clearance.Value == approx(entry["clearance"])
            assert FreeCAD.BoundBox(*entry["box"]["low"], *entry["box"]["high"]).isInside(solid.CenterOfMass)

    count = len(document.Objects)
    (folder / "bad.toml").write_text(
        f"boundary = '{ROOT}/data/torus.json'\n[[layer]]\nname = 'a'\nthickness = 99", "utf-8"
    )
    with raises(epicycle.Error, match='layer "a"'):
        importer.insert(str(folder / "bad.toml"), document.Name)
    assert len(document.Objects) == count


def copied_bar(document):
    """This made SAVED_COPIES."""
    path = circle(document, 5, at(20, 8, 3))
    bar = builds.create("Bar", [path], Width=1, Height=2, Frame="centroid", Nfp=3, Stellsym=True)
    document.recompute()
    return bar


def require_copied_bar(bar):
    assert [solid.Volume for solid in bar.Shape.Solids] == approx([20 * PI] * 6)
    assert tuple(bar.Shape.Solids[1].CenterOfMass) == approx((20, -8, -3))
    assert bar.Shape.Solids[0].BoundBox.ZLength == approx(1)  # its height points outward


def check_copies_and_the_centroid_frame(document, folder):
    bar, path = copied_bar(document), str(folder / "a.step")
    require_copied_bar(bar)
    _sources.export([bar], path)
    assert tuple(Part.read(path).Solids[1].CenterOfMass) == approx((20, -8, -3))
    bar.Placement = at(0, 0, 1)
    with raises(epicycle.Error, match="File > Export"):
        _sources.export([bar], path)


def check_saved_copies_open(_, __):
    document = FreeCAD.openDocument(str(SAVED_COPIES))
    try:
        document.Bar.touch()
        document.recompute()
        assert document.Bar.isValid()
        require_copied_bar(document.Bar)
    finally:
        FreeCAD.closeDocument(document.Name)
