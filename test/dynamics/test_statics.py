import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.dynamics import Dynamics, torques_for_wrench, wrench_for_torques
from support.differences import twist_of
from support.linkages import AWKWARD_CHAINS, awkward_arm, random_state
from support.robots import bundled_arm

WRENCH = np.array([10.0, -4.0, 25.0, 0.5, -1.0, 0.3])


@pytest.mark.parametrize("chain", AWKWARD_CHAINS)
def test_the_joints_supply_the_power_that_the_tool_delivers(chain):
    arm = awkward_arm(chain)
    q, qd, _ = random_state(arm)
    power = WRENCH @ twist_of(lambda t: arm.fk(q + t * qd))
    in_tool_axes = (WRENCH.reshape(2, 3) @ arm.fk(q)[:3, :3]).ravel()
    assert torques_for_wrench(arm, q, WRENCH) @ qd == pytest.approx(power)
    assert torques_for_wrench(arm, q, in_tool_axes, "tool") @ qd == pytest.approx(power)


@pytest.mark.parametrize("name", ["ur5e", "panda"])
@pytest.mark.parametrize("axes", ["base", "tool"])
def test_the_wrench_comes_back_from_its_torques(name, axes):
    arm = bundled_arm(name)
    q = random_state(arm)
    found = wrench_for_torques(arm, q, torques_for_wrench(arm, q, WRENCH, axes), axes)
    assert_allclose(found, [WRENCH] * 3, atol=1e-9)


def test_a_moving_arm_feels_the_weight_of_an_unknown_payload_and_a_push():
    arm = bundled_arm("ur5e")
    q, qd, qdd = random_state(arm)
    holding = Dynamics(arm, payload=3.0).gravity_torques(q)
    assert_allclose(arm.dynamics.tool_wrench(q, holding), [0, 0, 3 * 9.81, 0, 0, 0], atol=1e-9)
    pushing = arm.inverse_dynamics(q, qd, qdd, WRENCH)
    assert_allclose(arm.dynamics.tool_wrench(q, pushing, qd, qdd), WRENCH, atol=1e-9)


def test_the_cutoff_keeps_noise_from_growing_near_a_singularity():
    arm, q, noise = (
        bundled_arm("ur5e"),
        [0, -1, 1, 0, 1e-6, 0],
        0.1 * np.array([1, 1, -1, 1, 1, -1]),
    )
    assert np.abs(wrench_for_torques(arm, q, noise)).max() > 1e3
    assert np.linalg.norm(wrench_for_torques(arm, q, noise, cutoff=0.02)) < 0.25 / 0.02
    assert np.abs(wrench_for_torques(arm, np.zeros(6), noise)).max() < 10


def test_bad_arguments_are_named():
    arm, q = bundled_arm("ur5e"), np.zeros(6)
    for cause, call in {
        "wrench": lambda: torques_for_wrench(arm, q, [1, 2, 3]),
        "axes": lambda: torques_for_wrench(arm, q, WRENCH, "world"),
        "rows": lambda: torques_for_wrench(arm, [q, q], [WRENCH] * 3),
        "cutoff": lambda: wrench_for_torques(arm, q, q, cutoff=-1),
        "Arm": lambda: wrench_for_torques("ur5e", q, q),
    }.items():
        with pytest.raises(rk.InputError, match=cause):
            call()
