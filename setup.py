import multiprocessing
import os
from pathlib import Path

from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

PACKAGE = "robot_kinematics"
NODES = [
    path.stem
    for path in sorted(Path(PACKAGE, "ros").glob("*_node.py"))
    if b"def main(" in path.read_bytes()
]
# Set by `make test-asan`.
CHECKED = bool(os.environ.get("ROBOT_KINEMATICS_CHECKED"))
SANITIZE = ["-O1", "-g1", "-fsanitize=address,bounds", "-fno-sanitize-recover=bounds"]
# No -ffast-math and no -march=native: NaN checks must work, and a build must run elsewhere.
OPTIMIZE = ["-O3", "-g0", "-fno-math-errno"]
# GCC cannot see that a scratch array is read only as far as it was filled.
QUIET = ["-Wno-maybe-uninitialized"]


class BuildKernels(build_ext):
    """Runs Cython only when there is something to build, and on every core."""

    def run(self):
        self.parallel = self.parallel or os.cpu_count()
        if getattr(self, "editable_mode", False):
            # In place of pip's temporary folder, so that only changed kernels are rebuilt.
            self.build_lib = "build/editable"
        super().run()

    def build_extensions(self):
        import Cython
        import numpy
        from Cython.Build import cythonize

        if Cython.__version__.startswith("0."):
            raise SystemExit(f"Cython {Cython.__version__} is too old: pip install 'Cython>=3.0.8'")
        forks = multiprocessing.get_start_method() == "fork"
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            nthreads=self.parallel if forks else 0,
            quiet=True,
            compiler_directives={
                "language_level": 3,
                # Free where the kernels use pointers; it guards the lists that callers pass.
                "boundscheck": True,
                "wraparound": False,
                "cdivision": True,
            },
        )
        sources = {extension.name: extension.sources for extension in translated}
        for extension in self.extensions:
            extension.sources = sources[extension.name]
            extension.include_dirs.append(numpy.get_include())
        super().build_extensions()


class BuildWithData(build_py):
    """Puts the bundled arms and parameter files in the package, where no ROS is needed."""

    def run(self):
        super().run()
        for path in [*files_in("urdf"), *files_in("config")]:
            copy = Path(self.build_lib, PACKAGE, path)
            self.mkpath(str(copy.parent))
            self.copy_file(str(path), str(copy))


def kernel(source):
    return Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        include_dirs=["."],
        define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
        extra_compile_args=QUIET + (SANITIZE if CHECKED else OPTIMIZE),
        extra_link_args=SANITIZE if CHECKED else [],
        libraries=["m"],
    )


def files_in(folder):
    return [path for path in sorted(Path(folder).rglob("*.*")) if path.suffix != ".pyc"]


def shared(folder):
    return [(f"share/{PACKAGE}/{path.parent}", [str(path)]) for path in files_in(folder)]


setup(
    name=PACKAGE,
    version="0.1.0",
    description="Kinematics, safe motion and ROS 2 nodes for any arm, straight from its URDF",
    license="Apache-2.0",
    python_requires=">=3.10",
    packages=find_packages(include=[PACKAGE, f"{PACKAGE}.*"]),
    package_data={"": ["*.pyi", "py.typed"]},
    ext_modules=[kernel(source) for source in sorted(Path(PACKAGE).rglob("*.pyx"))],
    cmdclass={"build_ext": BuildKernels, "build_py": BuildWithData},
    data_files=[
        ("share/ament_index/resource_index/packages", [f"resource/{PACKAGE}"]),
        (f"share/{PACKAGE}", ["package.xml"]),
        (f"share/{PACKAGE}/hook", ["resource/command_path.dsv"]),
        *shared("launch"),
        *shared("config"),
        *shared("urdf"),
    ],
    install_requires=["numpy>=1.21", "scipy>=1.8", "PyYAML", "xacro", "matplotlib", "tqdm"],
    extras_require={
        "test": ["pytest", "pytest-xdist", "hypothesis", "pin", "ruckig", "toppra", "transforms3d"],
        "lint": ["ruff", "cython-lint", "mypy", "types-PyYAML", "types-tqdm"],
        "bench": [
            *("pin", "eaik", "ik-geo", "ssik[urdf]", "pytracik", "roboticstoolbox-python"),
            *("pin-pink", "daqp", "ruckig", "toppra"),
        ],
    },
    entry_points={
        "console_scripts": [
            f"robot-kinematics = {PACKAGE}.cli:main",
            *(f"{node} = {PACKAGE}.ros.{node}:main" for node in NODES),
        ]
    },
    zip_safe=False,
)
