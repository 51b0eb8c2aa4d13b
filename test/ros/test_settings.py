import math
from dataclasses import dataclass

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.settings import declarations, setting, updated
from support.robots import bundled_arm

XACRO = """<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="reach" default="1"/><link name="a"/><link name="b"/>
  <joint name="j" type="continuous"><parent link="a"/><child link="b"/>
    <origin xyz="${2 * $(arg reach)} 0 0"/></joint></robot>"""


@dataclass(frozen=True)
class Example:
    rate: float = setting(10.0, "How often.", unit="Hz", low=1, high=100, live=True)
    count: int = setting(1, "How many.", low=0)
    mode: str = setting("a", "Which.", choices=("a", "b"))
    gains: tuple[float, ...] = setting((), "Each joint's.", high=5)
    names: tuple[str, ...] = setting(("x",), "Joints.")


def test_a_declaration_holds_what_a_manual_needs():
    rate, _, mode, gains, _ = declarations(Example).values()
    assert (rate.type_name, rate.unit, rate.allowed, rate.live) == (
        "double",
        "Hz",
        "1 to 100",
        True,
    )
    assert (mode.allowed, gains.type_name) == ("one of a, b", "double array")


def test_values_are_taken_as_people_type_them():
    settings = updated(Example(), {"rate": 50, "gains": [1, 2], "names": [""]})
    assert settings == Example(rate=50.0, gains=(1.0, 2.0), names=())
    assert isinstance(settings.rate, float)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("rate", value) for value in (0.5, 101, math.nan, "5", True, None, [5.0])),
        *(("gains", value) for value in ([6.0], [-math.inf], 1.0, "12", ["a"])),
        ("count", 1.5),
        ("mode", "c"),
        ("speed", 1.0),
    ],
)
def test_a_bad_value_is_refused_by_name(name, value):
    with pytest.raises(rk.InputError, match=name):
        updated(Example(), {name: value})


def test_the_parameter_comes_before_the_file_and_the_file_before_the_topic():
    ur5e, scara = bundled_arm("ur5e").robot.urdf, bundled_arm("scara").robot.urdf
    assert RobotSettings().load() is None
    assert RobotSettings().load(scara).dof == 4
    assert RobotSettings(description="panda").load(scara).dof == 7
    assert RobotSettings(description="panda", robot_description=ur5e).load(scara).dof == 6


def test_only_a_file_is_run_through_xacro(tmp_path):
    file = tmp_path / "arm.xacro"
    file.write_text(XACRO)
    arm = RobotSettings(description=str(file), xacro_args=("reach:=2",)).load()
    assert arm.fk([0])[0, 3] == 4
    with pytest.raises(rk.DescriptionError, match="xacro"):
        RobotSettings().load(XACRO)
    with pytest.raises(rk.DescriptionError, match="xacro"):
        RobotSettings(robot_description=XACRO).load()
    with pytest.raises(rk.DescriptionError):
        RobotSettings().load(str(file))
    for name in ("description", "srdf"):
        with pytest.raises(rk.InputError, match="names a file"):
            RobotSettings(**{name: f"\n{XACRO}"}).load()


@pytest.mark.parametrize("turn", [(0.0, 0.0, math.pi / 2), (0.0, 0.0, 0.7071, 0.7071)])
def test_the_tool_takes_angles_or_a_quaternion(turn):
    arm = RobotSettings(description="ur5e", tool=(0.0, 0.0, 0.1, *turn)).load()
    expected = bundled_arm("ur5e").fk(np.ones(6)) @ rk.pose([0, 0, 0.1], rpy=[0, 0, math.pi / 2])
    assert arm.fk(np.ones(6)) == pytest.approx(expected)
