"""Inverse dynamics, the mass matrix and forward dynamics, against Pinocchio."""

from __future__ import annotations

import numpy as np
import pinocchio as pin

import robot_kinematics as rk
from benchmarks.harness import Report, bundled_file, interleaved, per_call, random_configurations

STATES = 2000
TARGET = 0.7


def run(report: Report) -> None:
    report.heading("Dynamics")
    for name in ("ur5e", "panda"):
        _compare(report, name)


def _compare(report: Report, name: str) -> None:
    arm = rk.load_arm(name)
    model = pin.buildModelFromUrdf(str(bundled_file(name)))
    data = model.createData()
    batch = [random_configurations(arm, STATES, seed) for seed in range(3)]
    states = list(zip(*batch, strict=True))
    jobs = {
        "inverse dynamics": (
            lambda s: arm.inverse_dynamics(s[0], s[1], s[2]),
            lambda s: pin.rnea(model, data, s[0], s[1], s[2]),
            TARGET,
        ),
        "mass matrix": (
            lambda s: arm.mass_matrix(s[0]),
            lambda s: pin.crba(model, data, s[0]),
            TARGET,
        ),
        "forward dynamics": (
            lambda s: arm.dynamics.forward_dynamics(s[0], s[1], s[2]),
            lambda s: pin.aba(model, data, s[0], s[1], s[2]),
            None,
        ),
    }
    for job, (ours, theirs, target) in jobs.items():
        np.testing.assert_allclose(ours(states[0]), theirs(states[0]), rtol=1e-9, atol=1e-9)
        times = per_call({"ours": ours, "theirs": theirs}, states, rounds=25)
        report.ratio(f"{name}: {job}", times["ours"], "Pinocchio", times["theirs"], target)
    seconds = interleaved({"batch": lambda: arm.inverse_dynamics(*batch)})["batch"]
    report.figure(f"{name}: inverse dynamics in a batch", 1e9 * seconds / STATES, "ns a state")
