# The twist that takes the tool to a pose, which may be moving.

from libc.math cimport hypot, sqrt

from robot_kinematics.control.servo._inverse cimport Inverse, solve
from robot_kinematics.control.servo._model cimport (
    Settings, between, braking_time, no_twist, plus, scaled, twist_size,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport Frame, Twist

cdef struct PoseHistory:
    bint known
    Frame pose
    Twist velocity


cdef inline double approach_time(
    const Settings* s, const Inverse* inverse, Twist to_go
) noexcept nogil:
    """The distance over the speed: 1 / pose_gain close by, and that of a planned stop far off."""
    cdef double step[MAX_JOINTS]
    solve(inverse, to_go, step)
    return hypot(max(1 / s.pose_gain, 2 * s.period), sqrt(braking_time(s, step) / (2 * s.braking)))


cdef inline Twist inferred_velocity(
    const Settings* s, const Inverse* inverse, PoseHistory* history, Frame pose
) noexcept nogil:
    """The velocity of a pose that has moved alike in the last two steps; a jump has none.

    Were the pose to stop dead, the tool would overshoot, so only as much is fed forward as keeps
    that to a few millimetres. The rest is followed at a distance.
    """
    cdef Twist before = history.velocity, velocity = no_twist()
    if history.known:
        velocity = scaled(1 / s.period, between(history.pose, pose))
    history.known, history.pose, history.velocity = True, pose, velocity
    cdef double speed = twist_size(s, velocity)
    if speed < 1e-9 or twist_size(s, plus(velocity, -1, before)) > 0.25 * speed:
        return no_twist()
    cdef double qd[MAX_JOINTS]
    solve(inverse, velocity, qd)
    cdef double overshoot = 0.5 * speed * braking_time(s, qd)
    return scaled(sqrt(0.003 / max(overshoot, 0.003)), velocity)
