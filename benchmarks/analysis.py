"""The workspace map's time and memory, and how soon the command answers."""

from __future__ import annotations

import os
import subprocess
import sys
import time

import robot_kinematics as rk
from benchmarks.harness import Report, per_call, random_configurations, real_arms
from robot_kinematics.analysis import near_singularity


def run(report: Report) -> None:
    report.heading("Analysis and the command line")
    arms = {name: [name] for name in ("ur5e", "panda")}
    if "fanuc_crx10ia_l" in (real := real_arms()):
        file, base, tip = real["fanuc_crx10ia_l"]
        arms["CRX"] = [str(file), "--base", base, "--tip", tip]
    for name, words in arms.items():
        seconds, busy, megabytes = _command("workspace", *words, "--samples", "1000000")
        report.figure(
            f"Workspace map, a million poses, {name}", seconds, "s", 10, f"{busy:.2f} s of CPU"
        )
        report.figure("  peak memory", megabytes, "MB", at_most=500)

    seconds, busy, _ = min(_command("fk", "ur5e", "0,-1,1,0,1,0") for _ in range(5))
    report.figure("robot-kinematics fk, start to finish", seconds, "s", 0.5, f"{busy:.2f} s of CPU")

    arm = rk.load_arm("ur5e")
    calls = {"near": lambda q: near_singularity(arm, q)}
    seconds = per_call(calls, random_configurations(arm, 200))["near"]
    report.figure("Naming the nearby singularity", seconds * 1e6, "µs")


def _command(*words: str) -> tuple[float, float, float]:
    """The seconds, CPU seconds and peak megabytes of one run, in a process of its own."""
    arguments = [sys.executable, "-m", "robot_kinematics", *words]
    start = time.perf_counter()
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, arguments)
    return seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6
