"""Native shapes in FreeCAD, and in OCP where that is installed; and the manual's examples."""

import math
import re
from importlib.util import find_spec

import pytest

from command import DATA, complaint
from consumer import blocks
from freecad_batch import in_freecad
from host_cases import host_cases
from package import epicycle as ep

CASES = host_cases(ep)
MEASURES = {"Wire": "Length", "Face": "Area", "Shell": "Area"}
EXAMPLES = blocks("docs/python.md", "python")
needs_ocp = pytest.mark.skipif(not find_spec("build123d"), reason="build123d is not installed")


def examples_for(host):
    hosts = [re.match(r"(import (FreeCAD|build123d))?", text)[2] for text in EXAMPLES]
    return "\n".join(text for text, own in zip(EXAMPLES, hosts, strict=True) if own == host)


def miss_of_splines(curve_point, surface_point):
    curve, surface = ep.torus_knot(2, 3, 10, 2), ep.torus(9, 2).elevated(0, 1)
    return max(
        math.dist(curve_point(curve.to_nurbs(1e-7), 1.5), curve.evaluate(1.5)),
        math.dist(surface_point(surface.to_nurbs(1e-7), 1.5, 4), surface.evaluate(1.5, 4)),
    )


def huge_tori():
    return [ep.torus(radius, radius / 3) for radius in (1e8, 3e8)]


def census(shape):
    """Of a Part.Shape."""
    return len(shape.Faces), len(shape.Edges), len(shape.Vertexes), shape.Volume if shape.Solids else 0


def written_by_cpp(name, folder):
    objects, options, *_ = CASES[name]
    path = f"{folder}/{name}.brep"
    ep.write(path, objects, **options)
    return path


def freecad_job(name, written=None):
    if name == "huge":
        return all(torus.to_freecad().isValid() for torus in huge_tori())
    if name == "example":
        scope = {}
        exec(examples_for("FreeCAD"), scope)
        return scope["seal"].Volume
    if name == "splines":
        return miss_of_splines(*[lambda nurbs, *at: tuple(nurbs.to_freecad().value(*at))] * 2)
    objects, options, kind, _ = CASES[name]
    shape = ep.to_freecad(objects, **options)
    if written:
        import Part

        return census(shape), census(Part.read(written))
    return shape.isValid(), shape.ShapeType, getattr(shape, MEASURES.get(kind, "Volume"))


@pytest.fixture(scope="module")
def freecad(tmp_path_factory):
    folder = tmp_path_factory.mktemp("written")
    jobs = {name: [name] for name in [*CASES, "example", "splines", "huge"]}
    return in_freecad(freecad_job, jobs | {(name,): [name, written_by_cpp(name, folder)] for name in CASES})


@pytest.mark.parametrize("name", CASES)
def test_to_freecad(freecad, name):
    *_, kind, measure = CASES[name]
    assert freecad[name] == [True, kind, pytest.approx(measure, rel=2e-6)]


@pytest.mark.parametrize("name", CASES)
def test_freecad_gets_the_shape_that_cpp_writes(freecad, name):
    native, written = freecad[name,]
    assert native == pytest.approx(written, rel=1e-9)


def test_splines_and_the_example_in_freecad(freecad):
    assert freecad["splines"] <= 1e-7
    assert freecad["example"] == pytest.approx(6 * math.pi * 60 * math.pi, rel=2e-6)


def test_a_huge_solid_in_freecad(freecad):
    assert freecad["huge"]


@needs_ocp
def test_a_huge_solid_in_ocp():
    import build123d

    assert all(build123d.Solid(torus.to_ocp()).is_valid for torus in huge_tori())


@needs_ocp
@pytest.mark.parametrize("name", CASES)
def test_to_ocp(name):
    import build123d

    objects, options, kind, measure = CASES[name]
    native = ep.to_ocp(objects, **options)
    assert type(native).__name__ == "TopoDS_" + kind
    shape = getattr(build123d, kind)(native)
    assert shape.is_valid
    assert getattr(shape, MEASURES.get(kind, "Volume").lower()) == pytest.approx(measure, rel=2e-6)


@needs_ocp
@pytest.mark.parametrize("name", CASES)
def test_ocp_gets_the_shape_that_cpp_writes(name, tmp_path):
    import build123d

    objects, options, kind, _ = CASES[name]
    native = getattr(build123d, kind)(ep.to_ocp(objects, **options))
    written = build123d.import_brep(written_by_cpp(name, tmp_path))
    for part in "faces", "edges", "vertices":
        assert len(getattr(native, part)()) == len(getattr(written, part)())
    assert native.volume == pytest.approx(written.volume, rel=1e-9)


@needs_ocp
def test_splines_and_the_example_in_ocp():
    assert miss_of_splines(*[lambda nurbs, *at: nurbs.to_ocp().Value(*at).Coord()] * 2) <= 1e-7
    scope = {}
    exec(examples_for("build123d"), scope)
    assert scope["part"].is_valid


def test_the_other_examples(tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(DATA)
    monkeypatch.chdir(tmp_path)
    exec(examples_for(None), {})
    assert {path.name for path in tmp_path.iterdir()} == {
        "data",
        "knob.step",
        "disc.step",
        "plate.dxf",
        "wall.step",
        "wave.stl",
        "lobe.svg",
        "machine.step",
    }


def test_the_readme_s_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for example in blocks("README.md", "python"):
        exec(example, {})
    assert "MANIFOLD_SOLID_BREP" in (tmp_path / "torus.step").read_text("ascii")


@pytest.mark.parametrize(
    ("words", "build"), [("--extrude 1e-8", ep.Extrusion(1e-8)), ("--tube 99", ep.Tube(99))]
)
def test_a_host_gets_the_refusals_of_the_command(tmp_path, words, build):
    path = tmp_path / "out.step"
    with pytest.raises(ep.Error) as caught:
        ep.read(DATA / "badge.json")[0].to_ocp(build)
    assert (
        complaint(1, "convert", DATA / "badge.json", path, *words.split())
        == f"epicycle: {path}: {caught.value}"
    )
