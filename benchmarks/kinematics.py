"""Forward kinematics, the Jacobian and one IK solution, on a six- and a seven-joint arm."""

from __future__ import annotations

import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pinocchio as pin
import pytracik
from roboticstoolbox import Robot
from roboticstoolbox.models.URDF.URDFRobot import URDF_file
from scipy.spatial.transform import Rotation
from trac_ik import TracIK

import robot_kinematics as rk
from benchmarks.harness import Report, bundled_file, interleaved, random_configurations, real_arms
from robot_kinematics._typing import Array

CALLS = 5000
BATCH = 10_000
LARGE_BATCH = 1_000_000
POSES = 1000
TRAC_IK_POSES = 200


def run(report: Report) -> None:
    for name in ("ur5e", "panda"):
        arm, path = rk.load_arm(name), bundled_file(name)
        report.heading(f"Kinematics: {name}, {arm.dof} joints")
        _forward(report, arm, path)
        _one_solution(report, arm, path)
    if general := real_arms().get("fanuc_crx10ia_l"):
        arm = rk.load_arm(*general)
        report.heading("Kinematics: CRX, 6 joints with no closed form")
        with tempfile.TemporaryDirectory() as folder:
            _one_solution(report, arm, _for_peers(arm, Path(folder, "crx.urdf")))


def _for_peers(arm: rk.Arm, path: Path) -> Path:
    """Robotics Toolbox refuses a URDF whose meshes are missing, and counts the base's mount."""
    robot = ET.fromstring(arm.robot.urdf.encode())
    for link in robot.findall("link"):
        link[:] = link.findall("inertial")
    for joint in robot.findall("joint"):
        if joint.find("child").get("link") == arm.base:
            joint[:] = [part for part in joint if part.tag != "origin"]
    ET.ElementTree(robot).write(path)
    return path


def _forward(report: Report, arm: rk.Arm, path: Path) -> None:
    model = pin.buildModelFromUrdf(str(path))
    data, tip, aligned = model.createData(), model.getFrameId(arm.tip), pin.LOCAL_WORLD_ALIGNED
    batch, large = random_configurations(arm, BATCH), random_configurations(arm, LARGE_BATCH)
    rows = list(batch[:CALLS])
    forward, place, jacobian = (
        pin.forwardKinematics,
        pin.updateFramePlacement,
        pin.computeFrameJacobian,
    )

    def our_poses() -> None:
        for q in rows:
            arm.fk(q)

    def their_poses() -> None:
        for q in rows:
            forward(model, data, q)
            place(model, data, tip)

    def their_matrices() -> None:
        for q in rows:
            forward(model, data, q)
            _ = place(model, data, tip).homogeneous

    def our_jacobians() -> None:
        for q in rows:
            arm.jacobian(q)

    def their_jacobians() -> None:
        for q in rows:
            jacobian(model, data, q, tip, aligned)

    their_poses()
    np.testing.assert_allclose(arm.fk(rows[-1]), data.oMf[tip].homogeneous, rtol=0, atol=1e-12)
    singles = (our_poses, their_poses, their_matrices, our_jacobians, their_jacobians)
    jobs = {job.__name__: job for job in singles}
    times = interleaved({**jobs, "batch": lambda: arm.fk(batch)}, rounds=25)
    ours, peer, peer_matrix, our_jacobian, peer_jacobian = (times[job] / CALLS for job in jobs)
    report.ratio("FK, one call", ours, "Pinocchio", peer, 0.25, "(its pose stays an SE3 object)")
    report.ratio("FK, one call, both to a 4x4 array", ours, "Pinocchio", peer_matrix, 0.25)
    report.ratio("Jacobian, one call", our_jacobian, "Pinocchio", peer_jacobian, 0.5)
    report.ratio(f"FK, batch of {BATCH:,}", times["batch"] / BATCH, "Pinocchio", peer, 0.04)
    times = interleaved({"one core": lambda: arm.fk(large), "two": lambda: arm.fk(large, 2)})
    for cores, seconds in times.items():
        job = f"FK, batch of {LARGE_BATCH:,}, {cores}"
        report.ratio(job, seconds / LARGE_BATCH, "Pinocchio", peer, 0.15)


def _one_solution(report: Report, arm: rk.Arm, path: Path) -> None:
    poses, seed = list(arm.fk(random_configurations(arm, POSES))), arm.chain.middle.copy()
    toolbox = Robot(URDF_file(path)[0]).ets(start=arm.base, end=arm.tip)
    trac_ik = TracIK(arm.base, arm.tip, str(path), timeout=0.005, epsilon=5e-7)
    # TRAC-IK's Python wrapper converts the rotation slowly, so that is done beforehand.
    goals = [(*p[:3, 3], *Rotation.from_matrix(p[:3, :3]).as_quat()) for p in poses[:TRAC_IK_POSES]]
    solvers: dict[str, Callable[[], list[Array]]] = {
        "ours": lambda: [arm.ik(pose, seed).q for pose in poses],
        "Robotics Toolbox": lambda: [
            toolbox.ik_LM(pose, q0=seed, tol=5e-11, joint_limits=True).q for pose in poses
        ],
        "TRAC-IK": lambda: [pytracik.ik(trac_ik._ik_solver, seed, *goal)[1:] for goal in goals],
    }
    times, solved = interleaved(solvers), {}
    for name, solve in solvers.items():
        answers = np.array(solve())
        times[name] /= len(answers)
        errors = np.abs(arm.fk(answers) - poses[: len(answers)]).max(axis=(1, 2))
        solved[name] = f"{np.mean(errors < (1e-6 if name == 'ours' else 2e-5)):.1%}"
    target = 0.2 if arm.dof == 6 else 0.1
    for peer, at_most in (("Robotics Toolbox", target), ("TRAC-IK", None)):
        note = f"solved {solved['ours']} / {solved[peer]}"
        report.ratio("One IK solution, mean", times["ours"], peer, times[peer], at_most, note)
