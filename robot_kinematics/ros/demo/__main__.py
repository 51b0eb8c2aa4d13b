"""python -m robot_kinematics.ros.demo [--robot R] [--base B] [--tip T] [--output DIR]"""

from __future__ import annotations

import argparse
import signal
import sys
from pathlib import Path

from robot_kinematics.errors import KinematicsError
from robot_kinematics.ros.demo.scoring import HEADING
from robot_kinematics.ros.demo.tour import plan_tour
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.sim.start import roomy_start


def main(args: list[str] | None = None) -> int:
    """0 only if every leg of the tour was driven to its goal."""
    parser = argparse.ArgumentParser(
        prog="python -m robot_kinematics.ros.demo",
        description="Take a simulated arm through poses, a line, a circle and a servo leg.",
    )
    parser.add_argument("--robot", default="ur5e", help="a description file or a bundled arm")
    parser.add_argument("--base", default="", help="the chain's first link")
    parser.add_argument("--tip", default="", help="the chain's last link")
    parser.add_argument("--output", default="output", type=Path, help="the folder for the picture")
    options = parser.parse_args(args)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _run(options)
    except (KinematicsError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _run(options: argparse.Namespace) -> int:
    try:
        from robot_kinematics.ros.demo.driver import NODES, Driver
        from robot_kinematics.ros.demo.sandbox import Sandbox
    except ImportError as error:
        raise KinematicsError(
            f"the demo needs ROS 2: source it, or use `make demo` ({error})"
        ) from error

    arm = RobotSettings(
        description=options.robot, base_link=options.base, tip_link=options.tip
    ).load()
    if arm is None:
        raise KinematicsError("--robot is empty")
    options.output.mkdir(parents=True, exist_ok=True)
    robot = {"description": options.robot, "base_link": arm.base, "tip_link": arm.tip}
    print(f"{arm.robot.name}: {arm.dof} joints from {arm.base} to {arm.tip}")
    print(f"Starting {', '.join(NODES)}", flush=True)
    start, scores = roomy_start(arm), []
    with Sandbox() as sandbox:
        driver = Driver(sandbox, arm, robot, start)
        tour = plan_tour(arm, start)
        # Loading Matplotlib now overlaps with the nodes' start-up.
        from robot_kinematics.ros.demo.picture import draw_tour

        driver.set_up(tour)
        print(f"\n{HEADING}")
        for leg in tour.legs:
            scores.append(driver.drive(leg))
            print(scores[-1], flush=True)
        for process in sandbox.processes:
            process.interrupt()
        picture = options.output / "demo.png"
        draw_tour(arm, scores, *driver.joint_history(), picture)
    reached = sum(score.passed for score in scores)
    print(f"\n{reached} of {len(scores)} reached. The picture is {picture}")
    return int(reached < len(scores))


if __name__ == "__main__":
    sys.exit(main())
