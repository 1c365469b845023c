"""Cams for their followers. A simulated follower, pressed against the outline, gives each table back."""

import json
import math

import numpy as np
import pytest

from command import DATA, ROOT, complaint, report, run

CRANK = ROOT / "tests" / "cases" / "crank-720.csv"


def lift_table(path, law, step=5, digits=9, heading="lift", last=360):
    rows = [f"{angle:g},{law(math.radians(angle)):.{digits}f}" for angle in np.arange(0, last, step)]
    path.write_text("\n".join([f"angle,{heading}", *rows]), encoding="utf-8")
    return path


def two_lobes(angle):
    return 1.5 * (1 - math.cos(2 * angle))


def lobe(rise):
    """A lift of 8 that rises over 60 degrees and falls at once, from a law on [0, 1]."""
    return lambda angle: 8 * rise(max(0, 1 - abs(angle - math.pi) * 3 / math.pi))


def cycloidal(x):
    return x - math.sin(math.tau * x) / math.tau


def harmonic(x):
    return (1 - math.cos(math.pi * x)) / 2


def parabolic(x):
    return 2 * x * x if x < 0.5 else 1 - 2 * (1 - x) ** 2


def least_base(law):
    """For a flat follower, by differences of the law itself."""
    step = 1e-3
    lifts = np.array([law(angle) for angle in np.arange(0, math.tau, step)])
    return -(lifts[1:-1] + np.diff(lifts, 2) / step**2).min()


def outline(model):
    [cam] = json.loads(model.read_text(encoding="utf-8"))["objects"]
    spectrum = np.array(cam["cos"]) - 1j * np.array(cam["sin"])
    return np.fft.ifft(spectrum, 40000, axis=0).real * 40000


def reading(points, follower, angle):
    """Where the follower stops as it comes in along the ray, less a roller's radius."""
    along = points @ [math.cos(angle), math.sin(angle)]
    if follower == "flat":
        return along.max()
    radius = float(follower.split(":")[1])
    across = points @ [-math.sin(angle), math.cos(angle)]
    near = abs(across) < radius
    return (along[near] + np.sqrt(radius**2 - across[near] ** 2)).max() - radius


def worst_row(model, table, follower, base, cycle=360):
    points = outline(model)
    rows = np.loadtxt(table, delimiter=",", skiprows=1)
    return max(abs(reading(points, follower, math.tau * at / cycle) - base - lift) for at, lift in rows)


def fit(table, model, *options):
    [cam] = report("fit", table, model, "--polar", *options)
    return cam


def offer(table, model, *options):
    result = run("fit", table, model, "--polar", *options, "--as-data")
    assert result.returncode == 1
    refusal = json.loads(result.stdout)
    return refusal["parameter"], refusal["working_value"]


@pytest.fixture
def model(tmp_path):
    return tmp_path / "cam.json"


def test_a_flat_follower_reads_the_support_function(tmp_path, model):
    table = lift_table(tmp_path / "a.csv", two_lobes)
    cam = fit(table, model, "--base", 20, "--follower", "flat")
    assert cam["area"] == pytest.approx(math.pi * (21.5**2 - 3 * 1.5**2 / 2), rel=1e-9)
    assert (cam["pressure_angle"], cam["least_radius_of_curvature"]) == (0, pytest.approx(17))
    assert worst_row(model, table, "flat", 20) < 1e-6
    fit(table, model, "--base", 20)
    assert worst_row(model, table, "flat", 20) == pytest.approx(0.21, abs=0.01)


@pytest.mark.parametrize(
    ("options", "roller"),
    [([], 0), (["--follower", "roller:4"], 4), (["--p-spline", 5, "--interpolate"], 0), (["--degree", 3], 0)],
)
def test_every_polar_fit_reports_its_figures(tmp_path, model, options, roller):
    cam = fit(lift_table(tmp_path / "a.csv", two_lobes), model, "--base", 20, "--scale", 2, *options)
    mean, nose = 21.5 + roller, 23 + roller
    steepest = math.degrees(math.atan(3 / math.sqrt(mean**2 - 1.5**2)))
    assert cam["pressure_angle"] == pytest.approx(steepest, rel=1e-3)
    assert cam["least_radius_of_curvature"] == pytest.approx(2 * (nose**2 / (nose + 6) - roller), rel=1e-3)


def test_the_figures_are_in_the_text_and_reach_a_solid(tmp_path):
    words = ["fit", DATA / "cam-lift.csv", tmp_path / "a.step", "--polar", "--base", 40, "--extrude", 5]
    text = run(*words, "--follower", "flat").stdout
    assert "greatest pressure angle 0 degrees, least radius of curvature" in text


@pytest.mark.parametrize("options", [[], ["--tol", 0.001], ["--interpolate"]])
def test_a_roller_gives_the_crank_table_back(model, options):
    cam = fit(CRANK, model, "--cycle", 720, "--base", 40, "--follower", "roller:5", *options)
    assert cam["deviation"] <= (0.0096 if not options else 0.001)
    assert worst_row(model, CRANK, "roller:5", 40, 720) == pytest.approx(cam["deviation"], abs=2e-5)
    assert cam["pressure_angle"] == pytest.approx(17.35, abs=0.3)


