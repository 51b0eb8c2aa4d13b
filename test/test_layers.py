import re
import subprocess
import sys

import pytest

from support.robots import ROOT

PACKAGE = ROOT / "robot_kinematics"
LAYERS = [
    *("_typing", "_resources", "errors", "_checks", "spatial", "description", "kinematics"),
    *("tasks", "ik", "dynamics", "arm", "control", "motion", "analysis", "ros", "cli"),
    *("__init__", "__main__"),
]
SOURCES = sorted(path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".pyx", ".pxd"))
ROS_MODULES = re.compile(r"rclpy|rcl_\w+|\w+_(msgs|srvs)|builtin_interfaces|tf2_\w+|launch\w*")


def imports(path):
    """(top package, the name below it) for every import, those inside functions too."""
    pattern = r"^\s*(?:from (\w+)(?:\.(\w+))?[\w.]* c?import|c?import (\w+)(?:\.(\w+))?)"
    found = re.findall(pattern, path.read_text(encoding="utf-8"), re.MULTILINE)
    return [(a or c, b or d) for a, b, c, d in found]


def layer(path):
    return path.relative_to(PACKAGE).parts[0].split(".")[0]


def test_a_folder_imports_only_from_those_above_it():
    upward = [
        f"{path.relative_to(PACKAGE)} imports {name or 'the whole package'}"
        for path in SOURCES
        for top, name in imports(path)
        if top == "robot_kinematics"
        and LAYERS.index(name or "analysis") > LAYERS.index(layer(path))
    ]
    assert upward == []


def test_only_the_nodes_import_ros():
    importers = {
        layer(path) for path in SOURCES for top, _ in imports(path) if ROS_MODULES.fullmatch(top)
    }
    assert importers == {"ros"}


@pytest.mark.parametrize("name", ["ur5e", "panda"])
def test_kinematics_load_no_heavy_module(name, tmp_path):
    program = (
        f"import sys, robot_kinematics as rk; arm = rk.load_arm({name!r});"
        "pose = arm.fk(arm.upper - 1); arm.ik(pose); arm.ik_all(pose);"
        "print(sorted({'scipy', 'matplotlib', 'xacro', 'rclpy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path).strip() == b"[]"
