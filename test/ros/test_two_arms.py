"""Two arms, each in its own namespace and with its own frame prefix."""

import numpy as np
import pytest

from support.robots import bundled_arm
from support.ros import PATIENT
from support.ros_motion import Cell

pytest.importorskip("tf2_msgs")

from tf2_msgs.msg import TFMessage

ARM = bundled_arm("ur5e")


def test_each_arm_obeys_only_its_own_targets_and_frames(graph):
    cells = {}
    for side in ("left", "right"):
        robot = {"description": "ur5e", "frame_prefix": f"{side}/"}
        cells[side] = Cell(graph, ARM, robot, namespace=side)
        graph.start("state_node", {**robot, **PATIENT, "rate": 20}, namespace=side)
    graph.start(
        "state_node",
        {"description": "ur5e", "publish_tf": False},
        namespace="left",
        remap={"__node": "quiet"},
    )
    left, right = (cell.wait_until_ready() for cell in cells.values())
    graph.wait_until_healthy("left/state_node", "right/state_node", "left/quiet")
    transforms = graph.record(TFMessage, "/tf")

    assert "unknown frame 'right/tool0'" in left.outcome(left.pose(np.eye(4), "right/tool0"))
    goals = left.start + 0.1, right.start - 0.1
    requests = (
        left.pose(ARM.fk(goals[0]), "left/base_link"),
        right.pose(ARM.fk(goals[1]), "right/base_link"),
    )
    for cell, request, goal in zip((left, right), requests, goals, strict=True):
        cell.expect(request)
        assert cell.settled() == pytest.approx(goal, abs=1e-5)
        assert cell.faults() == []

    def prefixes():
        frames = (item.child_frame_id for message in transforms for item in message.transforms)
        return {frame.split("/")[0] for frame in frames}

    graph.wait_for(lambda: len(prefixes()) >= 2)
    assert prefixes() == {"left", "right"}
