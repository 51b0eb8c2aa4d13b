"""The arbiter's messages, on a topic that the commanding nodes of one namespace share."""

from __future__ import annotations

import time
import uuid

from std_msgs.msg import String

from robot_kinematics.ros.arbiter import HEARTBEAT, Arbiter, Claim
from robot_kinematics.ros.base_node import BaseNode

_TOPIC = "command_claims"
_DESCRIPTION = "Internal: how the commanding nodes agree which of them has the arm."


def join_arbitration(node: BaseNode) -> Arbiter:
    """An arbiter in touch with its peers. Set its `joints` once the robot is known."""
    publisher = node.advertise(String, _TOPIC, _DESCRIPTION)
    # The suffix tells a restarted node from its former self.
    name = f"{node.get_name()}#{uuid.uuid4().hex[:8]}"
    arbiter = Arbiter(
        name, lambda claim: publisher.publish(String(data=claim.to_text())), time.monotonic
    )
    node.subscribe(
        String, _TOPIC, lambda message: arbiter.receive(Claim.from_text(message.data)), _DESCRIPTION
    )
    node.every(HEARTBEAT, arbiter.beat, steady=True)
    return arbiter
