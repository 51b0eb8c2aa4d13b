# Inverse kinematics as a closed loop of six joints, the goal being part of one link:
#     Z(q0) link0 Z(q1) link1 ... Z(q5) link5 = identity.
# The loop may be cut before any joint and read in either direction.

from robot_kinematics.ik.equations._subproblems cimport Joint, Value, backward
from robot_kinematics.spatial._algebra cimport Frame, invert, slide, turn

cdef enum:
    MAX_CANDIDATES = 32
    # In place of a joint's index in the chain:
    VIRTUAL = -1  # a freedom that the task leaves open; any value will do
    PHANTOM = -2  # it fills up a loop of fewer than six joints, and must come out as zero

cdef struct Loop:
    Joint joint[6]
    Frame link[6]
    int variable[6]
    double sign  # -1 when read backward

cdef struct Cut:
    int first
    bint reverse

# Solutions of a loop that have yet to be checked against the arm.
cdef struct Candidates:
    int count
    double x[MAX_CANDIDATES * 6]
    double y[MAX_CANDIDATES * 6]
    int free[MAX_CANDIDATES]  # a bit for each joint


cdef inline void cut_loop(const Loop* loop, Cut cut, Loop* out) noexcept nogil:
    cdef int i, source = cut.first, following
    out.sign = -1 if cut.reverse else 1
    for i in range(6):
        out.variable[i] = loop.variable[source]
        if cut.reverse:
            following = source - 1 if source else 5
            out.joint[i], out.link[i] = backward(loop.joint[source]), invert(loop.link[following])
        else:
            following = source + 1 if source < 5 else 0
            out.joint[i], out.link[i] = loop.joint[source], loop.link[source]
        source = following


cdef inline Frame moved_by(Frame f, Joint joint, Value value) noexcept nogil:
    """f · Z(value)."""
    return slide(f, value.x) if joint.slides else turn(f, value.y, value.x)


cdef inline void propose(Candidates* found, const Value* first, const Value* last) noexcept nogil:
    """Adds a candidate, from its first three values and its last three."""
    cdef int i, free = 0, place = 6 * found.count
    if found.count < MAX_CANDIDATES:
        for i in range(3):
            found.x[place + i], found.x[place + 3 + i] = first[i].x, last[i].x
            found.y[place + i], found.y[place + 3 + i] = first[i].y, last[i].y
            free |= first[i].free << i | last[i].free << 3 + i
        found.free[found.count] = free
        found.count += 1
