"""Passes news on at once where it can, but no more often than a set rate."""

from __future__ import annotations

import math


class Throttle:
    """News that comes too early is kept, so that the last of a burst is never lost."""

    def __init__(self, period: float) -> None:
        self._period = period
        self._next = -math.inf
        self._has_news = False

    def note_news(self) -> None:
        self._has_news = True

    def is_due(self, now: float) -> bool:
        """Whether to publish now. A clock that has jumped back does not hold anything up."""
        if not self._has_news or self._next - 2 * self._period < now < self._next:
            return False
        # Keeping to a grid lets a jittery stream at the same rate through whole.
        on_grid = min(max(self._next, now - self._period / 2), now)
        self._has_news, self._next = False, on_grid + self._period
        return True
