"""A short soak; and that its checks can fail."""

import copy
import importlib

import pytest

import package  # noqa: F401
from command_server import CommandServer
from freecad_batch import in_freecad

soak = importlib.import_module("soak")  # once `package` has put Epicycle on the path


def test_seeded_models_come_back_or_are_refused_with_cause(tmp_path):
    tally = soak.soak(range(60), tmp_path)
    assert tally.faults == []
    assert tally.counts["files read", "FreeCAD"] >= 100
    assert tally.counts["offers that worked", "all"] > 0


def test_seeds_that_once_showed_a_fault(tmp_path):
    """Rough weights at a high degree, a coarse spline near a cusp, a crest between samples, a large torus."""
    tally = soak.soak([3018, 4518, 6266, 8935, 16261], tmp_path)
    assert tally.faults == []
    assert tally.counts["files read", "FreeCAD"] == 10


def first_model(name):
    models = map(soak.model_of, range(1000))
    return next(model for model in models if model.name == name and not model.forms.wild and not model.exact)


@pytest.mark.parametrize(
    ("name", "field"), [("extrusion", "height"), ("tube", "width"), ("offset surface", "offset")]
)
def test_a_shape_of_another_size_is_a_fault(tmp_path, name, field):
    model = first_model(name)
    model.tolerance, model.degree = 1e-6 * model.size, 7
    with CommandServer(tmp_path) as command:
        report = soak.written(model, command, soak.Tally())
    facts = in_freecad(soak.soak_readers.read_in_freecad, {0: [tmp_path / "out.step", [[], 0]]})[0]
    soak.judge(model, report, facts)
    other = copy.copy(model)
    setattr(other, field, 0.99 * getattr(model, field))
    with pytest.raises(AssertionError, match="strays"):
        soak.judge(other, report, facts)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("face", "the outline meets itself at (0, 0, 0) (t = 0.5 and 1.5)"),
        ("face", "an offset of 1 mm would fold where the curve bends most"),
        ("face", "an offset of 1 mm would run into itself at (0, 0, 0); keep"),
        ("face", "the tolerance is finer than doubles"),
        ("face", "a cause that nothing confirms"),
        ("tube", "the sweep folds at (0, 0, 0) (t = 1)"),
        ("tube", "the sweep runs into itself between (0, 0, 0) (t = 1) and (0, 0, 0) (t = 2)"),
        ("tube", "the path has a corner of 5 degrees at (0, 0, 0) (t = 1.1)"),
        ("offset surface", "an offset would fold where the surface bends most"),
        ("offset surface", "an offset would run into itself at (0, 0, 0) (u = 1, v = 2)"),
    ],
)
def test_a_sound_model_gives_no_cause(name, message):
    model = first_model(name)
    model.tolerance = 1e-4 * model.size
    model.offset = 0 if name == "tube" else 0.01 * model.size
    model.width = 0.01 * model.size
    assert soak.confirmed_cause(model, message) is None