def test_an_undercut_crank_cam_names_a_base_that_works(tmp_path, model):
    options = ["--cycle", 720, "--follower", "flat"]
    assert complaint(1, "fit", CRANK, model, "--polar", "--base", 20, *options).endswith("--base 39")
    assert offer(CRANK, model, "--base", 20, *options) == ("base", 39)
    cam = fit(CRANK, model, "--base", 39, *options)
    assert worst_row(model, CRANK, "flat", 39, 720) == pytest.approx(cam["deviation"], abs=2e-5)
    assert fit(CRANK, tmp_path / "a.step", "--base", 39, *options, "--extrude", 5)["shape"] == "solid"


@pytest.mark.parametrize("step", [10, 7])
def test_a_table_that_runs_to_720_names_the_cycle(tmp_path, model, step):
    table = lift_table(tmp_path / "a.csv", lambda angle: lobe(cycloidal)(angle / 2), step, last=720)
    for path in table, CRANK:
        assert complaint(1, "fit", path, model, "--polar", "--base", 40).endswith("--cycle 720")
        assert fit(path, model, "--base", 40, "--cycle", 720)["box"]["low"][0] == pytest.approx(-48, abs=0.02)


@pytest.mark.parametrize("rise", [cycloidal, harmonic, parabolic])
@pytest.mark.parametrize(("step", "digits"), [(5, 4), (2, 3), (1, 2), (0.25, 3), (0.5, 2)])
def test_rounding_does_not_undercut_a_good_cam(tmp_path, model, rise, step, digits):
    table = lift_table(tmp_path / "a.csv", lobe(rise), step, digits)
    least = least_base(lobe(rise))
    cam = fit(table, model, "--base", 1.06 * least, "--follower", "flat")
    assert worst_row(model, table, "flat", 1.06 * least) <= cam["deviation"] + 1e-6 < 0.02
    parameter, base = offer(table, model, "--base", 0.5 * least, "--follower", "flat")
    assert (parameter, base) == ("base", pytest.approx(least, rel=0.1))
    fit(table, model, "--base", base, "--follower", "flat")


def test_a_fit_that_follows_the_rounding_is_offered_a_tolerance(tmp_path, model):
    table = lift_table(tmp_path / "a.csv", two_lobes, 0.5, 2)
    options = ["--base", 5, "--follower", "flat"]
    for strict in ["--interpolate"], ["--tol", 0.001]:
        parameter, tolerance = offer(table, model, *options, *strict)
        assert parameter == "tolerance"
        assert fit(table, model, *options, "--tol", tolerance)["deviation"] <= tolerance < 0.02
    assert "rounding or noise" in run("fit", table, model, "--polar", *options).stderr


@pytest.mark.parametrize("follower", ["flat", "roller:30"])
@pytest.mark.parametrize("heading", ["lift", "radius"])
def test_an_offered_base_works_and_a_tenth_less_does_not(tmp_path, model, follower, heading):
    own = 2 if heading == "radius" else 0
    table = lift_table(tmp_path / "a.csv", lambda angle: own + lobe(cycloidal)(angle), 2, 4, heading)
    parameter, base = offer(table, model, "--follower", follower, *([] if own else ["--base", 2]))
    assert parameter == "base"
    cam = fit(table, model, "--follower", follower, "--base", base)
    assert worst_row(model, table, follower, base) == pytest.approx(cam["deviation"], abs=2e-5)
    assert offer(table, model, "--follower", follower, "--base", 0.9 * base)[0] == "base"


@pytest.mark.parametrize("follower", ["flat", "roller:5"])
def test_the_finest_tolerance_on_offer_works(model, follower):
    options = ["--cycle", 720, "--base", 60, "--follower", follower]
    parameter, tolerance = offer(CRANK, model, *options, "--tol", 1e-15)
    assert parameter == "tolerance"
    assert fit(CRANK, model, *options, "--tol", tolerance)["deviation"] <= tolerance < 1e-6


def test_one_lobe_in_crank_degrees_repeats(tmp_path, model):
    table = lift_table(tmp_path / "a.csv", lambda angle: two_lobes(angle / 2))
    cam = fit(table, model, "--base", 20, "--follower", "flat", "--cycle", 720, "--period", 180)
    assert cam["area"] == pytest.approx(math.pi * (21.5**2 - 3 * 1.5**2 / 2), rel=1e-9)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--follower", "roller:0"], "radius must be positive"),
        (["--follower", "flat", "--p-spline", 3], "as a knife does"),
        (["--cycle", 0], "positive angle"),
        (["--corners", "auto"], "corners"),
    ],
)
def test_options_that_disagree_are_refused(model, options, words):
    result = run("fit", DATA / "cam-lift.csv", model, "--polar", "--base", 40, *options)
    assert result.returncode != 0
    assert words in result.stderr
    assert not model.exists()
