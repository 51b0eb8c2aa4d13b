"""What all nodes share: settings, described topics, guarded callbacks and diagnostics."""

from __future__ import annotations

import time
import traceback
from collections.abc import Callable
from typing import Any, Generic, NamedTuple

from diagnostic_msgs.msg import DiagnosticArray
from rclpy.client import Client
from rclpy.clock import Clock, ClockType
from rclpy.node import Node
from rclpy.publisher import Publisher
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from rclpy.subscription import Subscription
from rclpy.timer import Timer

from robot_kinematics.errors import KinematicsError
from robot_kinematics.ros.messages import ERROR, OK, WARN, status_message, time_message
from robot_kinematics.ros.parameters import declare_settings, follow_changes
from robot_kinematics.ros.settings import SettingsT, updated

RELIABLE = QoSProfile(depth=10)
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
# As a subscriber's profile, it matches reliable and best-effort publishers alike.
BEST_EFFORT = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)

_DIAGNOSTICS_PERIOD = 1.0
_COMPLAINT_LIFETIME = 2.0
# A smaller step back is time synchronisation at work, and counts as a pause.
_CLOCK_CORRECTION = 0.005

Health = tuple[bytes, str, dict[str, Any]]


class Port(NamedTuple):
    """A topic, service or action of a node, for the reference manual."""

    role: str
    name: str
    interface: type
    description: str


class BaseNode(Node, Generic[SettingsT]):
    """A node whose parameters are `settings`. Subclasses override the methods under "Hooks"."""

    def __init__(self, name: str, settings_class: type[SettingsT], **options: Any) -> None:
        super().__init__(name, **options)
        self.settings = declare_settings(self, settings_class)
        self.full_name = f"{self.get_namespace().rstrip('/')}/{self.get_name()}"
        self.ports: list[Port] = []
        self.companions: list[Node] = []
        self.closing = False
        self._last_time = 0.0
        self._complaint = (OK, "", -_COMPLAINT_LIFETIME)
        self._logged = (OK, -_COMPLAINT_LIFETIME)
        self._diagnostics = self.advertise(DiagnosticArray, "/diagnostics", "The node's health.")
        self._reported = ((OK, ""), -_DIAGNOSTICS_PERIOD)
        self.every(_DIAGNOSTICS_PERIOD / 5, self._publish_diagnostics, steady=True)
        follow_changes(self, settings_class, self._change_settings)

    # Hooks

    def start(self) -> None:
        """Called once, after construction and before spinning."""

    def on_settings(self, settings: SettingsT) -> None:
        """Apply `settings`, about to replace `self.settings`, or raise a KinematicsError."""

    def on_time_jump(self) -> None:
        """The clock has gone back, so every time noted so far is void."""

    def brake(self, reason: str) -> None:
        """Begin to stop whatever motion the node is commanding."""

    def at_rest(self) -> bool:
        """Whether the node commands no motion, so that it may exit or take another robot."""
        return True

    def health(self) -> Health:
        """The level, summary and values for /diagnostics."""
        return OK, "running", {}

    # For subclasses

    def now(self) -> float:
        """ROS time in seconds, which is simulated time under use_sim_time."""
        now = self.get_clock().now().nanoseconds / 1e9
        jumped = now < self._last_time - _CLOCK_CORRECTION
        self._last_time = now if jumped else max(now, self._last_time)
        if jumped:
            self.on_time_jump()
        return self._last_time

    @property
    def clock_problem(self) -> str:
        """Why no timer on ROS time has run yet; empty once they do."""
        return "" if self.now() else "use_sim_time is set, but /clock has not started"

    def advertise(
        self, interface: type, topic: str, description: str, qos: QoSProfile = RELIABLE
    ) -> Publisher:
        self.ports.append(Port("publishes", topic, interface, description))
        return self.create_publisher(interface, topic, qos)

    def subscribe(
        self,
        interface: type,
        topic: str,
        callback: Callable[[Any], None],
        description: str,
        qos: QoSProfile = RELIABLE,
        raw: bool = False,
    ) -> Subscription:
        self.ports.append(Port("subscribes", topic, interface, description))
        return self.create_subscription(
            interface, topic, lambda message: self.guarded(callback, message), qos, raw=raw
        )

    def serve(
        self, interface: type, name: str, callback: Callable[[Any, Any], Any], description: str
    ) -> None:
        """If `callback(request, response)` raises, the response is sent as it stands."""
        self.ports.append(Port("serves", name, interface, description))
        self.create_service(
            interface,
            name,
            lambda request, response: self.guarded(callback, request, response) or response,
        )

    def connect(self, interface: type, name: str, description: str) -> Client:
        self.ports.append(Port("calls", name, interface, description))
        return self.create_client(interface, name)

    def every(self, period: float, callback: Callable[[], None], steady: bool = False) -> Timer:
        """A timer on ROS time or, if `steady`, one that runs on while a simulation is paused."""
        # A clock each, because the events executor objects to eight timers on one.
        clock = Clock(clock_type=ClockType.STEADY_TIME) if steady else None
        return self.create_timer(period, lambda: self.guarded(callback), clock=clock)

    def call_soon(self, callback: Callable[..., Any], *arguments: Any) -> None:
        """Have the node's own thread make a guarded call. Any thread may ask."""
        if self.executor is not None:
            self.executor.create_task(self.guarded, callback, *arguments)

    def guarded(self, callback: Callable[..., Any], *arguments: Any) -> Any:
        """Call `callback` so that the node survives it: bad input is reported, a bug brakes."""
        try:
            return callback(*arguments)
        except KinematicsError as error:
            self.complain(str(error))
        except Exception:
            self.complain(f"internal error: {traceback.format_exc()}", ERROR)
            if callback != self.brake:
                self.guarded(self.brake, "internal error")
        return None

    def complain(self, text: str, level: bytes = WARN) -> None:
        """Log a problem, at most once a second, and show it in the diagnostics for a while."""
        now = time.monotonic()
        last_level, _, last_time = self._complaint
        if level >= last_level or now - last_time >= 1.0:
            self._complaint = (level, text, now)
        if now - self._logged[1] < 1.0 and level <= self._logged[0]:
            return
        self._logged = (level, now)
        if level == ERROR:
            self.get_logger().error(text)
        else:
            self.get_logger().warning(text)

    def _change_settings(self, changes: dict[str, Any]) -> None:
        settings = updated(self.settings, changes)
        self.on_settings(settings)
        self.settings = settings

    def _diagnosis(self) -> Health:
        return self.health()

    def _publish_diagnostics(self) -> None:
        """Once a period, and sooner when the level changes or there is a new problem."""
        now = time.monotonic()
        level, text, values = self._diagnosis()
        if level != ERROR and self.clock_problem:
            level, text = WARN, self.clock_problem
        complaint_level, complaint, complained = self._complaint
        if now - complained < _COMPLAINT_LIFETIME and complaint_level > level:
            level, text = complaint_level, complaint
        gist, (last_gist, last_time) = (level, "" if level == OK else text), self._reported
        if gist == last_gist and now - last_time < 0.9 * _DIAGNOSTICS_PERIOD:
            return
        self._reported = (gist, now)
        status = status_message(level, self.full_name, text, values)
        status.hardware_id = str(values.get("robot", ""))
        message = DiagnosticArray(status=[status])
        message.header.stamp = time_message(self.now())
        self._diagnostics.publish(message)
