"""The servo's heartbeat, and when its absence calls for a zero velocity."""

from __future__ import annotations

import json
import math
from typing import NamedTuple

from robot_kinematics.errors import InputError
from robot_kinematics.kinematics._chain import MAX_CHAIN_JOINTS

BEAT_PERIOD = 0.01
CHECK_PERIOD = 0.005
# More than one, in case the servo's last command overtakes the first.
_ZEROS = 10


class Heartbeat(NamedTuple):
    """It tells the watchdog all that it needs, so that the two cannot be set up differently."""

    topic: str
    joints: int
    timeout: float
    commanding: bool

    def to_text(self) -> str:
        return json.dumps(self._asdict())

    @staticmethod
    def from_text(text: str) -> Heartbeat:
        try:
            beat = Heartbeat(**json.loads(text))
            fits = isinstance(beat.topic, str) and type(beat.joints) is int
            if fits and 0 < beat.joints <= MAX_CHAIN_JOINTS and 0 < beat.timeout <= 60:
                return beat
        except (ValueError, TypeError, RecursionError):
            pass
        raise InputError(f"not a servo's heartbeat: {text!r:.80}")


class Watchdog:
    """Times are steady. It is silent unless the servo vanishes while it commands the arm."""

    def __init__(self) -> None:
        self.latest: Heartbeat | None = None
        self.tripped = self._excused = False
        self._deadline = self._checked = math.inf
        self._zeros_left = 0

    @property
    def armed(self) -> bool:
        return self._zeros_left > 0

    def hear(self, beat: Heartbeat, now: float) -> None:
        if not self.armed:
            self._checked = now
        self.latest, self.tripped, self._deadline = beat, False, now + beat.timeout
        self._zeros_left, self._excused = _ZEROS if beat.commanding else 0, False

    def zero_is_due(self, now: float) -> bool:
        """Call every CHECK_PERIOD."""
        late, self._checked = now - self._checked > 4 * CHECK_PERIOD, now
        if not self.armed or now <= self._deadline:
            return False
        if late and not self._excused:
            # This process was held up itself, so heartbeats may be waiting to be read.
            self._excused = True
            return False
        self.tripped = True
        self._zeros_left -= 1
        return True
