"""Damage sound descriptions at random: each must give a sound arm or a KinematicsError.

python -m tools.fuzz_descriptions [--cases N] [--seconds S] [--seed K]
"""

from __future__ import annotations

import argparse
import math
import random
import re
import sys
import time
import traceback
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

import robot_kinematics as rk
from robot_kinematics import description
from robot_kinematics.description.text.files import decode

URDF = """<?xml version="1.0" encoding="UTF-8"?>
<robot name="sample" xmlns:x="urn:x">
<material name="red"><color rgba="1 0 0 1"/></material>
<link name="base"/><link name="b"/><link name="c"/><link name="d"/><link name="tool0"/>
<link name="a"><inertial><origin xyz="0 0 0.1" rpy="0 1 0"/><mass value="2"/>
<inertia ixx="1" ixy="0" ixz="0" iyy="1" iyz="0" izz="1"/></inertial>
<visual><geometry><box size="1 2 3"/></geometry><material name="red"/></visual></link>
<joint name="j1" type="continuous"><parent link="base"/><child link="a"/><axis xyz="0 0 1"/></joint>
<joint name="j2" type="revolute"><parent link="a"/><child link="b"/>
<origin xyz="0 0.1 0.3" rpy="1.57 0 0"/><limit lower="-1" upper="2" velocity="1"/></joint>
<joint name="j3" type="prismatic"><parent link="b"/><child link="c"/>
<limit lower="0" upper="0.5" velocity="1" effort="9"/></joint>
<joint name="j4" type="revolute"><parent link="c"/><child link="d"/>
<mimic joint="j2" multiplier="-1" offset="0.1"/></joint>
<joint name="j5" type="fixed"><parent link="d"/><child link="tool0"/></joint>
<transmission><type>SimpleTransmission</type><joint name="j1"/>
<actuator name="m"><mechanicalReduction>50</mechanicalReduction></actuator></transmission>
<ros2_control><joint name="j1"><state_interface name="position">
<param name="initial_value">0.5</param></state_interface></joint></ros2_control>
</robot>
"""
TABLE = """format: 1
convention: classic
angle_unit: deg
base: {xyz: [0, 0, 0.4], rpy: [0, 0, pi/2]}
joints:
  - &row {a: 300 mm, alpha: -90, lower: -170, upper: 170, velocity: 90}
  - {<<: *row, name: b, mass: 2, center: [0, 0, 0.1], inertia: [1, 0, 0, 1, 0, 1]}
  - {type: screw, lead: 0.02, mimic: {joint: b, multiplier: 1/2, offset: 3}}
  - {type: gear, radii: [0.2, 0.1], link: wheel}
  - type: cylindrical
    parent: wheel
    slide: {lower: 0, upper: 0.2}
tool: {xyz: 0 0 0.1}
"""
SHETH = """convention: sheth
joints:
  - {a: 0.3, b: 0.1, c: 0.2, alpha: 1, beta: pi, gamma: 30 deg}
  - {type: prismatic, lower: 0, upper: 1, jerk: 5}
motors: {ratios: [[100, 0], [1, 50]], offsets: [0, 0.1]}
"""
LIMITS = """default_velocity_scaling_factor: 0.1
joint_limits:
  j1: {has_position_limits: true, min_position: -3, max_position: !degrees 90}
  j2:
    has_velocity_limits: true
    max_velocity: 0.5
    max_deceleration: -2
    max_jerk: 100
"""
SRDF = """<robot name="sample">
<group name="arm"><chain base_link="base" tip_link="tool0"/></group>
<group name="end"><joint name="j3"/><link name="d"/></group>
<group name="all"><group name="arm"/><group name="end"/><joint name="v"/></group>
<group_state name="home" group="end"><joint name="j3" value="0.1"/></group_state>
<virtual_joint name="v" type="fixed" parent_frame="world" child_link="base"/>
</robot>
"""
# Xacro is left out: it is another project's parser, and runs under caps in its own process.
SAMPLES: list[tuple[str, Callable[[bytes], description.Robot]]] = [
    (URDF, lambda content: description.parse_urdf(decode(content))),
    (TABLE, description.load_robot),
    (SHETH, description.load_robot),
    (LIMITS, lambda content: description.load_robot(URDF, limits=content)),
    (SRDF, lambda content: description.load_robot(URDF, srdf=content)),
]
ODD_WORDS = [
    *("", "0", "-0", "-1", "1e-300", "1e-9", "1e9", "1e12", "-1e12", "1e300", "1e999", "9" * 500),
    *("nan", "inf", "-inf", ".inf", "0,5", "1/0", "pi", "90 deg", "true", "null", "~", "é", "\0"),
    *("[]", "{}", "[[1]]", "{a: 1}", "*row", "&row", "<<", "!x", "? ", "&amp;", "&#0;", "<!--"),
    *("fixed", "planar", "floating", "prismatic", "continuous", "${x}", "\ufffe", "\u2028"),
]
_TOKEN = re.compile(r"-?[\w.]+|\s+|.")


