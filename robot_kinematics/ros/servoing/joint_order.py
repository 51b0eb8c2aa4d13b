"""Whether a controller is there to take commands, and in which order it wants the joints."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

# A controller's parameter service is discovered within this of its subscription, if it has one.
_DISCOVERY = 1.0
# The same, where the graph shows that no subscriber is the controller.
_BRIEF_DISCOVERY = 0.25
_RETRY = 1.0


class JointOrder:
    """Times are steady. A command with names in it, `by_name`, needs no order.

    Attributes:
        order: The joints as commands list them.
        problem: Why nothing may start to move; empty if it may.
        mismatch: Whether that problem would make any command wrong, even one that brakes.
        confirmed: Whether the order is the controller's own word.
    """

    def __init__(
        self, arm: Sequence[str], given: Sequence[str], topic: str, by_name: bool = False
    ) -> None:
        self._arm, self._given, self._topic, self._by_name = list(arm), list(given), topic, by_name
        self.order = self._given or self._arm
        self.confirmed = self.mismatch = False
        self._unheard = f"nothing subscribes to the command topic {topic}"
        self.problem = self._unheard
        self._seen = (0, False)
        self._changed, self._asked = 0.0, -math.inf
        self._answered = self._running = False
        self._disagreement = ""

    def observe(
        self,
        now: float,
        subscribers: int,
        reachable: bool,
        moving: bool,
        running: bool = True,
        may_be_controller: Callable[[], bool] = lambda: True,
    ) -> bool:
        """Note the graph's state. Returns whether to ask the controller for its joints now.

        An answer is final only while the robot is `running`, which its joint states show.
        """
        appeared = subscribers > self._seen[0] or (reachable and not self._seen[1])
        if appeared or running != self._running:
            # It may be a restarted controller, with other joints.
            self._answered, self._asked = False, -math.inf
            self._changed = now if appeared else self._changed
        self._seen, self._running = (subscribers, reachable), running
        waited = now - self._changed
        waiting = not self._answered and (
            reachable or waited < _BRIEF_DISCOVERY or (waited < _DISCOVERY and may_be_controller())
        )
        self.problem = self._disagreement
        if not subscribers:
            self.problem = self._unheard
        elif waiting and not moving and not self._disagreement:
            self.problem = f"waiting for the joint order of the controller behind {self._topic}"
        ask = reachable and (not self._answered or self.mismatch) and now - self._asked >= _RETRY
        if ask:
            self._asked = now
        return ask

    def answer(self, joints: Sequence[str]) -> None:
        """The controller's `joints` parameter; empty if it has none."""
        self._answered, self.confirmed = self._running, bool(joints)
        self._disagreement = self._compare(list(joints)) if joints else ""
        self.mismatch = bool(self._disagreement)
        if self.mismatch:
            self.problem = self._disagreement
        elif joints and not self._by_name:
            self.order = list(joints)

    def _compare(self, joints: list[str]) -> str:
        if self._by_name:
            fits = set(self._arm) <= set(joints)
        else:
            fits = sorted(joints) == sorted(self._arm)
        if not fits:
            return f"joint mismatch: the controller has {joints}, the arm {self._arm}"
        if self._given and not self._by_name and joints != self._given:
            return f"joint order mismatch: the controller has {joints}, 'joints' is {self._given}"
        return ""
