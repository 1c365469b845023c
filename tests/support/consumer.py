"""Builds the manual's C++ examples outside the checkout, as another project would."""

import math
import os
import re
import subprocess

from command import DATA, PROGRAM, ROOT, report

BUILD = PROGRAM.parents[1]
JOBS = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", len(os.sched_getaffinity(0)))
WITHOUT_OCCT = "-DCMAKE_DISABLE_FIND_PACKAGE_OpenCASCADE=ON"


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S)


PLATE_SOURCE, KNOT_SOURCE = blocks("docs/cpp.md", "cpp")
PLATE_PROJECT, KNOT_PROJECT, FETCH_CONTENT = blocks("docs/cpp.md", "cmake")


def attempt(*words, **options):
    """A run that cannot reach the checkout through the environment."""
    hidden = ("PYTHONPATH", "LD_LIBRARY_PATH", "EPICYCLE_")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(hidden)}
    options["env"] = environment | options.get("env", {})
    merged = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    return subprocess.run(list(map(str, words)), text=True, timeout=3600, check=False, **merged, **options)


def call(*words, **options):
    result = attempt(*words, **options)
    assert result.returncode == 0, result.stdout[-6000:]
    return result.stdout


def configure(folder, project, *settings, **sources):
    (folder / "CMakeLists.txt").write_text(project, encoding="utf-8")
    for name, source in sources.items():
        (folder / f"{name}.cpp").write_text(source, encoding="utf-8")
    return attempt("cmake", "-S", folder, "-B", folder / "build", *settings)


def build(folder, project, *settings, **sources):
    configured = configure(folder, project, *settings, **sources)
    assert configured.returncode == 0, configured.stdout
    call("cmake", "--build", folder / "build", "--parallel", JOBS)


def check_plate(folder):
    """The drilled plate has two ellipses and two circles for outlines."""
    call(folder / "build" / "plate", cwd=folder)
    assert (folder / "plate.step").read_text(encoding="ascii").count("MANIFOLD_SOLID_BREP") == 1
    lengths = [each["length"] for each in report("fit", folder / "plate.step", folder / "wires.json")]
    for perimeter in (2 * math.pi * 4, 133.64893220555):
        assert sum(math.isclose(length, perimeter, rel_tol=1e-5) for length in lengths) == 2, lengths


def check_knot(folder):
    program = folder / "build" / "knot"
    poles, bound = re.fullmatch(r"(\d+) control points, within (\S+) mm\n", call(program)).groups()
    assert int(poles) > 10
    assert 0 < float(bound) <= 1e-6
    assert "libTK" not in call("ldd", program)


def check_programs(prefix, folder):
    """The installed command, DRAW plugin and Python package, on an installed example."""
    model = prefix / "share" / "doc" / "epicycle" / "data" / "torus.json"
    call(prefix / "bin" / "epicycle", "convert", model, folder / "torus.step")
    assert "MANIFOLD_SOLID_BREP" in (folder / "torus.step").read_text(encoding="ascii")
    script = f"epi_read c {{{model}}}; epi_nurbs n c; puts [whatis n]"
    assert "a surface" in call(prefix / "bin" / "epicycle-draw", "-b", "-c", script, cwd=folder)
    packages = prefix / "lib" / "python3" / "dist-packages"
    check_python("/usr/bin/python3", packages, folder, PYTHONPATH=str(packages))


def check_python(python, home, folder, **environment):
    """The package under `home` reads a model, and writes STEP through its bundled command."""
    job = (
        "import sys, epicycle; [torus] = epicycle.read(sys.argv[1]); epicycle.write('ring.step', [torus]);"
        "print(torus.to_nurbs(tolerance=1e-6).error_bound, epicycle.__file__)"
    )
    bound, file = call(python, "-c", job, DATA / "torus.json", cwd=folder, env=environment).split(maxsplit=1)
    assert 0 < float(bound) <= 1e-6
    assert file.startswith(str(home))
    assert (folder / "ring.step").read_text(encoding="ascii").count("MANIFOLD_SOLID_BREP") == 1
    (folder / "ring.step").unlink()
