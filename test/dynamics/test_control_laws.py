"""Each law of Duysinx and Géradin's chapter 3, in simulation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.dynamics import (
    CartesianController,
    Dynamics,
    JointController,
    Payload,
    simulate,
)
from robot_kinematics.kinematics import tool_acceleration
from support.linkages import awkward_arm, random_state, sway, two_link_urdf
from support.robots import bundled_arm, home


def hold(model, controller, start, goal, duration=1.0, period=0.001):
    def torques(time, q, qd):
        return controller.torques(q, qd, goal)

    return simulate(model, torques, start, duration=duration, period=period)


def test_an_arm_left_alone_keeps_its_energy():
    arm = awkward_arm()
    q, qd, _ = random_state(arm)
    run = simulate(arm, lambda time, q, qd: np.zeros(4), q, qd, duration=0.5)
    kinetic = arm.dynamics.kinetic_energy(run.q, run.qd)
    assert np.ptp(kinetic) > 1
    assert np.ptp(kinetic + arm.dynamics.potential_energy(run.q)) < 1e-7
    assert_allclose(run.times, np.linspace(0, 0.5, 501))


def test_pd_sags_by_its_load_and_the_integral_or_gravity_compensation_removes_the_sag():
    arm, goal = rk.load_arm(two_link_urdf()), np.array([1.0, 0.5])
    gains = {"kp": np.array([900, 200]), "kd": [110, 25], "period": 0.002}

    def settled(law, **more):
        controller = JointController(arm, law, **gains, **more)
        return hold(arm, controller, goal - 0.1, goal, 3.0, 0.002).q[-1]

    sagged = settled("pid")
    assert_allclose(gains["kp"] * (goal - sagged), arm.dynamics.gravity_torques(sagged), atol=1e-5)
    assert np.abs(goal - sagged).min() > 0.03
    assert_allclose(settled("pid", ki=[2500, 550]), goal, atol=1e-5)
    assert_allclose(settled("gravity_compensation"), goal, atol=1e-7)


@pytest.mark.parametrize("name", ["ur5e", "panda", "scara"])
def test_computed_torque_makes_every_error_a_critically_damped_oscillator(name):
    arm = bundled_arm(name)
    goal, controller = sway(arm), JointController(arm, kp=100, kd=20)
    run = simulate(
        arm, lambda t, q, qd: controller.torques(q, qd, *goal(t)), goal(0)[0] - 0.05, duration=1.0
    )
    errors = np.array([goal(t)[0] for t in run.times]) - run.q
    expected = 0.05 * (1 + 10 * run.times) * np.exp(-10 * run.times)
    assert np.abs(errors - expected[:, None]).max() < 5e-4


def test_the_more_of_the_model_a_law_uses_the_closer_it_follows_a_planned_move():
    arm = bundled_arm("ur5e")
    weightless, start = Dynamics(arm, gravity=(0, 0, 0)), home(arm)
    move = rk.plan_joint(arm, start, start + np.array([1, 0.5, -0.8, 0.5, 0.5, 1]))

    def worst(law, **gains):
        controller = JointController(weightless, law, **gains)
        run = simulate(
            weightless,
            lambda t, q, qd: controller.torques(q, qd, *move.sample(t)),
            start,
            duration=move.duration,
        )
        return np.abs(move.sample(run.times)[0] - run.q).max()

    laws = ("effective_inertia", "inertial_decoupling", "computed_torque")
    errors = [worst(law, kp=1600, kd=80) for law in laws]
    assert 0.05 > errors[0] > errors[1] > errors[2]
    assert errors[2] < 1e-4


def test_the_integral_absorbs_a_payload_that_the_model_does_not_know():
    arm = bundled_arm("ur5e")
    loaded, goal = Dynamics(arm, payload=0.05), home(arm)
    gains = {"kp": 1200, "kd": 60, "period": 0.001}
    without = hold(loaded, JointController(arm, **gains), goal, goal).q[-1]
    with_integral = hold(loaded, JointController(arm, ki=8000, **gains), goal, goal).q[-1]
    assert np.abs(without - goal).max() > 1e-4
    assert np.abs(with_integral - goal).max() < 1e-6


def test_torques_stay_inside_the_effort_limits_and_the_integral_does_not_wind_up():
    arm, rest = bundled_arm("ur5e"), np.zeros(6)
    controller = JointController(arm, "pid", kp=1e4, kd=0, ki=1e4, period=0.01)
    for _ in range(100):
        assert_allclose(controller.torques(rest, rest, rest + 1), arm.max_effort)
    assert not controller.torques(rest, rest, rest).any()
    controller.torques(rest, rest, rest + 1e-3)
    assert_allclose(controller.torques(rest, rest, rest), 0.1)
    controller.reset()
    assert not controller.torques(rest, rest, rest).any()


def cartesian_gains(model, start, law):
    if law == "inverse_jacobian":
        inertia = model.mass_matrix(start).diagonal()
        return {"kp": 900 * inertia, "kd": 60 * inertia}
    if law == "transposed_jacobian":
        return {"kp": np.repeat([3000, 60], 3), "kd": np.repeat([250, 5], 3)}
    return {"kp": 400, "kd": 40}


@pytest.mark.parametrize("name", ["ur5e", "panda"])
@pytest.mark.parametrize(
    "law", ["transposed_jacobian", "inverse_jacobian", "resolved_acceleration"]
)
def test_cartesian_laws_reach_a_pose_and_come_to_rest(name, law):
    arm = bundled_arm(name)
    model, start = Dynamics(arm, payload=Payload(1.0, tensor=[0.01] * 3)), home(arm)
    controller = CartesianController(model, law, **cartesian_gains(model, start, law))
    goal = arm.fk(start + 0.05)
    run = hold(model, controller, start, goal, duration=1.2)
    assert max(rk.spatial.pose_distance(arm.fk(run.q[-1]), goal)) < 1e-4
    assert np.abs(run.qd[-1]).max() < 1e-3


@pytest.mark.parametrize("name", ["ur5e", "panda", "scara"])
def test_resolved_acceleration_follows_a_moving_pose(name):
    arm = bundled_arm(name)
    motion, controller = sway(arm), CartesianController(arm, kp=400, kd=40)

    def torques(time, q, qd):
        state = motion(time)
        twist = arm.jacobian(state[0]) @ state[1]
        return controller.torques(q, qd, arm.fk(state[0]), twist, tool_acceleration(arm, *state))

    run = simulate(arm, torques, home(arm), duration=0.8)
    wanted = arm.fk([motion(time)[0] for time in run.times])
    assert np.abs(arm.fk(run.q) - wanted).max() < 2e-4


def test_the_transposed_jacobian_makes_the_tool_a_spring():
    arm = bundled_arm("ur5e")
    q, controller = home(arm), CartesianController(arm, "transposed_jacobian", kp=500, kd=0)
    goal = rk.pose((0.01, 0, -0.02)) @ arm.fk(q)
    wrench = arm.dynamics.tool_wrench(q, controller.torques(q, np.zeros(6), goal))
    assert_allclose(wrench, [5, 0, -10, 0, 0, 0], atol=1e-9)


def test_bad_arguments_are_named():
    arm = bundled_arm("ur5e")
    q, gains = home(arm), {"kp": 1, "kd": 1}
    for cause, call in {
        "choose from pid": lambda: JointController(arm, "PD", **gains),
        "choose from transposed": lambda: CartesianController(arm, "pid", **gains),
        "kp must not be negative": lambda: JointController(arm, kp=-1, kd=1),
        "kd must have shape": lambda: CartesianController(arm, kp=1, kd=[1, 2]),
        "needs the period": lambda: JointController(arm, ki=1, **gains),
        "q_goal": lambda: JointController(arm, **gains).torques(q, q, q * np.nan),
        "at most": lambda: simulate(arm, print, q, duration=1e9),
        "controller must": lambda: simulate(arm, None, q, duration=1),
        "controller's torques": lambda: simulate(arm, lambda t, q, qd: [0], q, duration=1),
        "runs away": lambda: simulate(arm, lambda t, q, qd: -100 * qd, q, duration=1),
    }.items():
        with pytest.raises(rk.InputError, match=cause):
            call()
