# The reference: a pose that moves as commanded, at the pace the joints allow, and that the tool is
# held to. It is what keeps the tool on a line, whatever rounding, damping or a limit did to a step.

from libc.math cimport sqrt

from robot_kinematics.control.servo._inverse cimport Inverse, solve, tool_twist
from robot_kinematics.control.servo._model cimport (
    Directions, Settings, add_outer, arrival_speed, braking_time, joint_norm, no_twist, plus,
    projected, scale_joints, scaled, twist_size, zero_matrix,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport Frame, Twist, Vec, dot, norm, scale, twist_dot
from robot_kinematics.tasks._task cimport task_rows


cdef inline double feedback_gain(const Settings* s) noexcept nogil:
    return min(10, 0.5 / s.period)


cdef inline double position_slack(const Settings* s) noexcept nogil:
    """How far the tool may leave its path to get past a singularity."""
    return 5e-4 * s.length


cdef inline double orientation_slack() noexcept nogil:
    return 0.03


cdef inline bint within_slack(const Settings* s, Twist error) noexcept nogil:
    return norm(error.linear) <= position_slack(s) and norm(error.angular) <= orientation_slack()


cdef inline Twist task_error(
    const Settings* s, Frame tool, Frame goal, Directions* binding
) noexcept nogil:
    """The least displacement that meets the task. `binding` becomes the directions it binds."""
    cdef double error[6]
    cdef Twist rows[6]
    cdef Twist total = no_twist()
    cdef double overlap
    cdef int i, earlier
    task_rows(&s.task, tool, goal, error, rows)
    binding.linear = binding.angular = zero_matrix()
    for i in range(s.task.rows):
        for earlier in range(i):
            overlap = twist_dot(rows[i], rows[earlier])
            rows[i] = plus(rows[i], -overlap, rows[earlier])
            error[i] -= overlap * error[earlier]
        overlap = 1 / max(sqrt(twist_dot(rows[i], rows[i])), 1e-9)
        rows[i], error[i] = scaled(overlap, rows[i]), overlap * error[i]
        total = plus(total, error[i], rows[i])
        add_outer(&binding.linear, rows[i].linear, rows[i].linear)
        add_outer(&binding.angular, rows[i].angular, rows[i].angular)
    return total


cdef inline Twist attainable(
    const Settings* s, const Inverse* inverse, const Directions* task, Twist t
) noexcept nogil:
    """`t` without what an arm of too few joints has to let go."""
    if not (s.loose_position or s.loose_orientation):
        return t
    cdef double qd[MAX_JOINTS]
    solve(inverse, t, qd)
    cdef Twist served = projected(task, tool_twist(inverse, qd))
    if s.loose_position:
        t.linear = served.linear
    if s.loose_orientation:
        t.angular = served.angular
    return t


cdef inline Twist without_windup(const Settings* s, Twist error) noexcept nogil:
    error.linear = at_most(error.linear, 20 * position_slack(s))
    error.angular = at_most(error.angular, 4 * orientation_slack())
    return error


cdef inline Vec at_most(Vec v, double size) noexcept nogil:
    return scale(size / max(norm(v), size), v)


cdef inline void correction(
    const Settings* s, const Inverse* inverse, Twist error, double* qd
) noexcept nogil:
    """The joint velocity that brings the tool back to the reference, without overshoot."""
    solve(inverse, error, qd)
    cdef double distance = max(braking_time(s, qd), 1e-300), step = joint_norm(s, qd)
    # Slow, since the look-ahead does not see it.
    cdef double gain = min(feedback_gain(s), min(arrival_speed(s, distance), 0.08) / distance)
    # Near a singularity the Newton step outgrows the linear model that it came from.
    gain /= 1 + step * step / max(twist_size(s, error), 1e-300)
    scale_joints(s, gain, qd)


cdef inline double share_within_slack(
    const Settings* s, Twist wanted, Twist lost, Twist error, Twist regained, double speed_now
) noexcept nogil:
    """The share of `wanted` at which its `lost` part cannot push the error past the slack."""
    cdef double size = twist_size(s, wanted), loss = twist_size(s, lost)
    if loss <= 1e-3 * size:
        return 1
    cdef double time = 1 / feedback_gain(s) + speed_now  # to react, and to brake
    # At the edge of reach the wrist could buy a little distance with much tilt: no bargain.
    cdef double tilt = min(size / loss, 1) * orientation_slack()
    return min(
        share_of_part(lost.linear, error.linear, regained.linear, position_slack(s), time),
        share_of_part(lost.angular, error.angular, regained.angular, tilt, time),
    )


cdef inline double share_of_part(
    Vec lost, Vec error, Vec regained, double slack, double time
) noexcept nogil:
    cdef double gap = norm(error), loss = norm(lost)
    if loss < 1e-12 or dot(lost, error) < -0.5 * loss * gap:
        return 1
    return (max(slack - gap, 0) / time + 0.5 * norm(regained)) / loss
