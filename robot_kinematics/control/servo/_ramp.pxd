# From the present joint velocity toward the planned one, within one period's acceleration.
#
# Clipping each joint by itself would make the tool veer. Here all joints move along one segment in
# velocity space, on which the tool's twist is a blend of the twists at its ends.

from libc.math cimport fabs

from robot_kinematics.control.servo._inverse cimport Inverse, amend, amend_position
from robot_kinematics.control.servo._model cimport Settings, braking_time, copy_joints, scale_joints
from robot_kinematics.spatial._algebra cimport Twist

# The part of a segment that can be reached: none if least > most.
cdef struct Reach:
    double least, most
    int joint  # that sets `most`, or -1

# The new velocity is (1 - blend) * kept * onward + blend * planned.
cdef struct Ramp:
    double kept, blend
    bint on_course
    int joint


cdef inline Ramp ramp(
    const Settings* s,
    const Inverse* inverse,
    const double* now,
    Twist onward,
    const double* planned,
    double slowing,
    double* qd,
) noexcept nogil:
    """Fills `qd`. `slowing`, the share of the tool's twist `onward` that the plan gives up, has
    first call on the acceleration."""
    cdef Ramp result = Ramp(1, 1, True, -1)
    cdef int j
    if reach(s, now, planned, planned).least > 0:
        result = slow_down(s, inverse, now, onward, slowing, qd)
        toward = reach(s, now, qd, planned)
        result.blend = toward.most if toward.least <= toward.most else 0
        if toward.joint >= 0:
            result.joint = toward.joint
    for j in range(s.n):
        qd[j] = planned[j] if result.blend == 1 else qd[j] + result.blend * (planned[j] - qd[j])
    return result


cdef inline Ramp slow_down(
    const Settings* s,
    const Inverse* inverse,
    const double* now,
    Twist onward,
    double slowing,
    double* qd,
) noexcept nogil:
    """Gives the twist `onward` times 1 - slowing, or the nearest multiple that can be reached."""
    copy_joints(s, now, qd)
    amend(inverse, onward, qd)
    cdef Reach braking = reach(s, now, qd, NULL)
    cdef Ramp result = Ramp(1, 0, braking.least <= braking.most, braking.joint)
    if not result.on_course:
        # The bend is too sharp: brake, and keep at least the tool point on its course.
        copy_joints(s, now, qd)
        amend_position(inverse, onward.linear, qd)
        halfway_toward(s, now, qd)
        braking, slowing = reach(s, now, qd, NULL), 1
    result.kept = 1 - max(min(slowing, braking.most), braking.least)
    scale_joints(s, result.kept, qd)
    return result


cdef inline Reach reach(
    const Settings* s, const double* now, const double* start, const double* end
) noexcept nogil:
    """Of the segment from `start` to `end`, or to rest if that is NULL."""
    cdef Reach result = Reach(0, 1, -1)
    cdef double change, step, fastest, low, high
    cdef int j
    for j in range(s.n):
        step, fastest = s.acceleration[j] * s.period, max(s.velocity[j], fabs(now[j]))
        low = max(now[j] - step, -fastest) - start[j] - 1e-14
        high = min(now[j] + step, fastest) - start[j] + 1e-14
        change = (end[j] if end else 0) - start[j]
        if change < 0:
            change, low, high = -change, -high, -low
        if high < 0 or low > change:
            return Reach(1, 0, j)
        if low > 0:
            result.least = max(result.least, low / change)
        if high < result.most * change:
            result.most, result.joint = high / change, j
    return result


cdef inline void halfway_toward(const Settings* s, const double* now, double* qd) noexcept nogil:
    """Cuts the change from `now` to `qd` to half of what one period allows."""
    cdef double fastest
    cdef int j
    for j in range(s.n):
        qd[j] -= now[j]
    cdef double share = min(0.5 * s.period / max(braking_time(s, qd), 1e-300), 1)
    for j in range(s.n):
        fastest = max(s.velocity[j], fabs(now[j]))
        qd[j] = min(max(now[j] + share * qd[j], -fastest), fastest)
