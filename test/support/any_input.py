"""One good call of each public function that reaches a kernel, and ways to spoil an argument."""

import numpy as np

import robot_kinematics as rk
from robot_kinematics import analysis, control, dynamics, kinematics, spatial
from support.robots import home

STRANGERS = [None, "text", {}, [], -1, 0, 1e300, -1e300, 1e-300, np.nan, np.inf, 2**70, 1j]


def spoiled(value):
    """Wrong shapes, types, strides and numbers in place of `value`."""
    yield from STRANGERS
    if isinstance(value, rk.Arm):
        yield from (value.chain, value.robot)
    if isinstance(value, np.ndarray) and value.ndim and value.size and value.dtype.kind == "f":
        yield from (value[:0], value[:-1], value[..., :-1], value[..., :0], value[None])
        yield from (np.concatenate([value, value]), value[::-1], value.T, np.zeros_like(value))
        yield from (value.astype(kind) for kind in (complex, object, str, bool, ">f8"))
        yield np.broadcast_to(value[0], value.shape)
        for number in (np.nan, np.inf, -1e300, 1e14):
            for index in (0, -1):
                changed = value.copy()
                changed.flat[index] = number
                yield changed


def good_calls(name):
    """(function, keyword arguments) pairs on a bundled arm."""
    arm = rk.load_arm(name)
    q = home(arm)
    rates, start = np.full(arm.dof, 0.05), arm.fk(q)
    goal, via = rk.pose([0, 0.04, 0]) @ start, rk.pose([0.01, 0.02, 0]) @ start
    motion = {"q": q, "qd": rates, "qdd": rates}
    on_arm = {"arm": arm, "q_start": q}
    servo = rk.Servo(arm)
    servo.reset(q)
    return [
        (arm.fk, {"q": np.array([q, q]), "workers": 2}),
        (arm.jacobian, {"q": q, "axes": "tool"}),
        (arm.link_poses, {"q": q}),
        (arm.ik, {"pose": goal, "seed": q, "task": "pose", "weights": np.ones(6)}),
        (arm.ik, {"pose": goal, "seed": q, "position_tolerance": 1e-6}),
        (arm.ik_all, {"pose": goal, "seed": q}),
        (arm.ik_all, {"pose": np.array([goal, via]), "seed": q, "order": "margin"}),
        (arm.ik_all, {"pose": goal, "locked": {arm.joint_names[0]: q[0]}, "task": "position"}),
        (arm.posture, {"q": q}),
        (arm.inverse_dynamics, {**motion, "wrench": np.ones(6)}),
        (arm.mass_matrix, {"q": q}),
        (arm.dynamics.forward_dynamics, {"q": q, "qd": rates, "torques": rates}),
        (dynamics.wrench_for_torques, {"arm": arm, "q": q, "torques": rates}),
        (kinematics.jacobian_derivative, {"arm": arm, "q": q, "qd": rates}),
        (kinematics.tool_acceleration, {"arm": arm, **motion}),
        (kinematics.link_motions, {"arm": arm, **motion}),
        (arm.dynamics.coriolis_matrix, {"q": q, "qd": rates}),
        (arm.dynamics.kinetic_energy, {"q": q, "qd": rates}),
        (arm.dynamics.potential_energy, {"q": q}),
        (control.null_space_projector, {"jacobian": arm.jacobian(q)}),
        (analysis.manipulability, {"arm": arm, "q": q}),
        (spatial.pose_distance, {"first": start, "second": goal}),
        (rk.Task().distance, {"tool": start, "goal": goal}),
        (rk.Servo, {"arm": arm, "period": 0.002}),
        (servo.follow_twist, {"twist": np.full(6, 0.01), "measured": q, "frame": "tool"}),
        (servo.follow_pose, {"pose": goal, "measured": q, "twist": np.zeros(6)}),
        (servo.reset, {"q": q}),
        (rk.plan_joint, {**on_arm, "q_goal": q + 0.05, "qd_start": rates, "speed_scale": 0.5}),
        (rk.plan_stop, {"arm": arm, **motion}),
        (rk.plan_linear, {**on_arm, "pose": goal, "speed": 0.1}),
        (rk.plan_arc, {**on_arm, "via": via, "pose": goal}),
        (rk.plan_waypoints, {**on_arm, "poses": np.array([via, goal]), "blend": 0.005}),
        (rk.plan_spline, {**on_arm, "poses": np.array([via, goal]), "smooth": True}),
        (rk.plan_via, {**on_arm, "points": np.array([q + 0.02, q + 0.05])}),
        (rk.plan_joint(arm, q, q + 0.05).sample, {"times": np.array([0.0, 0.1])}),
    ]
