import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.description import (
    MotorCoupling,
    load_robot,
    mobility,
    motor_coupling,
    robot_mobility,
)
from support.descriptions import joint, urdf
from support.robots import real_arm


def with_transmission(kind):
    parts = "".join(
        f'<{tag} name="{name}" role="{role}"><mechanical_reduction>{ratio}</mechanical_reduction>'
        f"<offset>{offset}</offset></{tag}>"
        for tag, name, role, ratio, offset in [
            ("joint", "k", "joint2", 3, 0.2),
            ("joint", "j", "joint1", 2, 0.1),
            ("actuator", "m", "actuator1", 10, 0),
            ("actuator", "n", "actuator2", 20, 0),
        ]
    )
    plugin = f"<plugin>transmission_interface/{kind}Transmission</plugin>"
    control = f"<ros2_control><transmission>{plugin}{parts}</transmission></ros2_control>"
    return load_robot(urdf("a b c", joint("j", "a", "b"), joint("k", "b", "c"), control))


def test_a_coupling_round_trips_and_conserves_power():
    random = np.random.default_rng(0)
    coupling = MotorCoupling(random.normal(size=(3, 3)), [0.1, 0.2, 0.3])
    q, qd, torques = random.normal(size=(3, 5, 3))
    speeds, motor_torques = coupling.motor_velocities(qd), coupling.motor_torques(torques)
    assert_allclose(coupling.joint_positions(coupling.motor_positions(q)), q)
    assert_allclose(coupling.motor_positions(q + qd) - coupling.motor_positions(q), speeds)
    assert_allclose(coupling.joint_velocities(speeds), qd)
    assert_allclose(coupling.joint_torques(motor_torques), torques)
    assert_allclose((speeds * motor_torques).sum(axis=1), (qd * torques).sum(axis=1))


@pytest.mark.parametrize("ratios", [[1, 0], [[1, 1], [2, 2]], [[1, 2]], [], [np.nan], 3])
def test_bad_ratios_are_refused(ratios):
    with pytest.raises(rk.InputError, match="ratios"):
        MotorCoupling(ratios)


@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ("Differential", [(5 / 10 + 7 / 20) / (2 * 2) + 0.1, (5 / 10 - 7 / 20) / (2 * 3) + 0.2]),
        ("FourBarLinkage", [5 / (2 * 10) + 0.1, (7 / 20 - 5 / (2 * 10)) / 3 + 0.2]),
    ],
)
def test_ros2_controls_transmissions(kind, expected):
    coupling = motor_coupling(with_transmission(kind), ["j", "k"])
    assert_allclose(coupling.joint_positions([5, 7]), expected)


def test_a_coupling_that_cannot_be_right_is_refused():
    with pytest.raises(rk.DescriptionError, match="also depend on 'k'"):
        motor_coupling(with_transmission("Differential"), ["j"])
    with pytest.raises(rk.DescriptionError, match="not supported"):
        motor_coupling(with_transmission("Magic"), ["j", "k"])


def test_a_makers_simple_transmissions():
    arm = real_arm("xarm6")
    assert_allclose(motor_coupling(arm.robot, arm.joint_names).ratios, 100 * np.eye(6))


def test_a_tables_motors():
    arm = rk.load_arm(
        "convention: classic\njoints: [{}, {}]\n"
        "motors: {ratios: [[100, 0], [1/2, 50]], offsets: [0, 90 deg]}"
    )
    coupling = motor_coupling(arm.robot, arm.joint_names)
    assert_allclose(coupling.motor_positions([1, np.pi / 2]), [100, 0.5])


def test_grueblers_count_of_classic_mechanisms():
    assert mobility(3, ["revolute"] * 4, planar=True) == 1  # A four-bar linkage.
    assert mobility(3, [1] * 4) == -2  # The same, counted in space.
    assert mobility(13, ["universal", "prismatic", "spherical"] * 6) == 6  # Stewart's platform.
    assert robot_mobility(load_robot("panda")) == 7
    assert robot_mobility(load_robot("convention: sheth\njoints: [{type: screw, lead: 1}]")) == 1
    for joints in (["hinge"], [7], [1.5], 3):
        with pytest.raises(rk.InputError):
            mobility(1, joints)
