"""A compute_ik round trip, against a service of the same type that does nothing."""

from __future__ import annotations

import importlib.util
import statistics
import time
from typing import Any

import robot_kinematics as rk
from benchmarks.harness import Report, random_configurations

REQUESTS, ROUNDS = 200, 7

# On the same executor as service_node.
IDLE_SERVICE = """
import sys, rclpy
from moveit_msgs.srv import GetPositionIK
from robot_kinematics.ros.run import make_executor
rclpy.init()
node = rclpy.create_node("idle", namespace=sys.argv[1])
node.create_service(GetPositionIK, "idle/compute_ik", lambda request, response: response)
executor = make_executor()
executor.add_node(node)
while True:
    executor.spin_once(timeout_sec=0.1)
"""


def run(report: Report) -> None:
    report.heading("MoveIt's services, over DDS")
    if importlib.util.find_spec("moveit_msgs") is None:
        report.note("skipped: ROS 2 with moveit_msgs is not installed")
        return
    from robot_kinematics.ros.demo.sandbox import Sandbox

    with Sandbox() as graph:
        graph.start_python("idle", ["-c", IDLE_SERVICE, graph.namespace])
        for name in ("ur5e", "panda"):
            graph.start("service_node", {"description": name}, namespace=name)
            ours, idle = _round_trips(graph, f"{name}/service_node", _requests(rk.load_arm(name)))
            report.ratio(f"compute_ik round trip, {name}", ours, "an idle service", idle, 1.5)


def _requests(arm: rk.Arm) -> list[Any]:
    """Random reachable poses, each from a mid-range seed."""
    from moveit_msgs.srv import GetPositionIK

    from robot_kinematics.ros.messages import doubles, pose_message

    requests = []
    for pose in arm.fk(random_configurations(arm, REQUESTS)):
        requests.append(GetPositionIK.Request())
        wanted = requests[-1].ik_request
        wanted.pose_stamped.header.frame_id, wanted.pose_stamped.pose = arm.base, pose_message(pose)
        wanted.robot_state.joint_state.name = arm.joint_names
        wanted.robot_state.joint_state.position = doubles(arm.chain.middle)
    return requests


def _round_trips(graph: Any, server: str, requests: list[Any]) -> tuple[float, float]:
    """The median round trip of `server` and of the idle service, which take turns."""
    from moveit_msgs.srv import GetPositionIK

    times: dict[str, list[float]] = {server: [], "idle": []}
    clients = {
        name: graph.node.create_client(GetPositionIK, f"{name}/compute_ik") for name in times
    }
    graph.wait_for(lambda: all(client.service_is_ready() for client in clients.values()))
    for _ in range(ROUNDS):
        for name, client in clients.items():
            for request in requests:
                start = time.perf_counter()
                reply = client.call_async(request)
                graph.wait_for(reply.done, f"the reply of {name}")
                times[name].append(time.perf_counter() - start)
                if name == server and reply.result().error_code.val != 1:
                    raise RuntimeError(f"compute_ik failed: {reply.result().error_code}")
    return statistics.median(times[server]), statistics.median(times["idle"])
