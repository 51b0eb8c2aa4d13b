"""A node's `~/markers` topic."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain

from visualization_msgs.msg import Marker, MarkerArray

from robot_kinematics.ros.base_node import LATCHED
from robot_kinematics.ros.robot_node import RobotNode
from robot_kinematics.ros.rviz.markers import named, replacing_all

_PERIOD = 0.1


class MarkerBoard:
    """Drawings by name, in the arm's base frame; each message holds them all.

    A drawing is made later, and only if something subscribes, so `show` costs its caller nothing.
    """

    def __init__(self, node: RobotNode, description: str) -> None:
        self._node = node
        self._publisher = node.advertise(MarkerArray, "~/markers", description, LATCHED)
        self._wanted: dict[str, Callable[[], list[Marker]]] = {}
        self._drawn: dict[str, list[Marker]] = {}
        node.every(_PERIOD, self._publish, steady=True)

    def show(self, name: str, draw: Callable[..., list[Marker]], *arguments: object) -> None:
        """Replace the drawing `name`, which is its markers' namespace, by `draw(*arguments)`."""
        self._wanted[name] = lambda: draw(*arguments)

    def erase(self, *names: str) -> None:
        """Remove these drawings, or all of them."""
        for name in names or [*self._drawn, *self._wanted]:
            if self._drawn.get(name) or name in self._wanted:
                self.show(name, list)

    def _publish(self) -> None:
        if not self._wanted or not self._publisher.get_subscription_count():
            return
        while self._wanted:
            name, draw = self._wanted.popitem()
            self._drawn[name] = named(draw(), name, self._node.frames.base)
        self._publisher.publish(replacing_all(chain.from_iterable(self._drawn.values())))
