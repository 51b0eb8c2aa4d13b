import numpy as np
import pytest
import yaml

import robot_kinematics as rk
from robot_kinematics._resources import data_folder
from robot_kinematics.ros.servoing.settings import ServoNodeSettings
from robot_kinematics.ros.settings import declarations, updated
from support.robots import bundled_arm

SRDF = """<robot name="scara">
  <group name="arm"><chain base_link="base_link" tip_link="tool0"/></group>
  <group_state name="parked" group="arm">
    <joint name="joint_1" value="0.4"/><joint name="joint_2" value="1"/>
    <joint name="joint_3" value="0"/><joint name="joint_4" value="0"/>
  </group_state>
</robot>"""


@pytest.mark.parametrize("name", ["task", "objective"])
def test_every_choice_makes_a_servo_that_moves(name):
    arm, q = bundled_arm("panda"), [0, 0.4, 0, -1.9, 0, 2.2, 0.6]
    for choice in declarations(ServoNodeSettings)[name].choices:
        settings = updated(ServoNodeSettings(), {name: choice})
        assert rk.Servo(arm, **settings.for_servo(arm)).follow_twist([1, 1, 1, 0, 0, 0], q).qd.any()


def test_a_rest_posture_is_named_from_the_srdf():
    arm = rk.load_arm("scara", srdf=SRDF)
    objective = ServoNodeSettings(rest_posture="parked").for_servo(arm)["objective"]
    assert not objective.velocity([0.4, 1, 0, 0]).any()
    assert objective.velocity(np.zeros(4))[0] > 0
    with pytest.raises(rk.KinematicsError, match="folded"):
        ServoNodeSettings(rest_posture="folded").for_servo(arm)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"task_axis": [0, 0, 0]}, "task_axis"),
        ({"keep_out_planes": [0, 0, 0, 0, 0]}, "6 numbers"),
        ({"keep_out_planes": [0, 0, 0, 0, 0, 0]}, "normal is zero"),
        ({"keep_out_spheres": [0, 0, 0, -1]}, "radius"),
        ({"rate": 10, "timeout": 0.1}, "two periods"),
    ],
)
def test_values_that_do_not_fit_together_are_refused(changes, cause):
    with pytest.raises(rk.InputError, match=cause):
        updated(ServoNodeSettings(), changes)


def test_the_launch_files_parameters_are_valid_and_cautious():
    values = yaml.safe_load((data_folder("config") / "servo.yaml").read_text())
    assert updated(ServoNodeSettings(), values["/**"]["ros__parameters"]).max_linear_speed <= 0.25
