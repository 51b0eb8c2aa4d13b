# Distances from points of the arm to keep-out zones.

from libc.math cimport fabs

from robot_kinematics.control.servo._model cimport Barrier, Model
from robot_kinematics.kinematics._chain cimport Geometry
from robot_kinematics.spatial._algebra cimport (
    Frame, Vec, add, cross, dot, norm, scale, sub, transform, vec,
)

cdef struct Approach:
    double room  # before the planned stop, in metres
    double speed  # toward the zone


cdef inline Vec guarded_point(const Barrier* barrier, const Frame* frames) noexcept nogil:
    return transform(frames[barrier.motion], barrier.point)


cdef inline double clearance(const Barrier* barrier, Vec point) noexcept nogil:
    if barrier.sphere:
        return norm(sub(point, barrier.place)) - barrier.size
    return dot(point, barrier.place) - barrier.size


cdef inline double least_clearance(const Barrier* barrier, Vec start, Vec end) noexcept nogil:
    """Along a segment, its start left out."""
    cdef Vec chord = sub(end, start)
    cdef double along = dot(sub(barrier.place, start), chord)
    if barrier.sphere and 0 < along < dot(chord, chord):
        end = add(start, scale(along / dot(chord, chord), chord))
    return clearance(barrier, end)


cdef inline Vec outward(const Barrier* barrier, Vec point) noexcept nogil:
    if not barrier.sphere:
        return barrier.place
    cdef Vec radial = sub(point, barrier.place)
    return scale(1 / max(norm(radial), 1e-12), radial)


cdef inline Vec point_motion(
    const Geometry* chain, const Frame* frames, int i, Vec point
) noexcept nogil:
    """The velocity of a point per unit speed of the joint that drives motion i."""
    cdef Vec axis = scale(chain.multiplier[i], frames[i].z)
    return axis if chain.slides[i] else cross(axis, sub(point, frames[i].p))


cdef inline Approach approach(
    const Model* model, const Barrier* barrier, const Frame* frames, const double* qd
) noexcept nogil:
    cdef const Geometry* chain = model.chain
    cdef Vec point = guarded_point(barrier, frames), velocity = vec(0, 0, 0)
    cdef int i
    for i in range(barrier.motion + 1):
        velocity = add(velocity, scale(qd[chain.source[i]], point_motion(chain, frames, i, point)))
    cdef double speed = max(norm(velocity), 1e-300)
    cdef double inward = -dot(outward(barrier, point), velocity)
    cdef Approach result
    # Head on, the point stops 2 mm short. It may graze closer, so that it can slide along.
    result.room = max(clearance(barrier, point) - 1e-3 * (1 + fabs(inward) / speed), 0)
    result.speed = inward if inward > 1e-3 * speed + 1e-9 else 0
    return result


cdef inline void approach_gradient(
    const Model* model, const Barrier* barrier, const Frame* frames, double* gradient
) noexcept nogil:
    """The speed toward the zone per unit speed of each joint."""
    cdef const Geometry* chain = model.chain
    cdef Vec point = guarded_point(barrier, frames), normal = outward(barrier, point)
    cdef int i
    for i in range(chain.variables):
        gradient[i] = 0
    for i in range(barrier.motion + 1):
        gradient[chain.source[i]] -= dot(normal, point_motion(chain, frames, i, point))
