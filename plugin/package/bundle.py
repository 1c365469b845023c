"""Makes a wheel self-contained: adds the libraries that its command loads, and the licences of all it holds.

`auditwheel repair` would leave libX11, expat, zlib and libstdc++ to the system, and a bare system has no
libX11, nor an old one a libstdc++ that will do. So they are added here. Nor can auditwheel check the result:
it takes the symbol versions of a bundled libstdc++ for demands on the system's.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

TAG = "manylinux_2_28_x86_64"
# What that tag promises. The module shares the system's libgcc_s, since a process can have only one unwinder.
NEWEST_VERSIONS = {"GLIBC": (2, 28), "GCC": (7, 0, 0)}
UNWINDER = "libgcc_s.so.1"
MOST_BYTES = 40_000_000
GLIBC = re.compile(r"(libc|libm|libdl|librt|libpthread|ld-linux-x86-64)\.so\.\d")
# Compiled into the module or the command, from headers or from a static library.
COMPILED_IN = ("eigen", "nlohmann_json", "tomlplusplus", "cli11", "pybind11", "gcc_impl_linux-64")
BUILT_FROM_SOURCE = {"fmtlib": "MIT", "highway": "Apache-2.0", "muparser": "BSD-2-Clause", "pugixml": "MIT"}
# A package without licence texts, and the one of the same source that has them.
LICENSED_WITH = {"libfreetype6": "freetype"}
SOURCE_NOTICE = """\
The shared libraries are in epicycle/lib. They are conda-forge's builds, stripped and renamed, and each may
be replaced by another build of the same name. Each package's recipe at conda-forge names its source.
This software uses Open CASCADE Technology, and through it FreeImage and FreeType.
"""

Package = dict[str, Any]


def output_of(*words: str | Path) -> str:
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout


def libraries_of(program: Path) -> dict[str, Path]:
    """All that it loads but glibc, by the name under which it is asked for."""
    found = re.findall(r"^\s*(\S+) => (.+?)(?: \(0x\w+\))?$", output_of("ldd", program), re.MULTILINE)
    return {name: Path(path).resolve(strict=True) for name, path in found if not GLIBC.fullmatch(name)}


def own_name(name: str) -> str:
    """No library of the system's, or on LD_LIBRARY_PATH, can then stand in for ours."""
    return name.replace(".so", "-epicycle.so", 1)


def relink(file: Path, names: Iterable[str], search_path: str) -> None:
    renamings = [word for name in names for word in ("--replace-needed", name, own_name(name))]
    output_of("patchelf", *renamings, file)
    output_of("patchelf", "--force-rpath", "--set-rpath", search_path, file)


def add_libraries(package: Path) -> list[Path]:
    """Gives the originals."""
    command = package / "bin/epicycle"
    libraries = libraries_of(command)
    (package / "lib").mkdir()
    for name, original in libraries.items():
        copy = package / "lib" / own_name(name)
        output_of(os.environ["STRIP"], "--strip-unneeded", "-o", copy, original)
        output_of("patchelf", "--set-soname", copy.name, copy)
        relink(copy, libraries, "$ORIGIN")
    relink(command, libraries, "$ORIGIN/../lib")
    [module] = package.glob("_core.*.so")
    output_of("patchelf", "--remove-rpath", module)
    return list(libraries.values())


def packages_in(environments: list[Path]) -> dict[str, Package]:
    """By name, each with the full paths of its files. The first environment prevails."""
    packages = {}
    for environment in reversed(environments):
        for record in (environment / "conda-meta").glob("*.json"):
            package = json.loads(record.read_text(encoding="utf-8"))
            package["files"] = {environment.resolve() / name for name in package["files"]}
            packages[package["name"]] = package
    return packages


def owner_of(library: Path, packages: dict[str, Package]) -> str:
    for name, package in packages.items():
        if library in package["files"]:
            return name
    sys.exit(f"the command loads {library}, which is of no package of the environment")


