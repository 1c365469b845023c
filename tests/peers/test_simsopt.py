"""SIMSOPT reads the same stellarator files, in metres, with code of its own."""

import re

import epicycle
import f90nml
import numpy as np
import pytest
from scipy.io import netcdf_file
from simsopt.field import BiotSavart, Current, coils_to_focus, coils_to_makegrid, coils_via_symmetries
from simsopt.geo import CurveLength, CurveXYZFourier, SurfaceRZFourier, SurfaceXYZTensorFourier

from command import report
from peer_inputs import BOUNDARIES, COILS, evaluate, file_name, samples


def boundary_that_vmec_sees(path, copy):
    """SIMSOPT keeps the modes past MPOL and NTOR, which VMEC ignores, and cannot read an &END after the /."""
    copy.write_bytes(re.sub(rb"(?i)/\s*&end", b"/", path.read_bytes()))
    whole = SurfaceRZFourier.from_vmec_input(str(copy), range="field period", nphi=192, ntheta=384)
    given = f90nml.read(copy)["indata"]
    mpol = min(whole.mpol, given.get("mpol", whole.mpol + 1) - 1)
    return whole.change_resolution(mpol, min(whole.ntor, given.get("ntor", whole.ntor)))


@pytest.mark.parametrize("path", BOUNDARIES, ids=file_name)
def test_boundaries(path, tmp_path, record):
    theirs = boundary_that_vmec_sees(path, tmp_path / "input")
    [ours] = report("info", path)
    record("volume, relative", abs(ours["volume"] / (1e9 * abs(theirs.volume())) - 1), 1e-10)
    record("area, relative", abs(ours["area"] / (1e6 * theirs.area()) - 1), 1e-10)


@pytest.mark.parametrize("path", COILS, ids=file_name)
def test_coils(path, record):
    order = len(np.loadtxt(path, delimiter=",")) - 1
    coils = CurveXYZFourier.load_curves_from_file(str(path), order=order, ppp=100)
    for index, (ours, theirs) in enumerate(zip(report("info", path), coils, strict=True)):
        record("length, relative", abs(ours["length"] / (1e3 * CurveLength(theirs).J()) - 1), 1e-10)
        points = evaluate(path, 2 * np.pi * theirs.quadpoints[::37], "--object", index)
        record("points, mm", np.abs(points - 1e3 * theirs.gamma()[::37]).max(), 1e-9)


@pytest.mark.parametrize("stellsym", [True, False])
@pytest.mark.parametrize("kind", ["rz", "tensor", "clamped"])
def test_surfaces_in_json(kind, stellsym, tmp_path, record):
    options = {"clamped_dims": [True, False, True]} if kind == "clamped" else {}
    form = SurfaceRZFourier if kind == "rz" else SurfaceXYZTensorFourier
    phi, theta = [0.03, 0.41, 0.77], [0.13, 0.59]
    theirs = form(
        nfp=3, stellsym=stellsym, mpol=2, ntor=3, quadpoints_phi=phi, quadpoints_theta=theta, **options
    )
    theirs.x = theirs.x + np.random.default_rng(1).uniform(-0.01, 0.01, len(theirs.x))
    theirs.save(tmp_path / "a.json")
    points = evaluate(tmp_path / "a.json", 2 * np.pi * np.array([(u, v) for u in phi for v in theta]))
    record("points, mm", np.abs(points - 1e3 * theirs.gamma().reshape(-1, 3)).max(), 1e-9)


def test_coils_in_json_and_for_makegrid_and_focus(tmp_path, record):
    curves = CurveXYZFourier.load_curves_from_file(str(COILS[0]), order=3, ppp=20)
    currents = [Current(1e5) for _ in curves]
    coils = coils_via_symmetries(curves, currents, 3, True)
    BiotSavart(coils).save(tmp_path / "a.json")
    coils_to_makegrid(tmp_path / "coils.a", curves, currents, nfp=3, stellsym=True)
    coils_to_focus(tmp_path / "a.focus", curves, currents, nfp=3, stellsym=True)
    theirs = np.array([1e3 * coil.curve.gamma()[7] for coil in coils])
    t = 2 * np.pi * curves[0].quadpoints[7]
    for name in "a.json", "coils.a", "a.focus":
        ours = np.array([curve.evaluate(t) for curve in epicycle.read(tmp_path / name, nfp=3)])
        assert len(ours) == len(theirs)
        record("points, mm", np.linalg.norm(theirs[:, None] - ours, axis=2).min(axis=1).max(), 1e-9)


@pytest.mark.parametrize("path", samples("wout/*.nc"), ids=file_name)
def test_flux_surfaces(path, record):
    """SIMSOPT interpolates linearly between the surfaces, so they agree only on them."""
    with netcdf_file(path, mmap=False) as file:
        steps = int(file.variables["ns"][()]) - 1
    flux = (steps // 3) / steps
    theirs = SurfaceRZFourier.from_wout(str(path), flux, range="field period", nphi=64, ntheta=128)
    [ours] = report("info", path, "--flux", flux)
    record("volume, relative", abs(ours["volume"] / (1e9 * abs(theirs.volume())) - 1), 1e-10)
