# Leaving a singularity when the command lies along the lost direction.
#
# No joint velocity gives that motion, so the servo looks for the nearest posture a little way
# along the command, over a few steps, and goes toward it by motions that leave the tool in place.

from libc.math cimport fabs, sin, sqrt

from robot_kinematics.control.servo._inverse cimport (
    Inverse, amend, amend_position, invert_at, solve,
)
from robot_kinematics.control.servo._model cimport (
    Directions, Model, Settings, arrival_speed, between, braking_time, copy_joints,
    dimensionless, displaced, joint_norm, no_twist, projected, scale_joints, scaled, twist_size,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport Frame, Twist, norm, twist_dot, vec

cdef enum:
    STARTS = 16  # in one round
    ROUNDS = 3
    ITERATIONS = 20

cdef struct Escape:
    bint active
    int tried
    double distance  # to `posture`; infinite until one is found
    double posture[MAX_JOINTS]
    double origin[MAX_JOINTS]
    Twist command


cdef inline void begin_escape(
    const Settings* s, Escape* escape, const double* q, Twist command
) noexcept nogil:
    escape.active, escape.tried, escape.distance, escape.command = True, 0, 1e300, command
    copy_joints(s, q, escape.origin)


cdef inline bint outdated(
    const Settings* s, const Escape* escape, const double* q, Twist command
) noexcept nogil:
    """Whether the command has turned, or the arm has left the place where nothing was found."""
    cdef Twist then = dimensionless(s, escape.command), now = dimensionless(s, command)
    if twist_dot(then, now) <= 0.8 * sqrt(twist_dot(then, then) * twist_dot(now, now)):
        return True
    return escape.distance == 1e300 and separation(s, q, escape.origin) > 0.1


cdef inline void give_up(const Settings* s, Escape* escape, const double* q) noexcept nogil:
    escape.tried, escape.distance = ROUNDS * STARTS, 1e300
    copy_joints(s, q, escape.origin)


cdef inline bint cornered(const Escape* escape) noexcept nogil:
    return escape.active and not searching(escape) and escape.distance == 1e300


cdef inline bint escape_velocity(
    const Model* model,
    const Directions* task,
    const Inverse* inverse,
    Escape* escape,
    const double* q,
    Frame goal,
    double longest,
    double* qd,
) noexcept nogil:
    """Whether there is a way out; if so `qd` takes it. The command holds for `longest` seconds."""
    cdef const Settings* s = &model.settings
    cdef int j
    search(model, task, escape, goal, longest)
    if searching(escape) or escape.distance == 1e300:
        return False
    for j in range(s.n):
        qd[j] = escape.posture[j] - q[j]
    if s.loose_orientation:
        amend_position(inverse, vec(0, 0, 0), qd)
    else:
        amend(inverse, no_twist(), qd)
    if joint_norm(s, qd) < 0.02 and separation(s, q, escape.origin) > 0.1:
        escape.active = False  # this way is used up: look again from here
    cdef double distance = max(braking_time(s, qd), 1e-12)
    cdef double rate = min(arrival_speed(s, distance) / distance, 5)
    scale_joints(s, rate, qd)
    return True


cdef inline bint searching(const Escape* escape) noexcept nogil:
    return escape.tried < (ROUNDS if escape.distance == 1e300 else 1) * STARTS


cdef inline void search(
    const Model* model, const Directions* task, Escape* escape, Frame goal, double longest
) noexcept nogil:
    """One start for each 2 ms of the period, so that no step takes much of it."""
    cdef const Settings* s = &model.settings
    cdef Twist command = escape.command
    cdef double rate = norm(command.linear) / (0.04 * s.length) + norm(command.angular) / 0.15
    cdef Twist ahead = scaled(min(longest, 1 / rate), command)
    cdef double spent = 0
    while searching(escape) and spent < s.period:
        try_start(model, task, escape, displaced(goal, ahead), 0.05 * twist_size(s, ahead))
        spent += 0.002


cdef inline void try_start(
    const Model* model, const Directions* task, Escape* escape, Frame goal, double tolerance
) noexcept nogil:
    """Newton steps from a nudged posture; starts come in opposite pairs, wider each round."""
    cdef const Settings* s = &model.settings
    cdef Inverse inverse
    cdef Twist error
    cdef double q[MAX_JOINTS]
    cdef double step[MAX_JOINTS]
    cdef double nudge = (0.3 if escape.tried % 2 else -0.3) * (1 + 2 * (escape.tried // STARTS))
    cdef double share, distance
    cdef int j, iteration, pair = escape.tried // 2
    escape.tried += 1
    for j in range(s.n):
        q[j] = escape.origin[j]
        step[j] = nudge * s.unit[j] * sin(1 + 2.4 * (j + 1) * (j + 1 + pair) + pair)
    for iteration in range(ITERATIONS):
        share = 0.5 / max(joint_norm(s, step), 0.5) if iteration else 1
        for j in range(s.n):
            q[j] = min(
                max(q[j] + share * step[j], min(s.lower[j], escape.origin[j])),
                max(s.upper[j], escape.origin[j]),
            )
        error = projected(task, between(invert_at(model, task, q, &inverse), goal))
        solve(&inverse, error, step)
        if s.loose_orientation:
            error.angular = vec(0, 0, 0)
        if twist_size(s, error) < tolerance:
            distance = separation(s, q, escape.origin)
            if distance < escape.distance and is_local(s, q, escape.origin):
                escape.distance = distance
                copy_joints(s, q, escape.posture)
            return


cdef inline double separation(const Settings* s, const double* a, const double* b) noexcept nogil:
    cdef double gap[MAX_JOINTS]
    cdef int j
    for j in range(s.n):
        gap[j] = a[j] - b[j]
    return joint_norm(s, gap)


cdef inline bint is_local(const Settings* s, const double* a, const double* b) noexcept nogil:
    """A quarter turn lines any axis up with the command; much more is another posture."""
    cdef int j
    for j in range(s.n):
        if fabs(a[j] - b[j]) > 2 * s.unit[j]:
            return False
    return True
