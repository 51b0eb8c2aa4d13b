"""Whether a move has succeeded, has failed, or goes on."""

from __future__ import annotations

from robot_kinematics.errors import KinematicsError
from robot_kinematics.ros.moves.measured_start import velocity_of
from robot_kinematics.ros.moves.progress import Progress
from robot_kinematics.ros.moves.sensing import Observation, joint_gaps
from robot_kinematics.ros.moves.settings import MoveSettings

# In goal tolerances.
_CLEARLY_OFF = 3
_SPOT_ON, _SETTLING_LAGS = 2e-5, 4


class MoveFailed(KinematicsError):
    """A move could not start, or did not reach its goal."""


def is_over(
    progress: Progress, seen: Observation, settings: MoveSettings, controller_finished: bool
) -> bool:
    """Whether the arm has settled on its goal. One that strays or stalls raises MoveFailed."""
    arm, trajectory = progress.arm, progress.trajectory
    errors = joint_gaps(arm, seen.q, trajectory.end)
    played = progress.reached >= trajectory.duration - 1e-9
    # Mock hardware, and a simulator that runs fast, are there long before the schedule is.
    early = progress.deviation > _CLEARLY_OFF * settings.goal_tolerance
    arrived = (played or early) and errors.max() <= settings.goal_tolerance
    if progress.deviation > settings.path_tolerance and not arrived:
        raise MoveFailed(f"the arm is {progress.deviation:.3g} off its trajectory")
    waited = seen.time - progress.advanced_at
    still = not velocity_of(arm, progress.velocity_at(seen)).any()
    # The next move starts from the measured state, so a lagging arm must have stopped creeping.
    settled = still and (errors.max() <= _SPOT_ON or waited >= _SETTLING_LAGS * settings.max_lag)
    # Noisy velocities must not keep an arm that has arrived from succeeding.
    if arrived and controller_finished and (settled or waited > settings.stall_timeout / 4):
        return True
    if waited <= settings.stall_timeout:
        return False
    if arrived:
        raise MoveFailed("the controller gave no result")
    worst = f"'{arm.joint_names[errors.argmax()]}' is {errors.max():.3g} from its goal"
    raise MoveFailed(f"the arm is not following: {worst}. Is the controller active?")
