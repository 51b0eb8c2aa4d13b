"""The pose of every link of a tree."""

cimport numpy as cnp
from cpython.mem cimport PyMem_Free, PyMem_Malloc

from robot_kinematics.spatial._algebra cimport (
    Frame, compose, identity, load_frame, sincos, slide, store_frame, turn,
)
from robot_kinematics.spatial._arrays cimport as_rows, data, new_stack, read_pose

from robot_kinematics.errors import InputError

cnp.import_array()

# The child's pose in its parent is `before Z(multiplier * q[source] + offset) after`.
cdef struct Branch:
    Py_ssize_t parent
    Py_ssize_t source  # -1 for a joint that does not move
    bint slides
    double multiplier, offset
    Frame before, after


cdef class TreeKernel:
    """Link 0 is the root, and branch i carries link i + 1."""

    cdef Branch* branches
    cdef Py_ssize_t size, variables
    cdef tuple arguments

    def __cinit__(self, tuple branches not None, Py_ssize_t variables):
        self.branches = <Branch*>PyMem_Malloc((len(branches) + 1) * sizeof(Branch))
        if not self.branches:
            raise MemoryError
        cdef Branch* b
        cdef Py_ssize_t i
        for i in range(len(branches)):
            b = &self.branches[i]
            b.parent, b.source, b.slides, b.multiplier, b.offset, before, after = branches[i]
            if not (0 <= b.parent <= i and -1 <= b.source < variables):
                raise InputError(f"branch {i} names a link or a joint that does not come before it")
            read_pose(before, "a joint's origin", &b.before)
            read_pose(after, "a joint's axis", &b.after)
        self.size, self.variables = len(branches), variables
        self.arguments = (branches, variables)

    def __dealloc__(self):
        PyMem_Free(self.branches)

    def __reduce__(self):
        return TreeKernel, self.arguments

    def poses(self, q, bint in_parent):
        cdef cnp.ndarray rows = as_rows(q, self.variables, "q")
        cdef bint single = cnp.PyArray_NDIM(rows) == 1
        cdef Py_ssize_t count = 1 if single else cnp.PyArray_DIM(rows, 0), links = self.size + 1, i
        cdef cnp.ndarray poses = new_stack(count * links, 4, 4)
        cdef const double* positions = data(rows)
        cdef double* out = data(poses)
        if single:
            self.store(positions, in_parent, out)
            return poses
        with nogil:
            for i in range(count):
                self.store(positions + i * self.variables, in_parent, out + 16 * i * links)
        return poses.reshape(count, links, 4, 4)

    cdef void store(self, const double* q, bint in_parent, double* poses) noexcept nogil:
        cdef Py_ssize_t i
        store_frame(identity(), poses)
        for i in range(self.size):
            pose = child_pose(&self.branches[i], q)
            if not in_parent:
                pose = compose(load_frame(poses + 16 * self.branches[i].parent), pose)
            store_frame(pose, poses + 16 * (i + 1))


cdef inline Frame child_pose(const Branch* branch, const double* q) noexcept nogil:
    if branch.source < 0:
        return branch.before
    cdef double amount = branch.multiplier * q[branch.source] + branch.offset, sine, cosine
    if branch.slides:
        return compose(slide(branch.before, amount), branch.after)
    sincos(amount, &sine, &cosine)
    return compose(turn(branch.before, sine, cosine), branch.after)
