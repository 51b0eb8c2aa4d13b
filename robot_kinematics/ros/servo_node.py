"""servo_node: twists and pose targets in, a stream of joint commands out."""

from __future__ import annotations

import time
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseStamped, TwistStamped
from rclpy.qos import QoSProfile, ReliabilityPolicy
from std_msgs.msg import Bool
from std_srvs.srv import SetBool
from visualization_msgs.msg import Marker

from robot_kinematics._typing import Array
from robot_kinematics.analysis import near_singularity
from robot_kinematics.control.servo import KeepOutPlane, KeepOutSphere
from robot_kinematics.errors import KinematicsError
from robot_kinematics.ros.base_node import LATCHED, Health
from robot_kinematics.ros.command_claims import join_arbitration
from robot_kinematics.ros.messages import ERROR, OK, WARN, status_message
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.run import run
from robot_kinematics.ros.rviz import drawings
from robot_kinematics.ros.rviz.board import MarkerBoard
from robot_kinematics.ros.servoing.controller import Controller
from robot_kinematics.ros.servoing.driver import Driver
from robot_kinematics.ros.servoing.pulse import Pulse
from robot_kinematics.ros.servoing.report import report_of
from robot_kinematics.ros.servoing.settings import ServoNodeSettings
from robot_kinematics.ros.servoing.targets import read_target

# Only the newest target counts: a queue would replay the past.
_NEWEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
_STATUS_PERIOD = 0.05
_STATUS_REPEAT = 0.25
_PAUSED = 1.0


