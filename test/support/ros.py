"""Real nodes in processes of their own, on a private graph. Importing this skips without ROS."""

import contextlib
import inspect
import signal
import threading
import time

import numpy as np
import pytest

pytest.importorskip("rclpy", reason="ROS 2 is not installed")

from geometry_msgs.msg import PoseStamped
from rclpy.qos import QoSProfile
from rclpy.subscription import Subscription
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import JointState

from robot_kinematics.ros.demo.sandbox import Sandbox
from robot_kinematics.ros.messages import doubles, pose_message, time_message

# On a loaded machine a healthy publisher can be silent for a second.
PATIENT = {"joint_state_timeout": 5.0}
_HAS_MESSAGE_INFO = hasattr(Subscription, "CallbackType")


class Graph(Sandbox):
    """A Sandbox with what only tests need. It fails a test whose node logged a traceback."""

    def __init__(self, quiet=False):
        super().__init__()
        self._quiet = quiet

    def close(self):
        self.stop_all()
        logs = {process: process.log for process in self.processes}
        for process, log in logs.items():
            if not self._quiet or "Traceback" in log:
                print(f"--- {process.name}\n{log}")
        super().close()
        assert not [process.name for process, log in logs.items() if "Traceback" in log]

    def record_timed(self, interface, topic):
        """A growing list of (time sent, message); where rclpy cannot tell, the time received."""
        timed = []

        def note(*arguments):
            # Some events executors pass the message and its details as one pair.
            message, *info = arguments[0] if isinstance(arguments[0], tuple) else arguments
            timed.append((info[0]["source_timestamp"] / 1e9 if info else time.time(), message))

        if _HAS_MESSAGE_INFO:
            # rclpy gives the details only to a callback that requires two arguments.
            note.__signature__ = inspect.signature(lambda message, info: None)
        self.node.create_subscription(interface, topic, note, QoSProfile(depth=5000))
        return timed

    @contextlib.contextmanager
    def stream(self, topic, make_message, rate):
        """Publish `make_message()` at `rate` while the block waits or spins."""
        self.publish(topic, make_message())
        publisher = self._publishers[topic]
        timer = self.node.create_timer(1 / rate, lambda: publisher.publish(make_message()))
        try:
            yield
        finally:
            self.node.destroy_timer(timer)

    @contextlib.contextmanager
    def flood(self, topic, message, rate):
        """As `stream`, from a thread: so fast a timer would crowd out all that the test hears."""
        self.publish(topic, message)
        done = threading.Event()

        def repeat():
            while not done.wait(1 / rate):
                self._publishers[topic].publish(message)

        thread = threading.Thread(target=repeat)
        thread.start()
        try:
            yield
        finally:
            done.set()
            thread.join()

    def kill(self, process):
        process.interrupt(signal.SIGKILL)
        process.wait()

    def stop(self, process, number=signal.SIGINT):
        """End a node as Ctrl-C does, spinning meanwhile, and return its exit status."""
        process.interrupt(number)
        self.wait_for(lambda: not process.running, f"{process.name} to exit")
        return process.wait()


class Joints:
    """The arm as `topic` reports it: every message, and the latest state in the arm's order."""

    def __init__(self, graph, arm, topic="joint_states"):
        self._graph, self._names = graph, arm.joint_names
        self.messages = graph.record(JointState, topic)
        graph.wait_for(lambda: self.messages, "joint states")

    @property
    def q(self):
        return self.ordered(self.messages[-1], "position")

    @property
    def qd(self):
        return self.ordered(self.messages[-1], "velocity")

    def ordered(self, message, field):
        values = getattr(message, field)
        return np.array([values[message.name.index(name)] for name in self._names])

    def wait_until_at(self, q, tolerance=1e-6):
        self._graph.wait_for(lambda: np.abs(self.q - q).max() < tolerance, f"the arm to reach {q}")

    def wait_until_moving(self, speed=0.05):
        self._graph.wait_for(lambda: np.abs(self.qd).max() > speed, "the arm to move")


class SimulatedClock:
    """Publishes /clock while the graph spins. Set `paused`, or `time` to make it jump."""

    def __init__(self, graph, start=1000.0, step=0.002):
        self.time, self.paused, self._step = start, False, step
        self._publisher = graph.node.create_publisher(Clock, "/clock", 10)
        self.timer = graph.node.create_timer(step, self._tick)

    def _tick(self):
        self.time += 0.0 if self.paused else self._step
        self._publisher.publish(Clock(clock=time_message(self.time)))


def pose_stamped(matrix, frame="", stamp=0.0):
    message = PoseStamped(pose=pose_message(matrix))
    message.header.frame_id, message.header.stamp = frame, time_message(stamp)
    return message


def joint_state(names, positions, velocities=(), efforts=(), stamp=0.0):
    message = JointState(
        name=list(names),
        position=doubles(positions),
        velocity=doubles(velocities),
        effort=doubles(efforts),
    )
    message.header.stamp = time_message(stamp)
    return message
