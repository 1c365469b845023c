"""The wheels of scripts/wheel and the conda package, in their hosts. Run scripts/check-packages."""

import json
import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

from command import DATA, ROOT, report, sample
from consumer import attempt, call, check_python

VERSIONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
CONDA = next(filter(None, map(shutil.which, ["micromamba", "mamba", "conda"])), "micromamba")


def conda_environment(folder, *packages):
    call(
        CONDA,
        "create",
        "--yes",
        "--prefix",
        folder,
        "--override-channels",
        "--channel=conda-forge",
        *packages,
    )
    return folder / "bin"


@pytest.fixture(scope="module")
def wheels():
    paths = call(ROOT / "scripts/wheel").split("\n")[:-1]
    return dict(zip(VERSIONS, map(Path, paths), strict=True))


@pytest.fixture(scope="module")
def boundary():
    if os.environ.get("EPICYCLE_SAMPLES"):
        return sample("vmec/input.W7-X_standard_configuration")
    return DATA / "input.stellarator"


@pytest.mark.parametrize("version", VERSIONS)
def test_each_wheel_works_in_its_python(wheels, version, tmp_path):
    assert wheels[version].name.endswith("-manylinux_2_28_x86_64.whl")
    assert wheels[version].stat().st_size <= 40e6
    programs = conda_environment(tmp_path / "my python", f"python={version}", "pip")
    call(programs / "python", "-m", "pip", "install", "--only-binary=:all:", wheels[version])
    check_python(programs / "python", programs.parent, tmp_path)
    assert call(programs / "epicycle", "--version").startswith("epicycle ")
    assert attempt(programs / "epicycle", "info", "missing.json").returncode == 1


def test_a_wheel_has_the_licence_of_what_it_holds(wheels):
    with zipfile.ZipFile(wheels["3.11"]) as archive:
        texts = {name: archive.read(name) for name in archive.namelist() if "/licenses/bundled/" in name}
    for work, words in {
        "occt": b"LESSER GENERAL PUBLIC",
        "libstdcxx": b"RUNTIME LIBRARY EXCEPTION",
        "xorg-libx11": b"X Consortium",
        "muparser": b"Ingo Berg",
        "pugixml": b"Arseny Kapoulkine",
        "tomlplusplus": b"Mark Gillard",
        "eigen": b"Mozilla Public License",
    }.items():
        assert any(words in text for name, text in texts.items() if f"/bundled/{work}/" in name), work


@pytest.mark.skipif(os.geteuid() != 0, reason="debootstrap and chroot need root")
def test_in_a_bare_debian_with_only_python(wheels, boundary, tmp_path):
    root = tmp_path / "root"
    call("debootstrap", "--variant=minbase", "--include=python3", "bookworm", root)
    assert not [*root.glob("usr/lib/*/libX11*")]
    install = ("install", "--python-version=3.11", "--only-binary=:all:", "--target", root / "opt/site")
    call(sys.executable, "-m", "pip", *install, wheels["3.11"])
    shutil.copy(boundary, root / "input.plasma")
    job = "import epicycle as e; [e.write(f'plasma.{x}', e.read('input.plasma')) for x in ('step', 'iges')]"
    call("chroot", root, "env", "-i", "PYTHONPATH=/opt/site", "/usr/bin/python3", "-c", job)
    # Reading IGES takes a temporary file, and this root has no /proc.
    job = "import epicycle as e; e.write('c.igs', e.circle(2)); print(e.fit_wires('c.igs')[0].form.length())"
    assert call("chroot", root, "env", "PYTHONPATH=/opt/site", "/usr/bin/python3", "-c", job)[:6] == "12.566"

    script = "import Part; [print('\\nsolid', s.isValid(), s.Volume) for s in map(Part.read, %r)]"
    files = [str(root / name) for name in ("plasma.step", "plasma.iges")]
    output = call(os.environ["EPICYCLE_FREECAD"], "-c", script % files, env={"HOME": str(tmp_path)})
    volumes = [float(text) for text in re.findall(r"^solid True (\S+)", output, re.MULTILINE)]
    assert volumes == pytest.approx([report("info", boundary)[0]["volume"]] * 2, rel=1e-6)


def test_in_one_process_with_freecad(wheels, boundary, tmp_path):
    program, home = os.environ["EPICYCLE_FREECAD"], {"HOME": str(tmp_path)}
    addon = Path(call(ROOT / "scripts/install-workbench", "--freecad", program, env=home).strip())
    with zipfile.ZipFile(wheels["3.12"]) as archive:
        [module] = addon.glob("epicycle/_core.*.so")
        assert module.read_bytes() == archive.read(f"epicycle/{module.name}")
    job = (
        f"import Part, epicycle as e; [p] = e.read({str(boundary)!r}); e.write('p.step', p);"
        "e.fit_formula('cos(t), sin(t)');"
        "print('\\nvolumes', [p.volume(), p.to_freecad().Volume, Part.read('p.step').Volume])"
    )
    output = call(program, "-c", job, env=home, cwd=tmp_path)
    right, *volumes = json.loads(re.search(r"^volumes (.*)", output, re.MULTILINE)[1])
    assert volumes == pytest.approx([right] * 2, rel=1e-6)


def test_in_one_process_with_build123d(wheels, tmp_path):
    call(sys.executable, "-m", "venv", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    requirements = (ROOT / "tests/peers/requirements.txt").read_text("utf-8")
    call(python, "-m", "pip", "install", wheels["3.11"], re.search(r"^build123d\S*", requirements, re.M)[0])
    job = (
        "import build123d as b, epicycle as e; ring = e.torus(30, 5); e.write('ring.step', ring);"
        "print(*(s.volume / ring.volume() for s in (b.Solid(ring.to_ocp()), b.import_step('ring.step'))))"
    )
    assert [*map(float, call(python, "-c", job, cwd=tmp_path).split())] == pytest.approx([1, 1], rel=1e-6)


def test_the_conda_package_installs_beside_freecad(tmp_path):
    builder = conda_environment(tmp_path / "builder", "rattler-build") / "rattler-build"
    recipe = ("--recipe", ROOT / "plugin/package/conda", "--channel", "conda-forge")
    call(builder, "build", *recipe, "--output-dir", tmp_path / "made")
    programs = conda_environment(
        tmp_path / "user", f"--channel={tmp_path / 'made'}", "epicycle", "freecad=1.1.*"
    )
    check_python(programs / "python", programs.parent, tmp_path)
    job = "import epicycle; print('\\narea', epicycle.circle(1).to_freecad(epicycle.Face()).Area)"
    assert "\narea 3.14159" in call(programs / "freecadcmd", "-c", job, env={"HOME": str(tmp_path)})
