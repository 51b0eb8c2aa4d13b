"""The pose, velocity and acceleration of every body of a linkage."""

cimport numpy as cnp

from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport Twist, rotate, scale, store_frame, sub
from robot_kinematics.spatial._arrays cimport data, new_matrix, new_stack, read_pose, read_vector

from robot_kinematics.errors import DescriptionError, InputError

cnp.import_array()


cdef class BodiesKernel:
    """Holds a `Linkage`, which never changes once it is made."""

    def __cinit__(self, tuple hinges not None, int variables):
        if len(hinges) >= MAX_BODIES:
            raise DescriptionError(
                f"the chain moves {len(hinges)} bodies; the limit is {MAX_BODIES - 1}"
            )
        if not 1 <= variables <= MAX_JOINTS:
            raise InputError(f"a chain has 1 to {MAX_JOINTS} joints, not {variables}")
        cdef Hinge* h
        cdef int b, bodies = len(hinges) + 1
        for b in range(1, bodies):
            h = &self.linkage.hinge[b]
            h.parent, placement, h.slides, h.source, h.multiplier, h.offset = hinges[b - 1]
            if not (0 <= h.parent < b and 0 <= h.source < variables):
                raise InputError(f"body {b} names a parent or a joint that does not come before it")
            read_pose(placement, "a joint's placement", &h.placement)
        self.linkage.bodies, self.linkage.variables = bodies, variables
        self.arguments = (hinges, variables)

    def __reduce__(self):
        return BodiesKernel, self.arguments

    def motions(self, q, qd, qdd):
        """Each body's pose in the base, and its origin's twist and acceleration in base axes."""
        cdef const Linkage* linkage = &self.linkage
        cdef double state[3][MAX_JOINTS]
        read_vector(q, linkage.variables, "q", state[0])
        read_vector(qd, linkage.variables, "qd", state[1])
        read_vector(qdd, linkage.variables, "qdd", state[2])
        cdef cnp.ndarray poses = new_stack(linkage.bodies, 4, 4)
        cdef cnp.ndarray twists = new_matrix(linkage.bodies, 6)
        cdef cnp.ndarray rates = new_matrix(linkage.bodies, 6)
        store_motions(
            linkage, state[0], state[1], state[2],
            data(poses), <Twist*>data(twists), <Twist*>data(rates),
        )
        return poses, twists, rates


cdef void store_motions(
    const Linkage* linkage, const double* q, const double* qd, const double* qdd,
    double* matrices, Twist* twists, Twist* rates,
) noexcept nogil:
    cdef Frame poses[MAX_BODIES]
    cdef BodyMotion motions[MAX_BODIES]
    cdef const Hinge* hinge
    cdef int b
    poses[0] = identity()
    motions[0].spin = motions[0].spin_rate = motions[0].acceleration = vec(0, 0, 0)
    twists[0].linear = vec(0, 0, 0)
    for b in range(1, linkage.bodies):
        hinge = &linkage.hinge[b]
        local = pose_in_parent(hinge, q)
        parent = poses[hinge.parent]
        poses[b] = compose(parent, local)
        motions[b] = carried_motion(motions[hinge.parent], hinge, local, qd, qdd)
        velocity = cross(rotate(parent, motions[hinge.parent].spin), sub(poses[b].p, parent.p))
        if hinge.slides:
            velocity = add(velocity, scale(hinge.multiplier * qd[hinge.source], poses[b].z))
        twists[b].linear = add(twists[hinge.parent].linear, velocity)
    for b in range(linkage.bodies):
        store_frame(poses[b], matrices + 16 * b)
        twists[b].angular = rotate(poses[b], motions[b].spin)
        rates[b].linear = rotate(poses[b], motions[b].acceleration)
        rates[b].angular = rotate(poses[b], motions[b].spin_rate)
