"""Every IK solution, against EAIK's closed forms and ssik's prebuilt general solvers."""

from __future__ import annotations

import importlib
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

import robot_kinematics as rk
from benchmarks.harness import (
    Report,
    bundled_file,
    interleaved,
    per_call,
    random_configurations,
    real_arms,
)
from robot_kinematics._typing import Array

POSES = 1000
CLOSED_FORMS = ("ur5e", "abb_irb120", "kuka_kr6_r900")
PREBUILT = {"fanuc_crx10ia_l": "fanuc_crx10ial_ik", "xarm6": "xarm6_ik", "piper": "piper_ik"}

_FIRST_SOLUTION = """
import sys, time
import robot_kinematics as rk
start = time.perf_counter()
arm = rk.load_arm(*sys.argv[1:])
assert len(arm.ik_all(arm.fk(arm.chain.middle + 0.01)))
print(time.perf_counter() - start)
"""


def run(report: Report) -> None:
    report.heading("Every IK solution")
    real = real_arms()
    sources = real or {name: (bundled_file(name),) for name in ("ur5e", "rx90", "panda")}
    for name in CLOSED_FORMS if real else ("ur5e", "rx90"):
        _against_eaik(report, name, rk.load_arm(*sources[name]))
    for name in PREBUILT if real else ():
        _against_ssik(report, name, rk.load_arm(*sources[name]))
    for name, source in sources.items():
        _alone(report, name, rk.load_arm(*source))
    times = {name: _first_solution(source) for name, source in sources.items()}
    slowest = max(times, key=times.__getitem__)
    note = f"the slowest of {len(times)} arms, each in a new process: {slowest}"
    report.figure("URDF to first solution", 1e3 * times[slowest], "ms", 100, note)


def _against_eaik(report: Report, name: str, arm: rk.Arm) -> None:
    from eaik.IK_HP import HPRobot

    frames = arm.chain.kernel.joint_frames(np.zeros(6))
    peer = HPRobot(frames[:6, :3, 2], np.diff(frames[:, :3, 3], axis=0, prepend=np.zeros((1, 3))))
    # EAIK's tool is parallel to the base when all joints are at zero.
    to_peer = np.linalg.inv(frames[6]) @ peer.fwdKin(np.zeros(6))
    configurations = random_configurations(arm, POSES)
    pairs = [(pose, pose @ to_peer) for pose in arm.fk(configurations)]
    calls = {
        "ours": lambda pair: arm.ik_all(pair[0], None, False),
        "EAIK": lambda pair: peer.IK(pair[1]).Q,
    }
    _compare(report, name, calls, pairs, configurations, 0.4)


def _against_ssik(report: Report, name: str, arm: rk.Arm) -> None:
    peer = importlib.import_module(f"ssik.prebuilt.{PREBUILT[name]}")
    configurations = random_configurations(arm, POSES // 4)
    # Each is given the poses of its own model of the arm.
    pairs = [(arm.fk(q), peer.fk(q)) for q in configurations]
    calls = {
        "ours": lambda pair: arm.ik_all(pair[0], None, False),
        "ssik": lambda pair: [
            solution.q
            for solution in peer.solve(pair[1], respect_limits=False, enumerate_windings=False)
        ],
    }
    _compare(report, name, calls, pairs, configurations, 0.12)


def _compare(
    report: Report,
    name: str,
    calls: dict[str, Callable],
    pairs: Sequence[tuple[Array, Array]],
    configurations: Array,
    target: float,
) -> None:
    ours, theirs = per_call(calls, pairs).values()
    recalls = [_recall(configurations, [call(pair) for pair in pairs]) for call in calls.values()]
    note = "recall {:.1%} and {:.1%}".format(*recalls)
    report.ratio(f"all solutions, {name}", ours, list(calls)[1], theirs, target, note)


def _alone(report: Report, name: str, arm: rk.Arm) -> None:
    solver = arm.ik_solver()
    if solver.redundant:
        poses = arm.fk(random_configurations(arm, POSES // 10))
        note = f"spread; {np.mean([len(found) > 0 for found in arm.ik_all(poses)]):.1%} solved"
    else:
        configurations = random_configurations(arm, POSES if solver.complete else POSES // 10)
        poses = arm.fk(configurations)
        note = f"recall {_recall(configurations, arm.ik_all(poses)):.1%}"
    seconds = interleaved({name: lambda: arm.ik_all(poses)}, 3)[name] / len(poses)
    report.figure(f"in a batch, {name}", 1e6 * seconds, "µs", note=f"{note}; {solver.name}")


def _recall(configurations: Array, results: Sequence[Array]) -> float:
    """The share of poses whose own configuration is among their solutions, to 1e-6 rad."""
    hits = 0
    for q, found in zip(configurations, results, strict=True):
        apart = (np.reshape(found, (-1, len(q))) - q + np.pi) % (2 * np.pi) - np.pi
        hits += bool((np.abs(apart).max(axis=1) < 1e-6).any())
    return hits / len(configurations)


def _first_solution(source: Sequence[Path | str]) -> float:
    command = [sys.executable, "-c", _FIRST_SOLUTION, *map(str, source)]
    return min(float(subprocess.check_output(command, timeout=60)) for _ in range(2))
