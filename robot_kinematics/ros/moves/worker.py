"""A thread for planning, so that the node's own thread is always free to stop the arm."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from robot_kinematics.errors import KinematicsError


class Worker:
    """Runs jobs in order. `hand_back(callback, value)` must call it on the node's thread."""

    def __init__(self, hand_back: Callable[[Callable[[Any], None], Any], None]) -> None:
        self._hand_back = hand_back
        self._pool = ThreadPoolExecutor(1, "planning")

    def submit(
        self, job: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[str], None]
    ) -> None:
        self._pool.submit(self._work, job, done, failed)

    def close(self) -> None:
        self._pool.shutdown(cancel_futures=True)

    def _work(
        self, job: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[str], None]
    ) -> None:
        try:
            result = job()
        except KinematicsError as error:
            self._hand_back(failed, str(error))
        except Exception as error:
            traceback.print_exc()
            self._hand_back(failed, f"internal error: {error!r}")
        else:
            self._hand_back(done, result)
