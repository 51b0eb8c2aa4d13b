"""A robot with all that MoveIt's requests can name: a rail, two arms, a gripper and an SRDF."""

import re

from robot_kinematics.description import load_robot

_LIMIT = '<limit lower="{}" upper="{}" velocity="1" effort="10"/>'

SRDF = """<robot name="cell">
  <group name="left"><chain base_link="left_base_link" tip_link="left_tool0"/></group>
  <group name="right"><chain base_link="right_panda_link0" tip_link="right_panda_link8"/></group>
  <group name="railed"><chain base_link="floor" tip_link="left_tool0"/></group>
  <group name="both"><group name="left"/><group name="right"/></group>
  <group_state name="parked" group="left">{}</group_state>
</robot>""".format(
    "".join(
        f'<joint name="left_{name}" value="{value}"/>'
        for name, value in load_robot("ur5e").initial_positions.items()
    )
)


def _prefixed(name, prefix):
    body = re.search(r"<robot[^>]*>(.*)</robot>", load_robot(name).urdf, re.DOTALL)[1]
    body = re.sub(r"<ros2_control.*</ros2_control>", "", body, flags=re.DOTALL)
    return re.sub(r'\b(name|link)="', rf'\1="{prefix}', body)


def _joint(name, kind, parent, child, xyz, extra=""):
    return (
        f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>'
        f'<origin xyz="{xyz}" rpy="0 0 0.3"/><axis xyz="0 1 0"/>{extra}</joint>'
    )


def _urdf():
    left, right = (f"{p}{load_robot(n).root}" for p, n in (("left_", "ur5e"), ("right_", "panda")))
    mimic = '<mimic joint="grip" multiplier="-1" offset="0.01"/>' + _LIMIT.format(-1, 1)
    parts = [f'<link name="{name}"/>' for name in ("floor", "carriage", "tcp", "finger", "thumb")]
    parts += [
        _prefixed("ur5e", "left_"),
        _prefixed("panda", "right_"),
        _joint("rail", "prismatic", "floor", "carriage", "0 1 0.1", _LIMIT.format(-1, 1)),
        _joint("left_mount", "fixed", "carriage", left, "0.1 0 0.2"),
        _joint("right_mount", "fixed", "floor", right, "0 -1 0"),
        _joint("tcp_mount", "fixed", "left_tool0", "tcp", "0 0.02 0.12"),
        _joint("grip", "prismatic", "left_tool0", "finger", "0 0 0.1", _LIMIT.format(0.02, 0.04)),
        _joint("grip_twin", "prismatic", "left_tool0", "thumb", "0 0 0.1", mimic),
    ]
    return f'<robot name="cell">{"".join(parts)}</robot>'


URDF = _urdf()
PARAMETERS = {"robot_description": URDF, "robot_description_semantic": SRDF, "group": "left"}