def licence_files(name: str, packages: dict[str, Package]) -> list[Path]:
    def shipped(holder: str, pattern: str = "*") -> list[Path]:
        folder = Path(packages[holder]["extracted_package_dir"], "info/licenses")
        return sorted(path for path in folder.rglob(pattern) if path.is_file())

    if "GCC-exception" in packages[name]["license"]:
        # GCC's packages hold only the exception, and the linker's has the GPL itself.
        exception = [path for path in packages[name]["files"] if path.name.startswith("RUNTIME.LIBRARY")]
        return exception and exception + shipped("ld_impl_linux-64", "COPYING3")
    return shipped(LICENSED_WITH.get(name, name))


def add_licences(folder: Path, libraries: list[Path], environments: list[Path], sources: Path) -> None:
    packages = packages_in(environments)
    index = ["This wheel holds these works of others. Their licences are in the folders of their names.", ""]
    texts = {}
    for name in sorted({*COMPILED_IN, *(owner_of(library, packages) for library in libraries)}):
        package = packages[name]
        texts[name] = licence_files(name, packages)
        index.append(
            f"{name} {package['version']} (conda-forge build {package['build']}): {package['license']}"
        )
    for name, licence in BUILT_FROM_SOURCE.items():
        texts[name] = sorted((sources / name).glob("LICENSE*"))
        index.append(f"{name} (built from source): {licence}")
    for name, files in texts.items():
        if not files:
            sys.exit(f"no licence text was found for {name}; after conda clean, delete {environments[0]}")
        (folder / name).mkdir(parents=True)
        for file in files:
            shutil.copyfile(file, folder / name / file.name)
    (folder / "README.txt").write_text("\n".join([*index, "", SOURCE_NOTICE]), encoding="utf-8")


def require_self_contained(package: Path) -> None:
    """No binary may ask the system for a library or a symbol version that the tag does not promise."""
    libraries = list((package / "lib").iterdir())
    bundled = {library.name for library in libraries}
    for binary in (*libraries, package / "bin/epicycle", *package.glob("_core.*.so")):
        headers = output_of(os.environ["OBJDUMP"], "--private-headers", binary)
        for name in set(re.findall(r"^ +NEEDED +(\S+)", headers, re.MULTILINE)) - bundled:
            if name != UNWINDER and not GLIBC.fullmatch(name):
                sys.exit(f"{binary.name} needs the system's {name}")
        for name, lines in re.findall(r"required from (\S+):\n((?: +0x.*\n)+)", headers):
            for version in re.findall(r"(\S+)\n", "" if name in bundled else lines):
                family, _, number = version.partition("_")
                numbered = family in NEWEST_VERSIONS and re.fullmatch(r"[\d.]+", number)
                if not numbered or tuple(map(int, number.split("."))) > NEWEST_VERSIONS[family]:
                    sys.exit(f"{binary.name} needs {version} of {name}, which {TAG} does not promise")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("destination", type=Path, help="the folder for the finished wheel")
    parser.add_argument("--environment", type=Path, action="append", required=True, help="one that built it")
    parser.add_argument("--sources", type=Path, required=True, help="of the static libraries")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.destination) as name:
        scratch = Path(name)
        output_of("wheel", "unpack", "--dest", scratch / "tree", arguments.wheel)
        [tree] = (scratch / "tree").iterdir()
        [metadata] = tree.glob("*.dist-info")
        libraries = add_libraries(tree / "epicycle")
        require_self_contained(tree / "epicycle")
        add_licences(metadata / "licenses/bundled", libraries, arguments.environment, arguments.sources)
        output_of("wheel", "pack", "--dest-dir", scratch, tree)
        output_of("wheel", "tags", "--remove", "--platform-tag", TAG, *scratch.glob("*.whl"))
        [wheel] = scratch.glob("*.whl")
        if (size := wheel.stat().st_size) > MOST_BYTES:
            sys.exit(f"{wheel.name} has {size:,} bytes, past the limit of {MOST_BYTES:,}")
        print(wheel.replace(arguments.destination / wheel.name))


if __name__ == "__main__":
    main()
