# A serial chain in normal form:
#     tool pose = fixed[0] Z(t0) fixed[1] ... Z(t[m-1]) fixed[m],
#     t[i] = multiplier[i] * q[source[i]] + offset[i],
# where each Z turns about or slides along its local z.

from robot_kinematics.spatial._algebra cimport (
    Frame, Twist, add, compose, cross, scale, sincos, slide, sub, turn, vec,
)

cdef enum:
    MAX_JOINTS = 64

cdef struct Geometry:
    int motions  # m: the moving joints, mimics included
    int variables  # n: the independent joints
    Frame fixed[MAX_JOINTS + 1]
    bint slides[MAX_JOINTS]
    int source[MAX_JOINTS]
    double multiplier[MAX_JOINTS]
    double offset[MAX_JOINTS]
    # The rest is per independent joint.
    double lower[MAX_JOINTS]
    double upper[MAX_JOINTS]
    bint periodic[MAX_JOINTS]  # a full turn leaves the chain as it was


cdef class ChainKernel:
    cdef Geometry geometry
    cdef tuple arguments


cdef inline Frame moved(const Geometry* chain, int i, Frame joint, const double* q) noexcept nogil:
    cdef double amount = chain.multiplier[i] * q[chain.source[i]] + chain.offset[i]
    cdef double sine, cosine
    if chain.slides[i]:
        return slide(joint, amount)
    sincos(amount, &sine, &cosine)
    return turn(joint, sine, cosine)


cdef inline Frame tool_pose(const Geometry* chain, const double* q) noexcept nogil:
    cdef Frame pose = chain.fixed[0]
    cdef int i
    for i in range(chain.motions):
        pose = compose(moved(chain, i, pose, q), chain.fixed[i + 1])
    return pose


cdef inline Frame joint_frames(
    const Geometry* chain, const double* q, Frame* frames
) noexcept nogil:
    """The tool's pose. `frames[i]` becomes the frame that motion i has moved; its z is the axis."""
    cdef Frame pose = chain.fixed[0]
    cdef int i
    for i in range(chain.motions):
        frames[i] = moved(chain, i, pose, q)
        pose = compose(frames[i], chain.fixed[i + 1])
    return pose


cdef inline Frame pose_and_jacobian(
    const Geometry* chain, const double* q, Twist* columns
) noexcept nogil:
    """The tool's pose. `columns[j]` becomes its twist, in base axes, per unit speed of joint j."""
    cdef Frame frames[MAX_JOINTS]
    cdef Frame tool = joint_frames(chain, q, frames)
    cdef Twist* column
    cdef int i
    for i in range(chain.variables):
        columns[i].linear = columns[i].angular = vec(0, 0, 0)
    for i in range(chain.motions):
        column = &columns[chain.source[i]]
        axis = scale(chain.multiplier[i], frames[i].z)
        if chain.slides[i]:
            column.linear = add(column.linear, axis)
        else:
            column.linear = add(column.linear, cross(axis, sub(tool.p, frames[i].p)))
            column.angular = add(column.angular, axis)
    return tool
