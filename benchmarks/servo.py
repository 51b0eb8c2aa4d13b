"""A Servo step against a step of Pink's differential IK, both with limits, along one path."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

import robot_kinematics as rk
from benchmarks.harness import Report, bundled_file, initial_posture, interleaved
from robot_kinematics._typing import Array

PERIOD, STEPS = 0.002, 1000


def run(report: Report) -> None:
    report.heading("Servo step")
    for name in ("ur5e", "panda"):
        arm = rk.load_arm(name)
        start = initial_posture(arm)
        poses, twists = _circle(arm.fk(start))
        floor = rk.KeepOutPlane(poses[0][:3, 3] - (0, 0, 0.09), (0, 0, 1))
        jobs = {
            "pose": _ours(rk.Servo(arm, PERIOD), "follow_pose", start, poses),
            "twist": _ours(rk.Servo(arm, PERIOD), "follow_twist", start, twists),
            "twist near a zone": _ours(
                rk.Servo(arm, PERIOD, keep_out=[floor]), "follow_twist", start, twists
            ),
        }
        pink = _pink(name, arm, start, poses)
        times = interleaved({**jobs, "Pink": pink})
        for job, follow in {**jobs, "Pink": pink}.items():
            miss = np.linalg.norm((arm.fk(follow()) - poses[-1])[:3, 3])
            if miss > 2e-3:
                raise RuntimeError(f"{job} on {name} ended {miss:.3g} m from the path's end")
        for job in jobs:
            ours, theirs = times[job] / STEPS, times["Pink"] / STEPS
            report.ratio(f"step to a {job}, {name}", ours, "Pink", theirs, 0.1)


def _circle(start: Array) -> tuple[list[Array], list[Array]]:
    """Poses and twists once around a circle of 5 cm radius, from rest to rest."""
    angles = np.pi * (1 - np.cos(np.linspace(0, np.pi, STEPS + 1)))
    offsets = 0.05 * np.column_stack([np.cos(angles) - 1, 0 * angles, np.sin(angles)])
    twists = np.hstack([np.diff(offsets, axis=0) / PERIOD, np.zeros((STEPS, 3))])
    return [rk.pose(offset) @ start for offset in offsets[1:]], list(twists)


def _ours(servo: rk.Servo, method: str, start: Array, targets: list[Array]) -> Callable[[], Array]:
    follow = getattr(servo, method)

    def job() -> Array:
        q = start
        servo.reset(q)
        for target in targets:
            q = follow(target, q).q
        return q

    return job


def _pink(name: str, arm: rk.Arm, start: Array, poses: list[Array]) -> Callable[[], Array]:
    import pink
    import pinocchio

    model = pinocchio.buildModelFromUrdf(str(bundled_file(name)))
    configuration = pink.Configuration(model, model.createData(), start)
    task = pink.FrameTask(arm.tip, position_cost=1.0, orientation_cost=1.0)
    targets = [pinocchio.SE3(pose) for pose in poses]

    def job() -> Array:
        configuration.update(start)
        for target in targets:
            task.set_target(target)
            velocity = pink.solve_ik(configuration, [task], PERIOD, solver="daqp", damping=1e-6)
            configuration.integrate_inplace(velocity, PERIOD)
        return configuration.q

    return job
