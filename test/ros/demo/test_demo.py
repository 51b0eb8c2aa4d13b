import os
import subprocess
import sys

import pytest

pytest.importorskip("rclpy")
pytest.importorskip("control_msgs")
pytest.importorskip("moveit_msgs")
pytest.importorskip("tf2_msgs")

from matplotlib.image import imread

import robot_kinematics as rk


def demo(*arguments):
    """In a session of its own, so that anything it leaves behind can be found."""
    package_parent = os.path.dirname(os.path.dirname(rk.__file__))
    process = subprocess.Popen(
        [sys.executable, "-m", "robot_kinematics.ros.demo", *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        cwd=package_parent,
        start_new_session=True,
    )
    try:
        output = process.communicate(timeout=300)[0]
    finally:
        process.kill()
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
    return process.returncode, output


def test_the_demo_reaches_everything_and_draws_it(tmp_path):
    status, output = demo("--robot", "scara", "--output", tmp_path / "new folder")
    assert status == 0, output
    assert "6 of 6 reached" in output
    assert imread(tmp_path / "new folder" / "demo.png").std() > 0.05


def test_a_missing_robot_is_one_line_and_a_failure(tmp_path):
    status, output = demo("--robot", tmp_path / "absent.urdf", "--output", tmp_path)
    assert status == 1
    assert output.startswith("error:")
    assert "absent.urdf" in output
