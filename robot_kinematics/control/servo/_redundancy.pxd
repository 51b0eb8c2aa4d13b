# What spare joints are for: relieving a joint or a link that would slow the tool, and after that
# an objective. Both act only in proportion to the tool's motion, so a still tool is a still arm.

from libc.math cimport fabs

from robot_kinematics.control.servo._barriers cimport approach, approach_gradient
from robot_kinematics.control.servo._inverse cimport Inverse, amend, tool_twist
from robot_kinematics.control.servo._model cimport (
    MAX_BARRIERS, MAX_RELIEFS, Directions, Model, Relieved, Settings, joint_norm, no_twist,
    projected, room, twist_size,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, joint_frames
from robot_kinematics.spatial._algebra cimport Frame, Twist

# The rates of the joints and then of the barriers, each to be kept within low..high.
cdef struct Bounds:
    int n, count
    double low[MAX_JOINTS + MAX_BARRIERS]
    double high[MAX_JOINTS + MAX_BARRIERS]
    bint settled[MAX_JOINTS + MAX_BARRIERS]  # it has had its turn
    double gradient[MAX_BARRIERS][MAX_JOINTS]


cdef inline void away_from_limits(const Settings* s, const double* q, double* wish) noexcept nogil:
    """The default objective. It leaves the middle of a range alone: zero is often singular."""
    cdef double margin
    cdef int j
    for j in range(s.n):
        margin = max(min(0.25 * (s.upper[j] - s.lower[j]), 0.6 * s.unit[j]), 1e-9)
        wish[j] = s.unit[j] * (
            max(1 - room(s, j, q[j], -1) / margin, 0) ** 2
            - max(1 - room(s, j, q[j], 1) / margin, 0) ** 2
        )


cdef inline void pursue(
    const Settings* s, const Inverse* inverse, double* wish, double* qd
) noexcept nogil:
    """Adds the self-motion nearest `wish`, per radian that the task moves the joints."""
    cdef int j
    amend(inverse, no_twist(), wish)
    cdef double gain = joint_norm(s, qd) / max(joint_norm(s, wish), 1)
    for j in range(s.n):
        qd[j] += gain * wish[j]


cdef inline Relieved relieve(
    const Model* model,
    const Directions* task,
    const Inverse* inverse,
    const double* q,
    double speed_now,
    Twist wanted,
    double* qd,
) noexcept nogil:
    """Saturation in the null space: self-motion brings the worst rate back to its bound."""
    cdef const Settings* s = &model.settings
    cdef Bounds bounds
    cdef double motion[MAX_RELIEFS][MAX_JOINTS]
    cdef double leverage, leak, step, most = 10 * joint_norm(s, qd)
    cdef int worst, j, done
    cdef Relieved relieved
    relieved.count = 0
    find_bounds(model, q, speed_now, qd, &bounds)
    for done in range(min(s.spare_joints, MAX_RELIEFS)):
        worst = most_exceeded(&bounds, qd)
        if worst < 0:
            break
        leverage = self_motion(s, inverse, &bounds, worst, motion, done)
        if leverage < 0.02:
            break
        # Fade out where much self-motion buys little, and where damping lets it move the tool.
        leak = twist_size(s, projected(task, tool_twist(inverse, motion[done])))
        step = most * min(25 * leverage - 0.5, 1)
        step = min(step, 1e-3 * twist_size(s, wanted) / (leak + 1e-12))
        step = useful_step(&bounds, worst, qd, motion[done], step)
        for j in range(s.n):
            qd[j] += step * motion[done][j]
        if bounds.low[worst] - 1e-6 <= rate(&bounds, worst, qd) <= bounds.high[worst] + 1e-6:
            relieved.index[relieved.count] = worst
            relieved.count += 1
        bounds.settled[worst] = True
    return relieved


cdef inline void find_bounds(
    const Model* model, const double* q, double speed_now, const double* qd, Bounds* bounds
) noexcept nogil:
    cdef const Settings* s = &model.settings
    # Gentler than the look-ahead's braking, so that the tool need not slow down.
    cdef double time = max(0.25, 1.25 * speed_now / s.braking)
    cdef Frame frames[MAX_JOINTS]
    cdef int j, b
    bounds.n, bounds.count = s.n, s.n + s.barriers
    for j in range(bounds.count):
        bounds.settled[j] = False
    for j in range(s.n):
        bounds.low[j] = -min(0.98 * s.velocity[j], room(s, j, q[j], -1) / time + 1e-9)
        bounds.high[j] = min(0.98 * s.velocity[j], room(s, j, q[j], 1) / time + 1e-9)
    if s.barriers:
        joint_frames(model.chain, q, frames)
    for b in range(s.barriers):
        approach_gradient(model, &s.barrier[b], frames, bounds.gradient[b])
        closing = approach(model, &s.barrier[b], frames, qd)
        bounds.low[s.n + b], bounds.high[s.n + b] = -1e300, max(closing.room - 2e-3, 1e-9) / time


cdef inline double rate(const Bounds* bounds, int i, const double* qd) noexcept nogil:
    if i < bounds.n:
        return qd[i]
    cdef double total = 0
    cdef int j
    for j in range(bounds.n):
        total += bounds.gradient[i - bounds.n][j] * qd[j]
    return total


cdef inline int most_exceeded(const Bounds* bounds, const double* qd) noexcept nogil:
    cdef double value, usage, highest = 1 + 1e-6
    cdef int i, worst = -1
    for i in range(bounds.count):
        value = rate(bounds, i, qd)
        usage = value / (bounds.high[i] if value > 0 else bounds.low[i])
        if usage > highest and fabs(value) > 1e-8 and not bounds.settled[i]:
            highest, worst = usage, i
    return worst


cdef inline double self_motion(
    const Settings* s,
    const Inverse* inverse,
    const Bounds* bounds,
    int i,
    double (*motion)[MAX_JOINTS],
    int done,
) noexcept nogil:
    """`motion[done]` becomes the unit self-motion that acts most on rate i and undoes no earlier
    relief. Returns how much it does, from 0 to 1."""
    cdef double* new = motion[done]
    cdef double overlap
    cdef int j, earlier
    for j in range(s.n):
        new[j] = <double>(i == j) if i < s.n else bounds.gradient[i - s.n][j]
        new[j] *= s.unit[j] * s.unit[j]
    cdef double direct = max(joint_norm(s, new), 1e-12)
    amend(inverse, no_twist(), new)
    amend(inverse, no_twist(), new)  # squares what the damping let through
    for earlier in range(done):
        overlap = 0
        for j in range(s.n):
            overlap += new[j] * motion[earlier][j] / (s.unit[j] * s.unit[j])
        for j in range(s.n):
            new[j] -= overlap * motion[earlier][j]
    cdef double size = max(joint_norm(s, new), 1e-12)
    for j in range(s.n):
        new[j] /= size
    return min(fabs(rate(bounds, i, new)), size) / direct


cdef inline double useful_step(
    const Bounds* bounds, int worst, const double* qd, const double* motion, double most
) noexcept nogil:
    """How much of `motion` cures the worst rate, or makes a joint's just as bad."""
    cdef double value = rate(bounds, worst, qd), effect = rate(bounds, worst, motion)
    cdef double bound = bounds.high[worst] if value > 0 else bounds.low[worst]
    cdef double sign = -1 if effect * value > 0 else 1
    cdef double usage = value / bound, relief = fabs(effect / bound)
    cdef double step = min((usage - 1) / relief, most), change
    cdef int j
    for j in range(bounds.n):
        change = sign * motion[j]
        if j != worst and fabs(change) > 1e-6:
            bound = bounds.high[j] if change > 0 else bounds.low[j]
            step = min(step, (usage - qd[j] / bound) / (relief + change / bound))
    return sign * max(step, 0)
