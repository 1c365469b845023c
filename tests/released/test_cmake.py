"""Holds release 0.1.0 as a program uses it. Never edit this file: a failure means that the program broke."""

import subprocess

HEADERS = """
basis build curve cyclic_surface fit formula limits model nurbs occt p_spline rational_curve report shapes
table trig_curve types wires write
"""
OPTIONS = "OCCT COMMAND DRAW PYTHON INSTALL TESTS WERROR"


def configure(folder, lines, targets, *settings):
    """Linking to a target that does not exist fails the configuration, so nothing needs compiling."""
    (folder / "user.cpp").write_text("int main() {}\n", encoding="utf-8")
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.22)\nproject(User LANGUAGES CXX)\n{lines}\n"
        f"add_executable(user user.cpp)\ntarget_link_libraries(user PRIVATE {targets})\n",
        encoding="utf-8",
    )
    subprocess.run(["cmake", "-S", folder, "-B", folder / "build", *settings], check=True)


def test_the_installed_package(build, tmp_path):
    prefix = tmp_path / "prefix"
    subprocess.run(["cmake", "--install", build, "--prefix", prefix], check=True)
    for path in [
        *(f"include/epicycle/{name}.hpp" for name in HEADERS.split()),
        "bin/epicycle",
        "bin/epicycle-draw",
        "share/doc/epicycle/data/torus.json",
    ]:
        assert (prefix / path).is_file()
    configure(
        tmp_path,
        "find_package(Epicycle 0.1 REQUIRED COMPONENTS core occt)\n"
        'if(NOT Epicycle_occt_FOUND)\nmessage(FATAL_ERROR "Epicycle_occt_FOUND is not set")\nendif()',
        "Epicycle::core Epicycle::occt",
        f"-DCMAKE_PREFIX_PATH={prefix}",
    )


def test_a_subproject(root, tmp_path):
    configure(tmp_path, f'add_subdirectory("{root.as_posix()}" epicycle)', "Epicycle::core Epicycle::occt")
    cache = (tmp_path / "build" / "CMakeCache.txt").read_text(encoding="utf-8")
    for option in OPTIONS.split():
        assert f"\nEPICYCLE_{option}:BOOL=" in cache


def test_the_core_without_open_cascade(root, tmp_path):
    settings = ["-DEPICYCLE_OCCT=OFF", "-DCMAKE_DISABLE_FIND_PACKAGE_OpenCASCADE=ON"]
    configure(tmp_path, f'add_subdirectory("{root.as_posix()}" epicycle)', "Epicycle::core", *settings)
