# Rigid-body dynamics of a linkage whose base is held still. Matrices are n x n, row-major.

from libc.math cimport fabs, sqrt
from libc.string cimport memset

from robot_kinematics.dynamics._mass cimport Mass, Moments, absorb, moments_at, times
from robot_kinematics.kinematics._bodies cimport (
    MAX_BODIES, BodyMotion, Hinge, Linkage, carried_motion, point_acceleration, poses_in_base,
)
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.spatial._algebra cimport (
    Frame, Twist, Vec, add, cross, dot, rotate, scale, sub, transform, twist_dot, vec,
)

cdef struct Model:
    Linkage linkage
    Mass mass[MAX_BODIES]
    Vec gravity


cdef inline void newton_euler(
    const Model* model, const Frame* in_parent, const double* qd, const double* qdd, Vec gravity,
    double* torques,
) noexcept nogil:
    """Motions outward, then forces inward. Gravity enters as the base accelerating upward."""
    cdef BodyMotion motions[MAX_BODIES]
    cdef Vec forces[MAX_BODIES]
    cdef Vec moments[MAX_BODIES]
    cdef const Hinge* hinge
    cdef const Mass* mass
    cdef int b
    motions[0].spin = motions[0].spin_rate = forces[0] = moments[0] = vec(0, 0, 0)
    motions[0].acceleration = scale(-1, gravity)
    for b in range(1, model.linkage.bodies):
        hinge = &model.linkage.hinge[b]
        mass = &model.mass[b]
        motion = motions[b] = carried_motion(motions[hinge.parent], hinge, in_parent[b], qd, qdd)
        forces[b] = scale(mass.total, point_acceleration(motion, mass.center))
        gyroscopic = cross(motion.spin, times(mass.tensor, motion.spin))
        moments[b] = add(
            add(times(mass.tensor, motion.spin_rate), gyroscopic), cross(mass.center, forces[b])
        )
    for b in range(model.linkage.variables):
        torques[b] = 0
    for b in range(model.linkage.bodies - 1, 0, -1):
        hinge = &model.linkage.hinge[b]
        torques[hinge.source] += hinge.multiplier * (forces[b].z if hinge.slides else moments[b].z)
        force = rotate(in_parent[b], forces[b])
        moment = add(rotate(in_parent[b], moments[b]), cross(in_parent[b].p, force))
        forces[hinge.parent] = add(forces[hinge.parent], force)
        moments[hinge.parent] = add(moments[hinge.parent], moment)


cdef inline void composite_bodies(
    const Model* model, const double* q, double* matrix
) noexcept nogil:
    """The mass matrix: each joint's twist against the momentum of all that a later one moves."""
    cdef Frame poses[MAX_BODIES]
    cdef Twist axes[MAX_BODIES]
    cdef Moments carried[MAX_BODIES]
    cdef Twist momentum
    cdef const Hinge* hinges = &model.linkage.hinge[0]
    cdef int b, ancestor, i, j, n = model.linkage.variables
    poses_in_base(&model.linkage, q, poses)
    for b in range(1, model.linkage.bodies):
        carried[b] = moments_at(&model.mass[b], poses[b])
        axis = scale(hinges[b].multiplier, poses[b].z)
        axes[b].linear = axis if hinges[b].slides else cross(poses[b].p, axis)
        axes[b].angular = vec(0, 0, 0) if hinges[b].slides else axis
    memset(matrix, 0, n * n * sizeof(double))
    for b in range(model.linkage.bodies - 1, 0, -1):
        v, w = axes[b].linear, axes[b].angular
        momentum.linear = sub(scale(carried[b].zeroth, v), cross(carried[b].first, w))
        momentum.angular = add(times(carried[b].second, w), cross(carried[b].first, v))
        i, ancestor = hinges[b].source, hinges[b].parent
        matrix[i * n + i] += twist_dot(axes[b], momentum)
        if ancestor:
            absorb(&carried[ancestor], &carried[b])
        while ancestor:
            j = hinges[ancestor].source
            coupling = twist_dot(axes[ancestor], momentum)
            matrix[i * n + j] += coupling
            matrix[j * n + i] += coupling
            ancestor = hinges[ancestor].parent


cdef inline void christoffel(
    const Model* model, const Frame* in_parent, const double* qd, double* matrix
) noexcept nogil:
    """The Coriolis matrix. The torques h(qd) are a quadratic form, and C is half its derivative."""
    cdef double probe[MAX_JOINTS]
    cdef double none[MAX_JOINTS]
    cdef double ahead[MAX_JOINTS]
    cdef double behind[MAX_JOINTS]
    cdef int i, j, n = model.linkage.variables
    # A central difference of a quadratic is exact for any step; one the size of qd rounds least.
    cdef double step = 1e-100
    for j in range(n):
        probe[j], none[j], step = qd[j], 0, max(step, fabs(qd[j]))
    for j in range(n):
        probe[j] = qd[j] + step
        newton_euler(model, in_parent, probe, none, vec(0, 0, 0), ahead)
        probe[j] = qd[j] - step
        newton_euler(model, in_parent, probe, none, vec(0, 0, 0), behind)
        probe[j] = qd[j]
        for i in range(n):
            matrix[i * n + j] = (ahead[i] - behind[i]) / (4 * step)


cdef inline double kinetic(const Model* model, const double* q, const double* qd) noexcept nogil:
    cdef double matrix[MAX_JOINTS * MAX_JOINTS]
    cdef double energy = 0
    cdef int i, j, n = model.linkage.variables
    composite_bodies(model, q, matrix)
    for i in range(n):
        for j in range(n):
            energy += 0.5 * qd[i] * matrix[i * n + j] * qd[j]
    return energy


cdef inline double potential(const Model* model, const double* q) noexcept nogil:
    cdef Frame poses[MAX_BODIES]
    cdef double energy = 0
    cdef int b
    poses_in_base(&model.linkage, q, poses)
    for b in range(1, model.linkage.bodies):
        center = transform(poses[b], model.mass[b].center)
        energy -= model.mass[b].total * dot(model.gravity, center)
    return energy


cdef inline int cholesky_solve(double* matrix, int n, double* x) noexcept nogil:
    """Solves in place. Returns -1, or the first row that is not positive definite."""
    cdef int i, j, k
    cdef double rest, largest = 0
    for i in range(n):
        largest = max(largest, matrix[i * n + i])
    for i in range(n):
        for j in range(i + 1):
            rest = matrix[i * n + j]
            for k in range(j):
                rest -= matrix[i * n + k] * matrix[j * n + k]
            if j < i:
                matrix[i * n + j] = rest / matrix[j * n + j]
                x[i] -= matrix[i * n + j] * x[j]
            elif rest > 1e-14 * largest:
                matrix[i * n + i] = sqrt(rest)
                x[i] /= matrix[i * n + i]
            else:
                return i
    for i in range(n - 1, -1, -1):
        for j in range(i + 1, n):
            x[i] -= matrix[j * n + i] * x[j]
        x[i] /= matrix[i * n + i]
    return -1
