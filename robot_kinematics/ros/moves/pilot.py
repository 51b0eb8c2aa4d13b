"""Hands trajectories to the controller so that velocity stays continuous, and sees them through."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np

from robot_kinematics._typing import Array
from robot_kinematics.arm import Arm
from robot_kinematics.motion import Trajectory, plan_stop
from robot_kinematics.ros.joint_states import StaleStateError
from robot_kinematics.ros.moves.measured_start import carry_on, gentle_stop, velocity_of
from robot_kinematics.ros.moves.progress import Progress
from robot_kinematics.ros.moves.sensing import Sensor
from robot_kinematics.ros.moves.settings import MoveSettings
from robot_kinematics.ros.moves.splicing import Knots, coast, cut, final_state, join
from robot_kinematics.ros.moves.verdict import MoveFailed, is_over

# A longer trajectory may take more than the lead time to deliver, and must not start before then.
_MOST_STAMPED_POINTS = 1000
_SAME_GOAL = 1e-6
# Starting again from the measured state costs a coast; the new plan then gets these lead times.
_LEAST_RUN = 3

Planner = Callable[[Array, Array, Array], Trajectory]


class Controller(Protocol):
    """A trajectory controller. `failure` and `finished` speak of the last trajectory sent."""

    failure: str
    finished: bool
    most_points: int

    def unavailable(self) -> str:
        """Why nothing can be sent; empty if it can."""

    def encode(self, joint_names: list[str], knots: Knots) -> Any:
        """The message for `send`. Any thread may call this."""

    def send(self, message: Any, start: float) -> None:
        """Have the message played from time `start`, or on arrival if that is zero."""

    def cancel(self) -> None:
        """Halt the arm abruptly, where the controller can be asked to."""


class Prepared(NamedTuple):
    """A move from rest, with its lead time, and its message."""

    trajectory: Trajectory
    message: Any
    may_stamp: bool


class Pilot:
    """While the arm keeps to a stamped schedule, a new trajectory repeats the old one for the lead
    time and then branches off. Otherwise it starts from the measured state.
    """

    def __init__(
        self,
        arm: Arm,
        controller: Controller,
        sensor: Sensor,
        clock: Callable[[], float],
        settings: MoveSettings,
    ) -> None:
        self.arm, self.controller, self.settings = arm, controller, settings
        self._sensor, self._clock = sensor, clock
        self._progress: Progress | None = None
        self._braking = self._last_try = self._stamped = False
        self._sent_at = self._coast = 0.0
        # Set while a stop waits for joint states after a clock jump: the time at which to give up.
        self._lost_until: float | None = None

    @property
    def moving(self) -> bool:
        """Whether a trajectory of ours may still be playing."""
        return self._progress is not None

    @property
    def time_left(self) -> float:
        return max(0.0, self._progress.due - self._clock()) if self._progress else 0.0

    @property
    def can_change_course(self) -> bool:
        """False while one more new goal would keep the arm from ever getting under way."""
        now, progress = self._clock(), self._progress
        if progress is None or self._knows_reference(progress, now):
            return True
        return not 0 <= now - self._sent_at < self._coast + _LEAST_RUN * self.settings.lead_time

    @property
    def obstacle(self) -> str:
        """Why a move must wait, for something that may soon pass; empty if it need not."""
        return self.controller.unavailable() or self._sensor.jumps(self._clock())

    def under_way_to(self, goal: Array) -> Trajectory | None:
        """The trajectory now playing, if it ends at `goal` and a fresh one would only jolt it."""
        progress = self._progress
        if progress is None or self._braking or self._lost_until is not None:
            return None
        same = np.abs(progress.trajectory.end - goal).max() < _SAME_GOAL
        exact = self._knows_reference(progress, self._clock())
        return progress.trajectory if same and not exact else None

    def position(self) -> Array:
        return self._sensor.observe(self._clock()).q

    def is_still(self) -> bool:
        """Whether the arm is at rest, whoever last moved it."""
        return (
            not self.moving
            and not velocity_of(self.arm, self._sensor.observe(self._clock()).qd).any()
        )

    def go(self, plan: Planner) -> Trajectory:
        """Send `plan(q, qd, qdd)`, from the state that the arm will be in. If it raises, the arm
        carries on as it was.
        """
        now, progress = self._clock(), self._progress
        if progress is None or not self._knows_reference(progress, now):
            seen = self._sensor.observe(now)
            qd = velocity_of(self.arm, seen.qd if progress is None else progress.velocity_at(seen))
            lead_in = carry_on(self.arm, seen.q, qd, now - seen.time, self.settings.lead_time)
            onward = plan(*final_state(lead_in))
            trajectory = join(lead_in, onward)
            message = self._encode(trajectory, lead_in.duration)
            stamped = self._may_stamp(obeyed=progress is not None and bool(qd.any()))
            self._send(message, Progress(self.arm, trajectory, now), now, stamped)
            self._coast = lead_in.duration
            return onward
        elapsed = now - progress.began
        lead_in = cut(progress.trajectory, elapsed, elapsed + self.settings.lead_time)
        onward = plan(*final_state(lead_in))
        trajectory = join(lead_in, onward)
        progress.divert(now, trajectory)
        message = self._encode(trajectory, 0.0 if self._stamped else lead_in.duration)
        self._send(message, progress, now, self._stamped)
        return onward

    def prepare(self, move: Trajectory) -> Prepared:
        """The slow part of sending a move from rest. Any thread may call this."""
        names, lead = self.arm.joint_names, self.settings.lead_time
        points, most = len(move.knots()[0]), self.controller.most_points
        if points > most:
            raise MoveFailed(
                f"the trajectory has {points} points and the limit is {most}: send it in parts"
            )
        trajectory = join(coast(names, move.start, np.zeros(len(names)), lead), move)
        return Prepared(trajectory, self._encode(trajectory, lead), points <= _MOST_STAMPED_POINTS)

    def go_from_rest(self, prepared: Prepared) -> None:
        gap = np.abs(self.position() - prepared.trajectory.start).max()
        if self.moving or gap > self.settings.goal_tolerance:
            raise MoveFailed("the arm moved while the trajectory was being planned")
        now = self._clock()
        stamped = prepared.may_stamp and self._may_stamp()
        self._send(prepared.message, Progress(self.arm, prepared.trajectory, now), now, stamped)

    def brake(self) -> None:
        """Stop as fast as the limits allow."""
        if self._braking:
            return
        try:
            self.go(lambda q, qd, qdd: plan_stop(self.arm, q, qd, qdd))
        except StaleStateError:
            if self._progress is None or self._lost_until is not None:
                return
            now = self._clock()
            stop = gentle_stop(self.arm, *self._progress.reckon(now))
            self._send(self._encode(stop, stop.duration), Progress(self.arm, stop, now), now, False)
        self._braking = True

    def lose_track(self) -> None:
        """The schedule is void: brake from the measured state as soon as there is one."""
        if self._progress is not None:
            left = self._progress.trajectory.duration - self._progress.reached
            self._lost_until = self._clock() + left + self.settings.stall_timeout
            self._braking = False

    def let_go(self) -> None:
        """Forget the trajectory, without commanding anything."""
        self._progress, self._braking, self._lost_until = None, False, None

    def note_reference(self, q: Array, time: float) -> None:
        if self._progress is not None and self._sensor.shares_clock:
            self._progress.observe_reference(q, time)

    def supervise(self) -> None:
        """Call regularly. `moving` ends on arrival. A fault brakes and raises MoveFailed."""
        progress, now = self._progress, self._clock()
        if progress is None:
            return
        if self._sensor.is_glitching(now):
            progress.note_jump()
            return
        if self._lost_until is not None:
            if now > self._lost_until:
                self.let_go()
            else:
                self.brake()
            return
        try:
            self._follow(progress, now)
        except StaleStateError as error:
            if not self._braking:
                self.brake()
            elif now > progress.due:
                self.let_go()
            raise MoveFailed(str(error)) from error
        except MoveFailed:
            self._give_up()
            raise

    def _follow(self, progress: Progress, now: float) -> None:
        seen = self._sensor.observe(now)
        progress.observe(seen, self.settings.goal_tolerance)
        if self.controller.failure:
            raise MoveFailed(self.controller.failure)
        if is_over(progress, seen, self.settings, self.controller.finished):
            self.let_go()

    def _give_up(self) -> None:
        """The controller has let us down: try one stop from the measured state, and no more."""
        if self._last_try or self.controller.failure:
            self.controller.cancel()
            self.let_go()
        elif self._progress is not None:
            self._progress.slowed, self._braking = True, False
            self.brake()
            self._last_try = True

    def _knows_reference(self, progress: Progress, now: float) -> bool:
        """Whether the schedule is the best guide to what the controller is commanding."""
        if self._lost_until is not None or progress.slowed:
            return False
        # An unstamped trajectory began a little later than it was sent, and nobody knows when.
        exact = self._stamped or self._sensor.is_stale(now)
        return exact and progress.delay <= self.settings.max_lag

    def _may_stamp(self, obeyed: bool = False) -> bool:
        """A controller that has just started can take seconds to receive its first message."""
        in_touch = obeyed or self._sensor.unbroken_for >= self.settings.warm_up_time
        return self.settings.stamp_trajectories and self._sensor.shares_clock and in_touch

    def _encode(self, trajectory: Trajectory, start: float) -> Any:
        """The knots from `start` on. A controller approaches the first from where the arm is."""
        times, q, qd, qdd = trajectory.knots()
        kept = times >= start - 1e-9
        return self.controller.encode(
            self.arm.joint_names, (times[kept], q[kept], qd[kept], qdd[kept])
        )

    def _send(self, message: Any, progress: Progress, now: float, stamped: bool) -> None:
        self._progress, self._braking, self._lost_until = progress, False, None
        self._sent_at, self._stamped, self._last_try = now, stamped, False
        self.controller.send(message, now if stamped else 0.0)
