# A tree of rigid bodies, and the recursion that carries velocities and accelerations outward.
# Body 0 is the base. Body b has the pose `placement Z(multiplier * q[source] + offset)` in its
# parent, where Z turns about or slides along z.

from robot_kinematics.spatial._algebra cimport (
    Frame, Vec, add, compose, cross, identity, sincos, slide, turn, unrotate, vec,
)

cdef enum:
    MAX_BODIES = 129

cdef struct Hinge:
    int parent, source
    bint slides
    double multiplier, offset
    Frame placement

cdef struct Linkage:
    int bodies, variables
    Hinge hinge[MAX_BODIES]  # the base has none

# In the body's own axes; `acceleration` is that of its origin.
cdef struct BodyMotion:
    Vec spin, spin_rate, acceleration


cdef class BodiesKernel:
    cdef Linkage linkage
    cdef tuple arguments


cdef inline Frame pose_in_parent(const Hinge* hinge, const double* q) noexcept nogil:
    cdef double amount = hinge.multiplier * q[hinge.source] + hinge.offset, sine, cosine
    if hinge.slides:
        return slide(hinge.placement, amount)
    sincos(amount, &sine, &cosine)
    return turn(hinge.placement, sine, cosine)


cdef inline void poses_in_parents(
    const Linkage* linkage, const double* q, Frame* poses
) noexcept nogil:
    cdef int b
    for b in range(1, linkage.bodies):
        poses[b] = pose_in_parent(&linkage.hinge[b], q)


cdef inline void poses_in_base(
    const Linkage* linkage, const double* q, Frame* poses
) noexcept nogil:
    cdef int b
    poses_in_parents(linkage, q, poses)
    poses[0] = identity()
    for b in range(1, linkage.bodies):
        poses[b] = compose(poses[linkage.hinge[b].parent], poses[b])


cdef inline Vec point_acceleration(BodyMotion body, Vec point) noexcept nogil:
    return add(
        add(body.acceleration, cross(body.spin_rate, point)),
        cross(body.spin, cross(body.spin, point)),
    )


cdef inline BodyMotion carried_motion(
    BodyMotion parent, const Hinge* hinge, Frame pose, const double* qd, const double* qdd
) noexcept nogil:
    """A body's motion from its parent's, its pose in that parent, and its own joint's."""
    cdef double speed = hinge.multiplier * qd[hinge.source]
    cdef double rate = hinge.multiplier * qdd[hinge.source]
    cdef BodyMotion body
    body.spin = unrotate(pose, parent.spin)
    body.spin_rate = unrotate(pose, parent.spin_rate)
    body.acceleration = unrotate(pose, point_acceleration(parent, pose.p))
    cdef double swept_x = speed * body.spin.y, swept_y = -speed * body.spin.x  # spin x (speed z)
    if hinge.slides:
        body.acceleration = add(body.acceleration, vec(2 * swept_x, 2 * swept_y, rate))
    else:
        body.spin_rate = add(body.spin_rate, vec(swept_x, swept_y, rate))
        body.spin.z += speed
    return body