class ServoNode(RobotNode[ServoNodeSettings]):
    """Follows a stream of twists or poses within every limit. Silence, stale joint states, a bad
    target, disabling and shutdown brake the arm to rest; after that the node publishes no commands.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__("servo_node", ServoNodeSettings, **options)
        self._driver: Driver | None = None
        self._enabled = self.settings.enabled
        self._incoming: tuple[TwistStamped | PoseStamped, float] | None = None
        self._said: tuple[str, float] = ("", 0.0)
        self._cycled = 0.0
        self._controller = Controller(self)
        self._arbiter = join_arbitration(self)
        self._pulse = Pulse(self, self._controller.topic, self._abandon)
        self._markers = MarkerBoard(self, "The keep-out zones.")
        self._status = self.advertise(
            DiagnosticStatus,
            "~/status",
            "What the servo is doing and what limits it, with the values `state`, `limit`, "
            "`limiter`, `scale` and `singularity`.",
            LATCHED,
        )
        self.subscribe(
            TwistStamped,
            "~/target_twist",
            self._on_target,
            "The tool point's velocity, in the axes of the header's frame. Send it continually.",
            _NEWEST,
        )
        self.subscribe(
            PoseStamped,
            "~/target_pose",
            self._on_target,
            "A pose for the tool to go straight to. Send it continually.",
            _NEWEST,
        )
        self.subscribe(
            Bool, "~/enable", lambda message: self._enable(message.data), "As the service."
        )
        self.serve(
            SetBool, "~/enable", self._on_enable, "False brakes the arm and ignores targets."
        )
        self.every(1 / self.settings.rate, self._cycle)
        self.every(_STATUS_PERIOD, self._supervise, steady=True)

    def on_robot(self) -> None:
        driver = Driver(self.arm, self.settings, self._arbiter, self._controller)
        self._controller.use(self.arm.joint_names)
        near_singularity(self.arm, self.arm.chain.middle)  # its first call is slow
        self._arbiter.release()
        self._arbiter.joints = self.arm.joint_names
        self._driver, self._incoming, driver.pilot.enabled = driver, None, self._enabled
        self._markers.show("keep_out", self._draw_zones)

    def on_settings(self, settings: ServoNodeSettings) -> None:
        if self._driver is not None:
            self._driver.configure(settings)
            self._markers.show("keep_out", self._draw_zones)
        try:
            super().on_settings(settings)
        except KinematicsError:
            if self._driver is not None:
                self._driver.configure(self.settings)
            raise

    def on_time_jump(self) -> None:
        super().on_time_jump()
        self.brake("the clock jumped back")

    def brake(self, reason: str) -> None:
        self._incoming = None
        if self._driver is not None:
            self._driver.pilot.drop_target(reason)

    def at_rest(self) -> bool:
        return self._driver is None or not self._driver.pilot.active

    def health(self) -> Health:
        if self._driver is None:
            return WARN, self.hindrance, {}
        report, joints = report_of(self._driver.pilot), self._controller.joints
        measured, hindrance = self._sense(self.now())
        hindrance = self.clock_problem or hindrance
        if report.state == "idle" and hindrance:
            report = report._replace(text=hindrance, warning=True)
        values = {
            "state": report.state,
            "limit": report.limit,
            "limiter": report.limiter,
            "scale": f"{report.scale:.3f}",
            "singularity": "unknown"
            if measured is None
            else near_singularity(self.arm, measured) or "none",
            "pace": f"{self._driver.pace:.2f}",
            "joint_order": "from the controller" if joints.confirmed else "assumed",
            **self._pulse.values(),
        }
        level = ERROR if joints.mismatch else WARN if report.warning else OK
        return level, f"{report.state}: {report.text}", values

    def _on_target(self, message: TwistStamped | PoseStamped) -> None:
        # Read once a cycle, so that a flood of targets costs little.
        if self._enabled:
            self._incoming = message, self.now()

    def _on_enable(self, request: SetBool.Request, response: SetBool.Response) -> None:
        self._enable(request.data)
        response.success, response.message = True, "enabled" if request.data else "disabled"

    def _enable(self, enabled: bool) -> None:
        if not enabled:
            self._incoming = None
        self._enabled = enabled
        if self._driver is not None:
            self._driver.pilot.enable(enabled)

    def _cycle(self) -> None:
        driver, now = self._driver, self.now()
        if driver is None:
            return
        self._cycled = time.monotonic()
        self._pulse.check()
        if self._controller.joints.mismatch and driver.pilot.active:
            self._abandon(self._controller.joints.problem)
        if self._incoming is not None:
            self._take_target(driver, *self._incoming)
        simulated = getattr(self.get_clock(), "ros_time_is_active", False)
        try:
            driver.cycle(now, *self._sense(now), simulated)
        except Exception:
            self._abandon("internal error")
            raise
        self._pulse.commanding(driver.pilot.active)

    def _take_target(self, driver: Driver, message: Any, received: float) -> None:
        self._incoming = None
        try:
            target = read_target(self, message)
        except KinematicsError as error:
            driver.pilot.drop_target(f"bad target: {error}")
            self.complain(f"bad target: {error}")
            return
        if self.settings.release_on_zero and target.is_zero:
            driver.pilot.drop_target("the twist is zero", fault=False)
        else:
            driver.pilot.aim(target, received)

    def _sense(self, now: float) -> tuple[Array | None, str]:
        """The measured joints if they are fresh, and what forbids motion."""
        try:
            measured = self.joint_states.positions(self.arm.joint_names, now)
        except KinematicsError as error:
            return None, "; ".join(filter(None, [str(error), self._controller.joints.problem]))
        return measured, self.hindrance or self._controller.joints.problem

    def _abandon(self, reason: str) -> None:
        self._incoming = None
        if self._driver is not None:
            self._driver.abandon(reason)
        self.complain(reason)

    def _supervise(self) -> None:
        if self._driver is not None:
            self._controller.check(moving=not self.at_rest(), running=not self.hindrance)
        if self.closing and not self.at_rest() and time.monotonic() - self._cycled > _PAUSED:
            self._abandon("shut down while the clock stood still")
            self._pulse.commanding(False)
        level, text, values = self.health()
        said, when = self._said
        if text != said and level == ERROR:
            self.complain(text, ERROR)
        if text != said or time.monotonic() - when > _STATUS_REPEAT:
            self._said = text, time.monotonic()
            self._status.publish(status_message(level, self.full_name, text, values))

    def _draw_zones(self) -> list[Marker]:
        zones = self.settings.zones()
        planes = [zone for zone in zones if isinstance(zone, KeepOutPlane)]
        spheres = [zone for zone in zones if isinstance(zone, KeepOutSphere) and zone.radius]
        return [
            *(drawings.keep_out_plane(self.arm, plane.point, plane.normal) for plane in planes),
            *(drawings.keep_out_sphere(sphere.center, sphere.radius) for sphere in spheres),
        ]


def main(args: list[str] | None = None) -> None:
    run(ServoNode, args)


if __name__ == "__main__":
    main()
