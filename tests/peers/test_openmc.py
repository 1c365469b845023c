"""The manual's way from a machine's mesh to DAGMC, run through OpenMC and DAGMC's own checks."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from command import DATA, PROGRAM, sample
from consumer import blocks

LI383 = """boundary = "{}"
[[layer]]
name = "first_wall"
thickness = "2cm"
[[layer]]
name = "blanket"
thickness = {{units = "cm", table = [[20, 15, 10, 15], [15, 12, 10, 12]]}}
"""
# Without materials all is void, which needs no nuclear data; but OpenMC wants an index with one entry.
TRANSPORT = """
import openmc
library = openmc.data.DataLibrary()
library.append({"materials": ["H1"], "path": "H1.h5", "type": "neutron"})
library.export_to_xml("index.xml")
universe = openmc.DAGMCUniverse("machine.h5m")
bounded = universe.bounded_universe(padding_distance=10)
box = openmc.stats.Box(*universe.bounding_box)
settings = openmc.Settings(run_mode="fixed source", batches=10, particles=10_000, max_lost_particles=1)
settings.source = openmc.IndependentSource(space=box)
tally = openmc.Tally()
tally.scores, tally.filters = ["flux"], [openmc.CellFilter(list(range(1, len(solids) + 1)))]
model = openmc.Model(openmc.Geometry(bounded), settings=settings, tallies=[tally])
openmc.config["cross_sections"] = "index.xml"
with openmc.StatePoint(model.run()) as state:
    reached = (state.tallies[tally.id].mean > 0).sum()
    print("ran", state.n_particles * state.n_realizations, "through", reached, "of", len(solids))
"""


@pytest.mark.parametrize("name", ["example", "li383"])
def test_no_particle_is_lost(name, tmp_path):
    if name == "li383":
        text = LI383.format(sample("wout/wout_li383_low_res_reference.nc"))
    else:
        text = re.sub(r'(boundary|file) = "', rf"\g<0>{DATA}/", (DATA / "machine.toml").read_text("utf-8"))
    (tmp_path / "machine.toml").write_text(re.sub(r"\w*material = .*", "", text), encoding="utf-8")
    programs = Path(os.environ["EPICYCLE_NEUTRONICS"], "bin")
    environment = os.environ | {
        "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(PROGRAM.parents[1] / "python"),
    }

    def output(*words):
        run = subprocess.run(
            words,
            cwd=tmp_path,
            env=environment,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            check=False,
        )
        assert run.returncode == 0, run.stdout[-3000:]
        return run.stdout

    [example] = blocks("docs/machines.md", "python")
    transport = output("python", "-c", example + TRANSPORT)
    assert re.search(r"ran 100000 through (\d+) of \1\b", transport), transport
    assert not re.search(r"\blost\b|could not be located", transport)
    assert not list(tmp_path.glob("particle_*"))
    sealing = output("check_watertight", "machine.h5m")
    assert re.findall(r"^(\d+)/\d+ \(.*\) un(?:matched|sealed)", sealing, re.MULTILINE) == ["0"] * 3, sealing
    assert "No overlaps were found" in output("overlap_check", "machine.h5m")
