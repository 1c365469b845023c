"""scripts/install-workbench, and what FreeCAD says of a package that does not fit."""

import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from command import PROGRAM, ROOT

PACKAGE = PROGRAM.parents[1] / "python/epicycle"
FOREIGN_MODULE = "_core.cpython-39-x86_64-linux-gnu.so"


def install(user, *arguments):
    words = [ROOT / "scripts/install-workbench", *arguments]
    return subprocess.run(words, env=user, capture_output=True, text=True, check=False)


def refusal(user, *arguments):
    result = install(user, *arguments)
    assert (result.returncode, result.stdout) == (1, "")
    [sentence] = result.stderr.splitlines()
    return sentence


@pytest.fixture
def build(tmp_path):
    """A copy of the built package, to be spoilt."""
    shutil.copytree(PACKAGE, tmp_path / "build/python/epicycle")
    return tmp_path / "build"


def module_in(folder):
    [module] = folder.rglob("_core.*.so")
    return module


def wheel_of(build):
    path = build / "epicycle-0-x.whl"
    with zipfile.ZipFile(path, "w") as archive:
        for file in (build / "python").rglob("*"):
            archive.write(file, file.relative_to(build / "python"))
    return path


def test_installing_again_replaces_the_addon(user, tmp_path):
    addon = tmp_path / "my mods/Epicycle"
    assert install(user, addon.parent).stdout == f"{addon}\n"
    (addon / "stale.py").touch()
    assert install(user, addon.parent).returncode == 0
    assert {path.name for path in addon.iterdir()} == {"LICENSE", "package.xml", "epicycle", "freecad"}
    assert [*addon.parent.iterdir()] == [addon]


def test_the_installer_leaves_another_folder_of_its_name_alone(user, tmp_path):
    notes = tmp_path / "Epicycle/notes.txt"
    notes.parent.mkdir()
    notes.touch()
    assert "move it away" in install(user, tmp_path).stderr
    assert notes.exists()
    assert "usage" in install(user, "--help").stderr


def test_a_wheel_is_installed_for_the_program_named(user, build, tmp_path):
    # The program with the window, as an AppImage is.
    result = install(
        user, f"--freecad={shutil.which('freecad')}", "--wheel", wheel_of(build), tmp_path / "Mod"
    )
    assert (result.returncode, result.stderr) == (0, "")
    assert module_in(tmp_path / "Mod").read_bytes() == module_in(PACKAGE).read_bytes()


def test_a_package_for_another_python_is_refused_before_anything_is_installed(user, build, tmp_path):
    module_in(build).rename(build / "python/epicycle" / FOREIGN_MODULE)
    modules = tmp_path / "Mod"
    assert "unset EPICYCLE_BUILD" in refusal(user | {"EPICYCLE_BUILD": str(build)}, modules)
    assert re.search(r"does not fit .* has cp31\d", refusal(user, "--wheel", wheel_of(build), modules))
    assert "not a wheel" in refusal(user, "--wheel", ROOT / "README.md", modules)
    assert not [*modules.iterdir()]


@pytest.mark.parametrize(
    ("pattern", "cause"), [("_core.*.so", "cannot be loaded here"), ("bin/epicycle", "cannot be run")]
)
def test_a_package_that_fails_in_freecad_leaves_the_earlier_one(user, build, tmp_path, pattern, cause):
    addon = Path(install(user, tmp_path / "Mod").stdout.strip())
    (addon / "earlier").touch()
    [file] = (build / "python/epicycle").glob(pattern)
    file.write_bytes(b"damaged")
    assert cause in refusal(user | {"EPICYCLE_BUILD": str(build)}, addon.parent)
    assert [*addon.parent.iterdir()] == [addon]
    assert (addon / "earlier").exists()


def test_what_is_not_freecad_is_named(user, tmp_path):
    assert "did not answer as FreeCAD" in refusal(user, "--freecad", "true", tmp_path)
    assert "chmod +x" in refusal(user, "--freecad", ROOT / "README.md", tmp_path)
    assert "usage" in refusal(user, "--freecad")


def test_freecad_says_in_one_sentence_what_does_not_fit(user, tmp_path):
    home = user | {"FREECAD_USER_HOME": str(tmp_path), "FREECAD_USER_DATA": str(tmp_path)}
    package = Path(install(home).stdout.strip(), "epicycle")
    job = "try: import freecad.epicycle_workbench.features\nexcept ImportError as error: print('\\n>', error)"

    def complaint():
        words = ["freecadcmd", "-c", job]
        output = subprocess.check_output(words, env=home, stdin=subprocess.DEVNULL, text=True)
        [sentence] = re.findall(r"^> (.*)", output, re.MULTILINE)
        assert "scripts/install-workbench" in sentence
        return sentence

    with (package / "__init__.py").open("a") as source:
        source.write("__version__ = '0.1.0'\n")
    assert "or later, not the 0.1.0" in complaint()
    module_in(package).rename(package / FOREIGN_MODULE)
    assert "was built for Python 3.9, not for this Python 3.1" in complaint()
    shutil.rmtree(package)
    assert "needs the Python package epicycle;" in complaint()


def test_the_addon_is_pure_python_with_the_project_s_version_and_licence():
    addon = ROOT / "plugin/freecad"
    version = re.search(r"Epicycle VERSION ([\d.]+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))[1]
    assert f"<version>{version}</version>" in (addon / "package.xml").read_text("utf-8")
    assert f'version: "{version}"' in (ROOT / "plugin/package/conda/recipe.yaml").read_text("utf-8")
    assert (addon / "LICENSE").read_bytes() == (ROOT / "LICENSE").read_bytes()
    assert {path.suffix for path in addon.rglob("*")} <= {"", ".py", ".pyc", ".svg", ".xml", ".md"}
