"""Install the last commit in each supported way, outside the checkout, and try it there.

    python -m tools.check_installs [CHECK ...]

Each check builds an environment and the kernels of its own, which takes a few minutes.
"""

from __future__ import annotations

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
FIRST_USE = """
import robot_kinematics as rk
arm = rk.load_arm("ur5e")
q = [0.3, -1.2, 1.5, -1.9, -1.0, 0.2]
assert len(arm.ik_all(arm.fk(q))) == 8
assert rk.plan_linear(arm, q, arm.fk(q) @ rk.pose([0, 0, 0.05]), speed=0.1).duration > 0.5
print("works from", rk.__file__)
"""
# The versions in each distribution's Ubuntu; Humble's own Cython is too old, and Jazzy's
# Matplotlib 3.6 has no wheel for its Python.
DISTRIBUTIONS = {
    "humble": ("python3.10", "numpy==1.21.5 scipy==1.8.0 matplotlib==3.5.1 setuptools==59.6.0"),
    "jazzy": ("python3.12", "numpy==1.26.4 scipy==1.11.4 matplotlib==3.7.3 setuptools==68.1.2"),
}


class Sandbox:
    """A folder that holds a clone and a virtual environment, and sees nothing of ours."""

    def __init__(self, folder: Path, python: str = sys.executable) -> None:
        self.folder, self.source = folder, folder / "src" / "robot_kinematics"
        hidden = ("PYTHONPATH", "AMENT_PREFIX_PATH", "_ROS_WHEELS_BOOTSTRAP_COMPLETE")
        self.environment = {key: value for key, value in os.environ.items() if key not in hidden}
        self.run("git", "clone", "--quiet", CHECKOUT, self.source)
        self.run(python, "-m", "venv", "env")
        self.environment["PATH"] = f"{folder / 'env' / 'bin'}{os.pathsep}{os.environ['PATH']}"
        self.python = folder / "env" / "bin" / "python"

    def run(self, *command: str | Path, cwd: Path | None = None) -> None:
        subprocess.run(command, cwd=cwd or self.folder, env=self.environment, check=True)

    def install(self, *requirements: str | Path) -> None:
        options = ("--quiet", "--disable-pip-version-check")
        self.run(self.python, "-m", "pip", "install", *options, *requirements)

    def try_it(self, *prefix: str) -> None:
        self.run(*prefix, self.python, "-c", FIRST_USE)
        self.run(*prefix, "robot-kinematics", "fk", "scara", "0", "0", "0", "0")


def from_archive(kind: str, folder: Path) -> None:
    sandbox = Sandbox(folder)
    sandbox.install("build")
    sandbox.run(sandbox.python, "-m", "build", f"--{kind}", "--outdir", "dist", sandbox.source)
    shutil.rmtree(sandbox.source)
    sandbox.install(*(folder / "dist").iterdir())
    sandbox.try_it()


def from_git(folder: Path) -> None:
    sandbox = Sandbox(folder)
    sandbox.install(f"git+{sandbox.source.as_uri()}")
    sandbox.try_it()


def with_colcon(options: list[str], folder: Path) -> None:
    sandbox = Sandbox(folder)
    sandbox.install(
        *("-r", sandbox.source / "tools" / "requirements-ros.txt", "setuptools<80", "wheel"),
        *("colcon-common-extensions", "Cython", "pytest", "hypothesis", "transforms3d"),
        *("numpy", "scipy", "PyYAML", "xacro", "matplotlib", "tqdm"),
    )
    sandbox.run(sandbox.python, "-m", "tools.generate_interfaces", cwd=sandbox.source)
    sandbox.run("colcon", "build", "--base-paths", "src", *options)
    sandbox.try_it("bash", "-c", '. install/setup.bash && exec "$@"', "sourced")
    handlers = ("--event-handlers", "console_direct+")
    sandbox.run(
        CHECKOUT / "tools" / "on-loopback", "colcon", "test", "--base-paths", "src", *handlers
    )
    sandbox.run("colcon", "test-result", "--test-result-base", "build")


def on_distribution(name: str, folder: Path) -> None:
    python, versions = DISTRIBUTIONS[name]
    sandbox = Sandbox(folder, python)
    tools = ("Cython==3.0.8", "wheel", "pytest", "hypothesis", "transforms3d")
    sandbox.install(*versions.split(), *tools)
    sandbox.install("--no-build-isolation", *versions.split(), sandbox.source)
    sandbox.try_it()
    (sandbox.source.parent / "shared").symlink_to(CHECKOUT.parent / "shared")
    sandbox.run(sandbox.python, "-m", "pytest", "--quiet", cwd=sandbox.source)


CHECKS: dict[str, Callable[[Path], None]] = {
    "wheel": partial(from_archive, "wheel"),
    "sdist": partial(from_archive, "sdist"),
    "git": from_git,
    "colcon": partial(with_colcon, []),
    "colcon-symlink": partial(with_colcon, ["--symlink-install"]),
    **{name: partial(on_distribution, name) for name in DISTRIBUTIONS},
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("checks", nargs="*", metavar="CHECK", help=", ".join(CHECKS))
    names = parser.parse_args().checks or list(CHECKS)
    if unknown := set(names) - set(CHECKS):
        parser.error(f"no check named {', '.join(unknown)}")
    failures = 0
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            try:
                CHECKS[name](Path(folder))
            except (subprocess.CalledProcessError, OSError) as error:
                failures += 1
                print(f"{name}: FAILED: {error}", flush=True)
            else:
                print(f"{name}: passed", flush=True)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
