"""A node's life: start, spin, and on Ctrl-C or SIGTERM brake before leaving."""

from __future__ import annotations

import signal
import sys
import time
from collections.abc import Callable

import rclpy
from rclpy.context import Context
from rclpy.executors import Executor, SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from rclpy.task import Future

from robot_kinematics.errors import KinematicsError
from robot_kinematics.ros.base_node import BaseNode

# ros2 launch kills a node ten seconds after interrupting it.
_BRAKING_TIME = 8.0
# Reliable messages need a moment to reach their subscribers.
_FLUSH_TIME = 0.1


def make_executor(context: Context | None = None) -> Executor:
    """The events executor, which costs a quarter as much a message, where rclpy has it."""
    try:
        from rclpy.experimental import EventsExecutor
    except ImportError:
        return SingleThreadedExecutor(context=context)
    return EventsExecutor(context=context)


def run(make_node: Callable[[], BaseNode], args: list[str] | None = None) -> None:
    """Run a node until it is told to end. Bad parameters exit with status 1 and their cause."""
    # rclpy's own handlers would shut the context down at once, leaving no way to brake.
    signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda received, _: signals.append(received))
    rclpy.init(args=args, signal_handler_options=SignalHandlerOptions.NO)
    try:
        node = make_node()
        node.start()
        _spin(node, signals)
    except KinematicsError as error:
        sys.exit(f"error: {error}")
    finally:
        rclpy.try_shutdown()


def _spin(node: BaseNode, signals: list[int]) -> None:
    executor = make_executor()
    nodes = [node, *node.companions]
    finished = Future()
    deadline = float("inf")

    def watch_signals() -> None:
        nonlocal deadline
        if signals and not node.closing:
            node.closing, deadline = True, time.monotonic() + _BRAKING_TIME
            node.brake("the node is shutting down")
        if node.closing and (time.monotonic() > deadline or node.at_rest()):
            finished.set_result(None)

    node.every(0.05, watch_signals, steady=True)
    for member in nodes:
        executor.add_node(member)
    # With no timeout, some builds of the events executor overflow their deadline and hang.
    while not finished.done():
        executor.spin_until_future_complete(finished, timeout_sec=3600.0)
    time.sleep(_FLUSH_TIME)
    executor.shutdown()
    for member in nodes:
        member.destroy_node()
