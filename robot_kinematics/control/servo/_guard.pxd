# The guarantee. A velocity is sent only if braking from it, all joints in step, would end inside
# the joint limits and clear of every zone. Otherwise the arm takes the next step of the braking
# that was checked last time. So no limit depends on the planning being right.

from libc.math cimport ceil, fabs, floor, sqrt

from robot_kinematics.control.servo._barriers cimport clearance, guarded_point, least_clearance
from robot_kinematics.control.servo._model cimport (
    ACCELERATION, KEEP_OUT, MAX_BARRIERS, POSITION, Allowance, Model, Settings, braking_time,
    restrict, room,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, Geometry, joint_frames
from robot_kinematics.spatial._algebra cimport Frame, Vec


cdef inline double stopping_horizon(const Settings* s, const double* qd) noexcept nogil:
    """One period at `qd` and then the hardest braking cover `qd` times this."""
    cdef double time = braking_time(s, qd), steps = floor(time / s.period)
    return s.period * (steps + 1) * (1 - 0.5 * steps * s.period / max(time, s.period))


cdef inline void vet(
    const Model* model, const double* q, const double* before, double* qd, Allowance* verdict
) noexcept nogil:
    """Trims `qd` where one joint alone can still give way; else the verdict's share becomes 0."""
    cdef const Settings* s = &model.settings
    cdef double horizon = stopping_horizon(s, qd), most
    cdef int j
    for j in range(s.n):
        # Written so that NaN fails it too.
        if not fabs(qd[j] - before[j]) <= s.acceleration[j] * s.period + 1e-13:
            restrict(verdict, 0, ACCELERATION, j)
            return
        most = room(s, j, q[j], qd[j]) / horizon
        if fabs(qd[j]) > most:
            qd[j] = most if qd[j] > 0 else -most
            if fabs(qd[j] - before[j]) > s.acceleration[j] * s.period:
                restrict(verdict, 0, POSITION, j)
                return
    if s.barriers:
        j = breached_barrier(model, q, qd, stopping_horizon(s, qd))
        if j >= 0:
            restrict(verdict, 0, KEEP_OUT, j)


cdef inline int breached_barrier(
    const Model* model, const double* q, const double* qd, double horizon
) noexcept nogil:
    """The first barrier crossed on the way to `q + horizon qd`, or -1."""
    cdef const Settings* s = &model.settings
    cdef Frame frames[MAX_JOINTS]
    cdef Vec point[MAX_BARRIERS]
    cdef double least[MAX_BARRIERS]
    cdef double ahead[MAX_JOINTS]
    cdef double turn, slide, nearest = 1e300
    cdef int b, j, k
    travel(model.chain, qd, horizon, &turn, &slide)
    joint_frames(model.chain, q, frames)
    for b in range(s.barriers):
        point[b] = guarded_point(&s.barrier[b], frames)
        least[b] = clearance(&s.barrier[b], point[b])
        nearest = min(nearest, least[b])
    if nearest > turn * s.reach + slide:
        return -1

    # No point's path strays further than `bulge` from its chords.
    cdef double bulge = turn * (turn * s.reach + 2 * slide) / 8, count = ceil(sqrt(bulge / 2e-4))
    cdef int chords = <int>count if 1 <= count <= 100 else 100 if count > 100 else 1
    bulge /= chords * chords
    for b in range(s.barriers):
        # A point that starts inside may leave, but go no deeper.
        least[b] = bulge if least[b] >= 0 else least[b] - 1e-15
    for k in range(1, chords + 1):
        for j in range(s.n):
            ahead[j] = q[j] + qd[j] * (horizon * k / chords)
        joint_frames(model.chain, ahead, frames)
        for b in range(s.barriers):
            end = guarded_point(&s.barrier[b], frames)
            if least_clearance(&s.barrier[b], point[b], end) < least[b]:
                return b
            point[b] = end
    return -1


cdef inline void travel(
    const Geometry* chain, const double* qd, double time, double* turn, double* slide
) noexcept nogil:
    cdef int i
    turn[0] = slide[0] = 0
    for i in range(chain.motions):
        (slide if chain.slides[i] else turn)[0] += fabs(
            chain.multiplier[i] * qd[chain.source[i]] * time
        )
