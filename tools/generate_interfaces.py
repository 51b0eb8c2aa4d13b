"""Build the interface packages of interfaces.yaml into a virtual environment of ROS 2 wheels.

    python -m pip install -r tools/requirements-ros.txt
    python -m tools.generate_interfaces

An ordinary ROS 2 installation has the real packages and needs none of this. A second run with an
unchanged table does nothing.
"""

import argparse
import hashlib
import multiprocessing
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import yaml

TOOLS = Path(__file__).parent
WHEELS = Path(sys.prefix)
RUNTIME_LIBRARIES = [
    "fastcdr",
    "rcutils",
    "rosidl_runtime_c",
    "rosidl_typesupport_c",
    "rosidl_typesupport_fastrtps_c",
    "rosidl_typesupport_fastrtps_cpp",
    "rosidl_typesupport_introspection_c",
]
# The packages whose types those in the table contain, or that every service and action uses.
WHEEL_PACKAGES = [
    "action_msgs",
    "builtin_interfaces",
    "geometry_msgs",
    "sensor_msgs",
    "service_msgs",
    "shape_msgs",
    "std_msgs",
    "trajectory_msgs",
    "unique_identifier_msgs",
]


def generate(table: dict[str, dict[str, str]], prefix: Path) -> None:
    """Generate, compile and install every package of `table` under `prefix`."""
    from tools.interface_sources import GENERATORS, describe, write_sources

    with tempfile.TemporaryDirectory() as folder:
        build = Path(folder)
        for package, layouts in table.items():
            describe(package, layouts, build)
        # Forked workers inherit the parsed files.
        with ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool:
            sources = {
                (package, generator): pool.submit(
                    write_sources, generator, package, list(table[package]), build
                )
                for package in reversed(table)
                for generator in GENERATORS
            }
        includes = [build / generator for generator in GENERATORS]
        with ThreadPoolExecutor(os.cpu_count()) as threads:
            objects = {
                job: threads.submit(_compile, files.result(), build / "_".join(job), includes)
                for job, files in sources.items()
            }
        installed: list[Path] = []
        for package in table:
            parts = [objects[package, generator].result() for generator in GENERATORS]
            installed.append(_install(package, [*parts, *installed], build, prefix))


def _compile(sources: list[Path], stem: Path, includes: list[Path]) -> Path:
    """Compile the sources as one unit, so that the headers they share are read once."""
    unit = stem.with_suffix(sources[0].suffix)
    lines = []
    for index, source in enumerate(sources):
        # Type descriptions reuse the names of their file-scope strings.
        private = re.findall(r"^static char (\w+)\[\]", source.read_text(), re.MULTILINE)
        lines += [f"#define {name} {name}_{index}" for name in private]
        lines += [f'#include "{source}"', *(f"#undef {name}" for name in private)]
    unit.write_text("\n".join(lines))
    headers = [*includes, WHEELS / "include"]
    headers += [
        folder for folder in (WHEELS / "include").iterdir() if (folder / folder.name).is_dir()
    ]
    headers += [Path(np.get_include()), Path(sysconfig.get_path("include"))]
    compiler = _cxx() if unit.suffix == ".cpp" else [os.environ.get("CC", "cc")]
    flags = ["-c", "-fPIC", "-O0", "-w", "-DNDEBUG", *(f"-I{folder}" for folder in headers)]
    subprocess.run([*compiler, *flags, unit, "-o", stem.with_suffix(".o")], check=True)
    return stem.with_suffix(".o")


def _install(package: str, inputs: list[Path], build: Path, prefix: Path) -> Path:
    """Link one library and give it each of the names under which ROS loads a part of it."""
    from tools.interface_sources import GENERATORS, TYPE_SUPPORTS

    library = prefix / "lib" / f"lib{package}__bindings.so"
    library.parent.mkdir(parents=True, exist_ok=True)
    needed = RUNTIME_LIBRARIES + [f"{p}__{part}" for p in WHEEL_PACKAGES for part in GENERATORS]
    flags = ["-shared", f"-Wl,-soname,{library.name}", "-Wl,--as-needed", f"-L{WHEELS / 'lib'}"]
    libraries = [f"-l{name}" for name in needed]
    subprocess.run([*_cxx(), *flags, *inputs, *libraries, "-o", library], check=True)

    module = Path(sysconfig.get_path("platlib", vars={"platbase": str(prefix)}), package)
    shutil.rmtree(module, ignore_errors=True)
    python_sources = build / "rosidl_generator_py" / package
    shutil.copytree(python_sources, module, ignore=shutil.ignore_patterns("*.c", "*.json"))
    (module / "__init__.py").touch()
    aliases = [library.with_name(f"lib{package}__{name}.so") for name in TYPE_SUPPORTS]
    for alias in [*aliases, module / f"{package}_s__rosidl_typesupport_c.so"]:
        alias.unlink(missing_ok=True)
        alias.symlink_to(os.path.relpath(library, alias.parent))
    return library


def _cxx() -> list[str]:
    return [os.environ.get("CXX", "c++"), "-std=c++17"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--table", type=Path, default=TOOLS / "interfaces.yaml")
    parser.add_argument("--prefix", type=Path, default=WHEELS, help="default: this environment")
    options = parser.parse_args()
    if not (WHEELS / "share" / "rosidl_generator_py").is_dir():
        sys.exit(f"{WHEELS} has no ROS 2 wheels: install {TOOLS / 'requirements-ros.txt'} first")

    inputs = [options.table, Path(__file__), TOOLS / "interface_sources.py"]
    inputs.append(TOOLS / "requirements-ros.txt")
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    stamp = options.prefix / "generated_interfaces.sha256"
    if stamp.is_file() and stamp.read_text() == digest:
        return
    table = yaml.safe_load(options.table.read_text())
    print(f"Generating {', '.join(table)}", flush=True)
    generate(table, options.prefix.resolve())
    stamp.write_text(digest)


if __name__ == "__main__":
    main()
