"""Inverse and forward dynamics and the Lagrangian terms, for one state or a batch."""

cimport numpy as cnp

from robot_kinematics.dynamics._algorithms cimport (
    Model, cholesky_solve, christoffel, composite_bodies, kinetic, newton_euler, potential,
)
from robot_kinematics.kinematics._bodies cimport MAX_BODIES, BodiesKernel, poses_in_parents
from robot_kinematics.kinematics._chain cimport MAX_JOINTS
from robot_kinematics.kinematics._states cimport (
    SINGLE, Rows, join_batch, new_matrices, new_vectors, row,
)
from robot_kinematics.spatial._algebra cimport Frame
from robot_kinematics.spatial._arrays cimport data, new_vector, read_vector

from robot_kinematics.errors import DescriptionError, InputError

cnp.import_array()


cdef class DynamicsKernel:
    """Holds a `Model`, which never changes once it is made."""

    cdef Model model
    cdef tuple joint_names, arguments

    def __cinit__(self, BodiesKernel bodies not None, masses, gravity, tuple joint_names not None):
        cdef int b
        self.model.linkage = bodies.linkage
        if len(masses) != bodies.linkage.bodies or len(joint_names) != bodies.linkage.variables:
            raise InputError("each body needs a mass, and each joint a name")
        for b in range(bodies.linkage.bodies):
            read_vector(masses[b], 10, "a body's mass", <double*>&self.model.mass[b])
        read_vector(gravity, 3, "gravity", <double*>&self.model.gravity)
        self.joint_names = joint_names
        self.arguments = (bodies, masses, gravity, joint_names)

    def __reduce__(self):
        return DynamicsKernel, self.arguments

    def inverse_dynamics(self, q, qd, qdd):
        cdef Py_ssize_t n = self.model.linkage.variables, batch = SINGLE, i
        cdef Rows positions, speeds, rates
        q = join_batch(q, n, "q", &positions, &batch)
        qd = join_batch(qd, n, "qd", &speeds, &batch)
        qdd = join_batch(qdd, n, "qdd", &rates, &batch)
        cdef cnp.ndarray torques = new_vectors(batch, n)
        cdef double* out = data(torques)
        if batch == SINGLE:
            store_torques(&self.model, positions.first, speeds.first, rates.first, out)
            return torques
        with nogil:
            for i in range(batch):
                store_torques(
                    &self.model, row(positions, i), row(speeds, i), row(rates, i), out + n * i
                )
        return torques

    def mass_matrix(self, q):
        cdef Py_ssize_t n = self.model.linkage.variables, batch = SINGLE, i
        cdef Rows positions
        q = join_batch(q, n, "q", &positions, &batch)
        cdef cnp.ndarray matrices = new_matrices(batch, n, n)
        cdef double* out = data(matrices)
        if batch == SINGLE:
            composite_bodies(&self.model, positions.first, out)
            return matrices
        with nogil:
            for i in range(batch):
                composite_bodies(&self.model, row(positions, i), out + n * n * i)
        return matrices

    def coriolis_matrix(self, q, qd):
        cdef Py_ssize_t n = self.model.linkage.variables, batch = SINGLE, i
        cdef Rows positions, speeds
        cdef Frame in_parent[MAX_BODIES]
        q = join_batch(q, n, "q", &positions, &batch)
        qd = join_batch(qd, n, "qd", &speeds, &batch)
        cdef cnp.ndarray matrices = new_matrices(batch, n, n)
        cdef double* out = data(matrices)
        with nogil:
            for i in range(1 if batch == SINGLE else batch):
                poses_in_parents(&self.model.linkage, row(positions, i), in_parent)
                christoffel(&self.model, in_parent, row(speeds, i), out + n * n * i)
        return matrices

    def kinetic_energy(self, q, qd):
        cdef Py_ssize_t n = self.model.linkage.variables, batch = SINGLE, i
        cdef Rows positions, speeds
        q = join_batch(q, n, "q", &positions, &batch)
        qd = join_batch(qd, n, "qd", &speeds, &batch)
        if batch == SINGLE:
            return kinetic(&self.model, positions.first, speeds.first)
        cdef cnp.ndarray energies = new_vector(batch)
        cdef double* out = data(energies)
        with nogil:
            for i in range(batch):
                out[i] = kinetic(&self.model, row(positions, i), row(speeds, i))
        return energies

    def potential_energy(self, q):
        cdef Py_ssize_t batch = SINGLE, i
        cdef Rows positions
        q = join_batch(q, self.model.linkage.variables, "q", &positions, &batch)
        if batch == SINGLE:
            return potential(&self.model, positions.first)
        cdef cnp.ndarray energies = new_vector(batch)
        cdef double* out = data(energies)
        with nogil:
            for i in range(batch):
                out[i] = potential(&self.model, row(positions, i))
        return energies

    def forward_dynamics(self, q, qd, torques):
        cdef Py_ssize_t n = self.model.linkage.variables, batch = SINGLE, i
        cdef Rows positions, speeds, efforts
        q = join_batch(q, n, "q", &positions, &batch)
        qd = join_batch(qd, n, "qd", &speeds, &batch)
        torques = join_batch(torques, n, "torques", &efforts, &batch)
        cdef cnp.ndarray accelerations = new_vectors(batch, n)
        cdef double* out = data(accelerations)
        cdef int massless = -1
        with nogil:
            for i in range(1 if batch == SINGLE else batch):
                massless = store_accelerations(
                    &self.model, row(positions, i), row(speeds, i), row(efforts, i), out + n * i
                )
                if massless >= 0:
                    break
        if massless >= 0:
            raise DescriptionError(
                f"joint '{self.joint_names[massless]}' moves no inertia of its own here, "
                "so its acceleration is undefined"
            )
        return accelerations


cdef void store_torques(
    const Model* model, const double* q, const double* qd, const double* qdd, double* out
) noexcept nogil:
    cdef Frame in_parent[MAX_BODIES]
    poses_in_parents(&model.linkage, q, in_parent)
    newton_euler(model, in_parent, qd, qdd, model.gravity, out)


cdef int store_accelerations(
    const Model* model, const double* q, const double* qd, const double* torques, double* out
) noexcept nogil:
    """Solves M qdd = torques - C qd - g, and returns what `cholesky_solve` does."""
    cdef double matrix[MAX_JOINTS * MAX_JOINTS]
    cdef double bias[MAX_JOINTS]
    cdef int j, n = model.linkage.variables
    for j in range(n):
        out[j] = 0
    store_torques(model, q, qd, out, bias)
    for j in range(n):
        out[j] = torques[j] - bias[j]
    composite_bodies(model, q, matrix)
    return cholesky_solve(matrix, n, out)
