"""Interleaved timing, and the table that every benchmark reports to."""

from __future__ import annotations

import json
import math
import time
import tracemalloc
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

import robot_kinematics as rk
from robot_kinematics._resources import data_folder
from robot_kinematics._typing import Array

REAL_ROBOTS = Path(__file__).resolve().parents[2] / "shared" / "robots"


class Report:
    """Prints each figure as it comes, and remembers the targets that were missed."""

    def __init__(self) -> None:
        self.missed: list[str] = []

    def heading(self, text: str) -> None:
        print(f"\n{text}\n{'-' * len(text)}", flush=True)

    def ratio(
        self,
        job: str,
        ours: float,
        peer: str,
        theirs: float,
        at_most: float | None = None,
        note: str = "",
    ) -> None:
        """Our seconds over a peer's."""
        text = f"{duration(ours):>9} / {duration(theirs):>9} {peer:<18} = {ours / theirs:<6.3g}"
        self._line(job, text, ours / theirs, at_most, note)

    def figure(
        self, job: str, value: float, unit: str, at_most: float | None = None, note: str = ""
    ) -> None:
        """A measurement that has no peer."""
        self._line(job, f"{value:>9.4g} {unit}", value, at_most, note)

    def note(self, text: str) -> None:
        print(text, flush=True)

    def _line(self, job: str, text: str, value: float, at_most: float | None, note: str) -> None:
        verdict = ""
        if at_most is not None:
            verdict = f"(at most {at_most:g}: {'met' if value <= at_most else 'MISSED'})"
            if not value <= at_most:
                self.missed.append(job)
        print(f"{job:<44} {text} {verdict} {note}".rstrip(), flush=True)


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def interleaved(jobs: Mapping[str, Callable[[], object]], rounds: int = 7) -> dict[str, float]:
    """Each job's quickest time in seconds. They take turns, so that drift hits all alike."""
    best = dict.fromkeys(jobs, math.inf)
    for _ in range(rounds):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            best[name] = min(best[name], time.perf_counter() - start)
    return best


def per_call(
    calls: Mapping[str, Callable[[Any], object]], inputs: Iterable[Any], rounds: int = 7
) -> dict[str, float]:
    """Each function's mean seconds a call over the same inputs, in its quickest round."""
    items = list(inputs)

    def over_inputs(call: Callable[[Any], object]) -> Callable[[], None]:
        def job() -> None:
            for item in items:
                call(item)

        return job

    totals = interleaved({name: over_inputs(call) for name, call in calls.items()}, rounds)
    return {name: total / len(items) for name, total in totals.items()}


def peak_megabytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def initial_posture(arm: rk.Arm) -> Array:
    return np.array([arm.robot.initial_positions[name] for name in arm.joint_names])


def bundled_file(name: str) -> Path:
    return data_folder("urdf") / f"{name}.urdf"


def real_arms() -> dict[str, tuple[Path, str, str]]:
    """(file, base, tip) of each maker's description by name; empty where they are absent."""
    index = REAL_ROBOTS / "index.json"
    entries = json.loads(index.read_text()) if index.is_file() else []
    return {Path(e["file"]).stem: (REAL_ROBOTS / e["file"], e["base"], e["tip"]) for e in entries}


def random_configurations(arm: rk.Arm, count: int, seed: int = 0) -> Array:
    """(count, n), uniform inside the limits; an unbounded joint within one turn."""
    lower = np.where(np.isfinite(arm.lower), arm.lower, -np.pi)
    upper = np.where(np.isfinite(arm.upper), arm.upper, np.pi)
    return np.random.default_rng(seed).uniform(lower, upper, (count, arm.dof))
