"""servo_node's parameters."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from robot_kinematics.arm import Arm
from robot_kinematics.control.servo import KeepOutPlane, KeepOutSphere, ServoSettings
from robot_kinematics.control.servo.keep_out import KeepOutZone
from robot_kinematics.control.servo.settings import RANGES
from robot_kinematics.errors import InputError
from robot_kinematics.ros.robot_settings import RobotSettings
from robot_kinematics.ros.settings import setting
from robot_kinematics.tasks import make_objective
from robot_kinematics.tasks.task import TASK_NAMES, Task

# For each output: the usual controller, and the topic under it.
_CONTROLLERS = {
    "position": ("forward_position_controller", "commands"),
    "velocity": ("forward_velocity_controller", "commands"),
    "trajectory": ("joint_trajectory_controller", "joint_trajectory"),
}
_OBJECTIVES = ("default", "joint_limits", "joint_limits_pnorm", "manipulability", "posture")


def _passed_on(name: str, description: str, unit: str = "", default: float | None = None) -> Any:
    """A setting of the library's Servo, with its range."""
    low, high = RANGES[name]
    value = getattr(ServoSettings, name) if default is None else default
    return setting(value, description, unit=unit, low=low, high=high, live=True)


@dataclass(frozen=True)
class ServoNodeSettings(RobotSettings):
    rate: float = setting(500.0, "How often commands go out.", unit="Hz", low=10, high=2000)
    output: str = setting("position", "The kind of command.", choices=tuple(_CONTROLLERS))
    controller: str = setting(
        "",
        "The controller's name; empty for forward_position_controller, forward_velocity_controller "
        "or joint_trajectory_controller, by the output.",
    )
    command_topic: str = setting("", "Where commands go; empty for the controller's own topic.")
    joints: tuple[str, ...] = setting(
        (),
        "The controller's joint order, which must agree with its own joints parameter. Empty to "
        "take that, or base to tip if it cannot be read.",
    )
    enabled: bool = setting(True, "Whether the servo starts enabled.")
    timeout: float = setting(
        0.2, "The silence after which the arm brakes.", unit="s", low=0.002, high=60, live=True
    )
    release_on_zero: bool = setting(
        False,
        "Treat a zero twist as silence, so that an idle joystick leaves the arm to others.",
        live=True,
    )
    watchdog_timeout: float = setting(
        0.06,
        "The gap in the heartbeat after which watchdog_node commands zero velocity.",
        unit="s",
        low=0.03,
        high=10,
        live=True,
    )
    task: str = setting(
        "pose", "Which freedoms of the tool are commanded.", choices=TASK_NAMES, live=True
    )
    task_axis: tuple[float, ...] = setting(
        (0.0, 0.0, 1.0), "The task's axis, or its plane's normal, in the tool's axes.", live=True
    )
    objective: str = setting(
        "default",
        "What spare joints pursue; the default keeps them from the ends of their ranges.",
        choices=_OBJECTIVES,
        live=True,
    )
    rest_posture: str = setting(
        "", "An SRDF posture for spare joints to stay near, in place of the objective.", live=True
    )
    max_linear_speed: float = _passed_on("max_linear_speed", "The tool's top speed.", "m/s")
    max_angular_speed: float = _passed_on("max_angular_speed", "Its top turning speed.", "rad/s")
    velocity_scale: float = _passed_on("velocity_scale", "The share of the joints' speed to use.")
    acceleration_scale: float = _passed_on(
        "acceleration_scale", "The share of the joints' acceleration to use."
    )
    braking_scale: float = _passed_on(
        "braking_scale", "The share of that acceleration with which stops are planned."
    )
    joint_margin: float = _passed_on(
        "joint_margin", "How far inside its limits a joint stops.", "rad", default=0.005
    )
    pose_gain: float = _passed_on(
        "pose_gain", "The rate at which the last of the way to a pose is closed.", "1/s"
    )
    max_following_error: float = _passed_on(
        "max_following_error", "How far a joint may be from its recent commands.", "rad"
    )
    max_lag: float = _passed_on("max_lag", "How far back a command counts as recent.", "s")
    drift_gain: float = setting(
        3.0,
        "With velocity output, the rate at which the arm is steered back to its path.",
        unit="1/s",
        low=0,
        high=20,
        live=True,
    )
    keep_out_planes: tuple[float, ...] = setting(
        (),
        "Six numbers a plane, in the base: a point, then the normal toward the allowed side.",
        unit="m",
        live=True,
    )
    keep_out_spheres: tuple[float, ...] = setting(
        (), "Four numbers a sphere, in the base: its centre, then its radius.", unit="m", live=True
    )
    keep_out_links: tuple[str, ...] = setting(
        (), "Links whose origins stay out of the zones, as the tool point does.", live=True
    )
    keep_out_margin: float = setting(
        0.0, "The clearance kept from each zone.", unit="m", low=0, high=10, live=True
    )

    def __post_init__(self) -> None:
        if self.timeout < 2 / self.rate:
            raise InputError(f"parameter 'timeout' must be at least two periods, {2 / self.rate:g}")
        if len(self.task_axis) != 3 or not any(self.task_axis):
            raise InputError("parameter 'task_axis' must be three numbers, not all zero")
        self.zones()

    @property
    def topic(self) -> str:
        controller, topic = _CONTROLLERS[self.output]
        return self.command_topic or f"{self.controller or controller}/{topic}"

    def for_servo(self, arm: Arm) -> dict[str, Any]:
        """The keywords of `Servo`."""
        objective: Any = None if self.objective == "default" else self.objective
        if self.rest_posture:
            objective = make_objective(arm, "posture", rest=arm.named_posture(self.rest_posture))
        return {
            "task": Task(self.task, axis=self.task_axis),
            "objective": objective,
            "keep_out": self.zones(),
            **{name: getattr(self, name) for name in RANGES},
        }

    def zones(self) -> list[KeepOutZone]:
        shared: dict[str, Any] = {"links": self.keep_out_links, "margin": self.keep_out_margin}
        planes = enumerate(self._rows("keep_out_planes", 6))
        spheres = enumerate(self._rows("keep_out_spheres", 4))
        return [
            *(KeepOutPlane(row[:3], row[3:], name=f"plane {i}", **shared) for i, row in planes),
            *(KeepOutSphere(row[:3], row[3], name=f"sphere {i}", **shared) for i, row in spheres),
        ]

    def _rows(self, name: str, width: int) -> list[tuple[float, ...]]:
        values = getattr(self, name)
        if len(values) % width:
            raise InputError(f"parameter '{name}' needs {width} numbers a zone, not {len(values)}")
        return [values[i : i + width] for i in range(0, len(values), width)]