@dataclass
class Outcome:
    cases: int = 0
    loaded: int = 0
    failures: list[str] = field(default_factory=list)


def damage(text: str, chance: random.Random) -> bytes:
    """The text with a few words or lines changed, in some encoding, at times with a wrong byte."""
    for _ in range(chance.choice((1, 1, 1, 2, 4))):
        by_line = chance.random() < 0.2
        parts = text.splitlines(keepends=True) if by_line else _TOKEN.findall(text)
        numbers = [i for i, part in enumerate(parts) if part[-1].isdigit()]
        place = chance.choice(numbers if numbers and chance.random() < 0.5 else range(len(parts)))
        parts[place] = chance.choice(parts if chance.random() < 0.4 else ODD_WORDS)
        text = "".join(parts) or " "
    content = bytearray(text.encode(chance.choice(("utf-8", "utf-16", "cp1252")), "replace"))
    if chance.random() < 0.1:
        content[chance.randrange(len(content))] = chance.randrange(256)
    return bytes(content)


def exercise(robot: description.Robot) -> None:
    """Use a robot that loaded, and raise an AssertionError where it is unsound."""
    description.review(robot)
    try:
        exported = description.parse_urdf(description.to_urdf(robot))
    except rk.DescriptionError as error:
        raise AssertionError("the exported URDF does not load") from error
    assert exported.joints.keys() == robot.joints.keys()
    arm = rk.load_arm(robot)
    rates = np.array([arm.max_velocity, arm.max_acceleration, arm.max_jerk])
    assert np.all(np.isfinite(rates) & (rates > 0))
    assert np.all(arm.lower <= arm.upper)
    assert np.all(np.isfinite(arm.fk(arm.chain.middle)))
    description.recover_table(arm).to_yaml()
    description.motor_coupling(robot, arm.joint_names)


def fuzz(cases: int, seed: int, seconds: float = math.inf) -> Outcome:
    """Try up to `cases` damaged files. The same seed gives the same files."""
    chance, outcome, deadline = random.Random(seed), Outcome(), time.monotonic() + seconds
    while outcome.cases < cases and time.monotonic() < deadline and len(outcome.failures) < 5:
        text, load = chance.choice(SAMPLES)
        content = damage(text, chance)
        outcome.cases += 1
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("error", RuntimeWarning)
                robot = load(content)
                outcome.loaded += 1
                exercise(robot)
        except rk.KinematicsError:
            pass
        except Exception:
            outcome.failures.append(f"case {outcome.cases}: {content!r}\n{traceback.format_exc()}")
    return outcome


def main() -> int:
    parser = argparse.ArgumentParser(description="Fuzz the description parsers.")
    parser.add_argument("--cases", type=int, default=50_000)
    parser.add_argument("--seconds", type=float, default=60.0)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    outcome = fuzz(options.cases, options.seed, options.seconds)
    for failure in outcome.failures:
        print(failure)
    print(f"{outcome.cases} cases, {outcome.loaded} loaded, {len(outcome.failures)} failures")
    return 1 if outcome.failures else 0


if __name__ == "__main__":
    sys.exit(main())
