"""How long descriptions take to load, and how that grows with their size."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import robot_kinematics as rk
from benchmarks.harness import Report, bundled_file, interleaved, peak_megabytes, real_arms
from robot_kinematics.description import load_robot

LOAD_MILLISECONDS = 50
# Ten times the joints would cost a hundred times as much if any step were quadratic.
TENFOLD_GROWTH = 15


def run(report: Report) -> None:
    report.heading("Loading descriptions")
    files = {name: (bundled_file(name), None, None) for name in ("ur5e", "panda")} | real_arms()
    times = interleaved({name: partial(rk.load_arm, *file) for name, file in files.items()})
    for name in dict.fromkeys(("ur5e", "panda", max(times, key=times.__getitem__))):
        report.figure(f"load_arm, {name}", times[name] * 1e3, "ms", LOAD_MILLISECONDS)
    xacro = partial(load_robot, _urdf(6, '<xacro:property name="a" value="1"/>'))
    report.figure("load_robot, a small xacro", interleaved({"": xacro}, 3)[""] * 1e3, "ms")

    for kind in ("URDF", "table", "limits", "SRDF"):
        for count in (30, 300):
            small, large = _loader(kind, count), _loader(kind, 10 * count)
            times = interleaved({"small": small, "large": large}, rounds=3)
            job = f"{kind}, {10 * count} joints over {count}"
            report.figure(f"{job}: time", times["large"] / times["small"], "times", TENFOLD_GROWTH)
            report.figure(
                f"{job}: memory",
                peak_megabytes(large) / peak_megabytes(small),
                "times",
                TENFOLD_GROWTH,
            )


def _urdf(count: int, extra: str = "") -> str:
    joints = "".join(
        f'<link name="l{i + 1}"/><joint name="j{i}" type="revolute"><parent link="l{i}"/>'
        f'<child link="l{i + 1}"/><origin xyz="0 0 0.1" rpy="1 0 0"/>'
        '<limit lower="-1" upper="1" velocity="1"/></joint>\n'
        for i in range(count)
    )
    namespace = ' xmlns:xacro="http://www.ros.org/wiki/xacro"' if extra else ""
    return f'<robot name="snake"{namespace}>{extra}<link name="l0"/>{joints}</robot>'


def _loader(kind: str, count: int) -> Callable[[], object]:
    if kind == "URDF":
        return partial(load_robot, _urdf(count))
    if kind == "table":
        return partial(
            load_robot, "convention: classic\njoints:\n" + "- {a: 1, alpha: 1}\n" * count
        )
    robot = load_robot(_urdf(count))
    if kind == "limits":
        entries = "".join(f"  j{i}: {{max_velocity: 0.5}}\n" for i in range(count))
        return partial(load_robot, robot, limits=f"joint_limits:\n{entries}")
    members = "".join(f'<joint name="j{i}"/>' for i in range(count))
    return partial(load_robot, robot, srdf=f'<robot><group name="all">{members}</group></robot>')
