"""The Jacobian at given joint positions, with its rank, singular values and ellipsoids.

examples:
  robot-kinematics jacobian rx90 0 30 -20 0 40 0 --degrees
  robot-kinematics jacobian ur5e 0 -1.2 1.4 -1.7 -1.5 0 --picture ellipsoids.png
"""

from __future__ import annotations

from dataclasses import asdict

from robot_kinematics.analysis import analyze_jacobian, force_ellipsoid, velocity_ellipsoid
from robot_kinematics.cli.findings import TWIST, describe_rank
from robot_kinematics.cli.notices import warn_outside_limits
from robot_kinematics.cli.options import Options, Parser, open_arm
from robot_kinematics.cli.output import plots
from robot_kinematics.cli.report import Report, Table
from robot_kinematics.cli.typed import typed_joints


def configure(parser: Parser) -> None:
    parser.add_robot("the joint positions, base to tip, or a named posture")
    parser.add_argument("--axes", choices=("base", "tool"), default="base", help="of the matrix")
    parser.add_analysis_task()
    parser.add_output("the arm with its velocity and force ellipsoids")


def run(options: Options) -> Report:
    arm, units = open_arm(options)
    q = typed_joints(arm, options.numbers, options.degrees, "jacobian")
    warn_outside_limits(arm, q)
    jacobian = arm.jacobian(q, options.axes)
    matrix = Table(
        ["row", *arm.joint_names],
        [[name, *row] for name, row in zip(TWIST, jacobian.tolist(), strict=True)],
        f"Jacobian at the tool, in {options.axes} axes (m and rad)",
    )
    blocks, data = describe_rank(analyze_jacobian(arm, q, options.task), units)
    velocity, force = velocity_ellipsoid(arm, q), force_ellipsoid(arm, q)
    ellipsoids = Table(
        ["x", "y", "z", "velocity (m/s)", "force (N)"],
        list(zip(*velocity.axes, velocity.radii, force.radii, strict=True)),
        "Axes and radii of the ellipsoids, in base axes",
    )
    return Report(
        [matrix, *blocks, ellipsoids],
        matrix,
        {
            "joints": arm.joint_names,
            "axes": options.axes,
            "jacobian": jacobian,
            **data,
            "velocity_ellipsoid": asdict(velocity),
            "force_ellipsoid": asdict(force),
        },
        lambda: plots().plot_ellipsoids(arm, q),
    )
