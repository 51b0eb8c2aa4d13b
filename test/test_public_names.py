"""What is public is promised for good: the manual names all of it, and imports nothing else."""

import importlib
import re
import subprocess
import sys

import pytest

import robot_kinematics as rk
from support.robots import ROOT

FOLDERS = ["spatial", "description", "kinematics", "tasks", "ik", "dynamics", "control", "motion"]
FOLDERS += ["control.servo", "analysis", "analysis.plots"]
PACKAGES = ["robot_kinematics", *(f"robot_kinematics.{folder}" for folder in FOLDERS)]
PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *(ROOT / "examples").glob("*.py")]
MANUAL = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


@pytest.mark.parametrize("package", PACKAGES)
def test_every_public_name_exists_and_is_in_the_manual(package):
    module = importlib.import_module(package)
    assert [name for name in module.__all__ if not hasattr(module, name)] == []
    words = set(re.findall(r"\w+", MANUAL))
    assert [name for name in module.__all__ if name not in words] == []


def test_the_manual_imports_only_public_names():
    public = {*PACKAGES}
    for package in PACKAGES:
        public |= {f"{package}.{name}" for name in importlib.import_module(package).__all__}
    imports = re.findall(r"^from (robot_kinematics\S*) import (.*)", MANUAL, re.MULTILINE)
    used = {f"{package}.{name}" for package, names in imports for name in names.split(", ")}
    used |= {f"robot_kinematics.{name}" for name in re.findall(r"\brk\.(\w+)", MANUAL)}
    assert len(used) > 20
    assert used - public == set()


def test_names_that_load_late_behave_like_the_rest():
    program = (
        "import robot_kinematics as rk; assert {*rk.__all__, 'analysis'} <= {*dir(rk)};"
        "from robot_kinematics import *; print(Servo.__name__, rk.analysis.redundancy.__name__)"
    )
    assert subprocess.check_output([sys.executable, "-c", program]) == b"Servo redundancy\n"
    with pytest.raises(AttributeError, match="plan_nothing"):
        rk.plan_nothing  # noqa: B018
