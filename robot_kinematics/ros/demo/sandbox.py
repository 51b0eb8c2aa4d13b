"""A private ROS graph: node processes, and a client node to talk to them."""

from __future__ import annotations

import os
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import rclpy
import yaml
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from rcl_interfaces.srv import SetParametersAtomically
from rclpy.context import Context
from rclpy.node import Node
from rclpy.parameter import Parameter
from rclpy.publisher import Publisher
from rclpy.qos import QoSProfile
from rclpy.signals import SignalHandlerOptions

from robot_kinematics.errors import KinematicsError
from robot_kinematics.ros.demo.isolation import PrivateDomain, stay_on_localhost
from robot_kinematics.ros.demo.node_process import NodeProcess
from robot_kinematics.ros.run import make_executor

Found = TypeVar("Found")
SandboxT = TypeVar("SandboxT", bound="Sandbox")

_PATIENCE = 30.0
_FIRST_REPLY_TIME = 6.0
_DEEP_QUEUE = QoSProfile(depth=5000)
_PACKAGE_PARENT = Path(__file__).parents[3]


class SandboxError(KinematicsError):
    """A node died, or what was waited for never happened."""


class Sandbox:
    """Relative names are in `namespace`. The client's callbacks run only while it waits."""

    def __init__(self) -> None:
        stay_on_localhost()
        self.namespace = f"/sandbox_{os.getpid()}"
        self.processes: list[NodeProcess] = []
        self._domain = PrivateDomain()
        self._folder = tempfile.TemporaryDirectory(prefix="robot_kinematics_")
        self._publishers: dict[str, Publisher] = {}
        self._clients: dict[str, Any] = {}
        self.context = Context()
        rclpy.init(
            args=["--ros-args", "--disable-external-lib-logs"],
            context=self.context,
            domain_id=self._domain.number,
            signal_handler_options=SignalHandlerOptions.NO,
        )
        self.node = Node("client", namespace=self.namespace, context=self.context)
        self._diagnostics: dict[str, DiagnosticStatus] = {}
        self.node.create_subscription(DiagnosticArray, "/diagnostics", self._note_health, 100)
        self.executor = make_executor(self.context)
        self.executor.add_node(self.node)

    def __enter__(self: SandboxT) -> SandboxT:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def environment(self) -> dict[str, str]:
        """For a process that is to join this graph."""
        paths = [str(_PACKAGE_PARENT), *filter(None, [os.environ.get("PYTHONPATH")])]
        return {
            **os.environ,
            "ROS_DOMAIN_ID": str(self._domain.number),
            "ROS_LOG_DIR": self._folder.name,
            "PYTHONPATH": os.pathsep.join(paths),
        }

    def start(
        self,
        executable: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        files: Sequence[Path] = (),
        namespace: str = "",
        remap: Mapping[str, str] | None = None,
    ) -> NodeProcess:
        """Start one of the package's nodes, with `parameters` laid over those in `files`."""
        stem = Path(self._folder.name, f"{len(self.processes)}_{executable}")
        arguments = ["-m", f"robot_kinematics.ros.{executable}", "--ros-args"]
        rules = {"__ns": f"{self.namespace}/{namespace}".rstrip("/"), **(remap or {})}
        for old, new in rules.items():
            arguments += ["-r", f"{old}:={new}"]
        if parameters:
            files = [*files, stem.with_suffix(".yaml")]
            files[-1].write_text(_parameter_file(parameters), encoding="utf-8")
        for file in files:
            arguments += ["--params-file", str(file)]
        return self.start_python(executable, arguments)

    def start_python(self, name: str, arguments: Sequence[str]) -> NodeProcess:
        log_file = Path(self._folder.name, f"{len(self.processes)}.log")
        self.processes.append(NodeProcess(name, arguments, self.environment, log_file))
        return self.processes[-1]

    def wait_for(
        self, condition: Callable[[], Found | None], what: str = "", timeout: float = _PATIENCE
    ) -> Found:
        """Spin until `condition` gives something true, and return that."""
        deadline, next_check = time.monotonic() + timeout, 0.0
        while not (found := condition()):
            now = time.monotonic()
            if now > next_check:
                next_check = now + 0.2
                self._check_processes()
            if now > deadline:
                raise SandboxError(f"waited {timeout:g} s for {what or 'a condition'}")
            self.executor.spin_once(timeout_sec=0.01)
        return found

    def spin_for(self, duration: float) -> None:
        end = time.monotonic() + duration
        self.wait_for(lambda: time.monotonic() >= end, timeout=duration + _PATIENCE)

    def record(self, interface: type, topic: str, qos: QoSProfile = _DEEP_QUEUE) -> list[Any]:
        """A list that grows with each message on `topic`."""
        messages: list[Any] = []
        self.node.create_subscription(interface, topic, lambda item: messages.append(item), qos)
        return messages

    def publish(
        self, topic: str, message: Any, qos: QoSProfile = _DEEP_QUEUE, subscribers: int = 1
    ) -> None:
        """Publish once `subscribers` are listening."""
        if topic not in self._publishers:
            self._publishers[topic] = self.node.create_publisher(type(message), topic, qos)
        publisher = self._publishers[topic]
        self.wait_for(
            lambda: publisher.get_subscription_count() >= subscribers, f"a subscriber to {topic}"
        )
        publisher.publish(message)

    def call(self, interface: Any, service: str, request: Any = None) -> Any:
        """A service's first call may be made twice, so it must be harmless to repeat."""
        request, is_first = request or interface.Request(), service not in self._clients
        if is_first:
            self._clients[service] = self.node.create_client(interface, service)
        client = self._clients[service]
        self.wait_for(client.service_is_ready, f"the service {service}")
        calls = [client.call_async(request)]
        if is_first:
            # DDS drops a call if the client has matched the server, but not yet the reverse.
            overdue = time.monotonic() + _FIRST_REPLY_TIME
            self.wait_for(lambda: calls[0].done() or time.monotonic() > overdue)
            calls += [] if calls[0].done() else [client.call_async(request)]
        done = self.wait_for(lambda: [c for c in calls if c.done()], f"the reply of {service}")
        return done[0].result()

    def set_parameters(self, node: str, **values: Any) -> Any:
        """The SetParametersResult of changing a node's parameters together."""
        parameters = [Parameter(key, value=item).to_parameter_msg() for key, item in values.items()]
        request = SetParametersAtomically.Request(parameters=parameters)
        service = f"{node}/set_parameters_atomically"
        return self.call(SetParametersAtomically, service, request).result

    def diagnostics(self, node: str) -> DiagnosticStatus | None:
        """The latest from a node, named as in "left/sim_node"."""
        return self._diagnostics.get(f"{self.namespace}/{node}")

    def wait_until_healthy(self, *nodes: str) -> None:
        """Until each has its robot and fresh joint states, and is in touch with the client."""

        def is_healthy(node: str) -> bool:
            return getattr(self.diagnostics(node), "level", None) == DiagnosticStatus.OK

        for node in nodes:
            self._diagnostics.pop(f"{self.namespace}/{node}", None)
        for node in nodes:
            self.wait_for(partial(is_healthy, node), f"{node} to be healthy")

    def stop_all(self) -> None:
        for process in self.processes:
            process.interrupt()
        for process in self.processes:
            process.wait()

    def close(self) -> None:
        self.stop_all()
        self.executor.shutdown()
        self.node.destroy_node()
        self.context.try_shutdown()
        self._domain.release()
        self._folder.cleanup()

    def _note_health(self, message: DiagnosticArray) -> None:
        self._diagnostics.update((status.name, status) for status in message.status)

    def _check_processes(self) -> None:
        for process in self.processes:
            if process.expected_to_run and not process.running:
                raise SandboxError(f"{process.name} ended unexpectedly:\n{process.log}")


class _QuotingDumper(yaml.SafeDumper):
    """ROS reads more plain words as numbers and booleans than PyYAML does."""

    def represent_str(self, data: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", data, style='"')

    def ignore_aliases(self, data: Any) -> bool:
        return True


_QuotingDumper.add_representer(str, _QuotingDumper.represent_str)


def _parameter_file(parameters: Mapping[str, Any]) -> str:
    values = {
        name: value.tolist() if hasattr(value, "tolist") else value
        for name, value in parameters.items()
    }
    return yaml.dump({"/**": {"ros__parameters": values}}, Dumper=_QuotingDumper)
