"""Forward kinematics and the geometric Jacobian of a chain in normal form."""

cimport numpy as cnp

from robot_kinematics.kinematics._lanes cimport tool_poses
from robot_kinematics.spatial._algebra cimport Frame, Twist, store_frame, unrotate
from robot_kinematics.spatial._arrays cimport (
    as_rows, data, new_matrix, new_stack, read_pose, read_vector,
)

from robot_kinematics.errors import InputError

cnp.import_array()

MAX_CHAIN_JOINTS = MAX_JOINTS


cdef class ChainKernel:
    """Holds a `Geometry`, which never changes once it is made."""

    def __cinit__(self, fixed, slides, source, multiplier, offset, lower, upper, periodic):
        cdef Geometry* chain = &self.geometry
        cdef Py_ssize_t motions = len(slides), variables = len(lower), i
        if not 1 <= variables <= MAX_JOINTS or motions > MAX_JOINTS or len(fixed) != motions + 1:
            raise InputError(f"a chain has 1 to {MAX_JOINTS} joints, between fixed transforms")
        for i in range(motions + 1):
            read_pose(fixed[i], "a fixed transform", &chain.fixed[i])
        read_vector(multiplier, motions, "multiplier", chain.multiplier)
        read_vector(offset, motions, "offset", chain.offset)
        for i in range(motions):
            chain.slides[i], chain.source[i] = bool(slides[i]), source[i]
            if not 0 <= chain.source[i] < variables:
                raise InputError(f"motion {i} follows joint {source[i]}, which does not exist")
        for i in range(variables):
            chain.lower[i], chain.upper[i] = lower[i], upper[i]
            chain.periodic[i] = bool(periodic[i])
        chain.motions, chain.variables = motions, variables
        self.arguments = (fixed, slides, source, multiplier, offset, lower, upper, periodic)

    def __reduce__(self):
        return ChainKernel, self.arguments

    def fk(self, q):
        cdef cnp.ndarray rows = as_rows(q, self.geometry.variables, "q"), poses
        if cnp.PyArray_NDIM(rows) == 1:
            poses = new_matrix(4, 4)
            tool_poses(&self.geometry, data(rows), 1, data(poses))
        else:
            poses = new_stack(cnp.PyArray_DIM(rows, 0), 4, 4)
            fill_poses(&self.geometry, rows, poses)
        return poses

    def fk_into(self, q, cnp.ndarray poses not None):
        """Writes a batch's poses into a slice of a larger result, for one of several threads."""
        cdef cnp.ndarray rows = as_rows(q, self.geometry.variables, "q")
        if not (
            cnp.PyArray_NDIM(rows) == 2
            and cnp.PyArray_TYPE(poses) == cnp.NPY_DOUBLE
            and cnp.PyArray_ISCARRAY(poses)
            and cnp.PyArray_SIZE(poses) == 16 * cnp.PyArray_DIM(rows, 0)
        ):
            raise InputError("poses must be a writable, contiguous (N, 4, 4) array of doubles")
        fill_poses(&self.geometry, rows, poses)

    def jacobian(self, q, axes="base"):
        if not isinstance(axes, str) or axes not in ("base", "tool"):
            raise InputError(f"axes must be 'base' or 'tool', not {axes!r}")
        cdef bint in_tool_axes = axes != "base"
        cdef Py_ssize_t width = self.geometry.variables, count, i
        cdef cnp.ndarray rows = as_rows(q, width, "q"), jacobians
        if cnp.PyArray_NDIM(rows) == 1:
            jacobians = new_matrix(6, width)
            store_jacobian(&self.geometry, data(rows), in_tool_axes, data(jacobians))
            return jacobians
        count = cnp.PyArray_DIM(rows, 0)
        jacobians = new_stack(count, 6, width)
        cdef const double* source = data(rows)
        cdef double* out = data(jacobians)
        with nogil:
            for i in range(count):
                store_jacobian(
                    &self.geometry, source + i * width, in_tool_axes, out + 6 * i * width
                )
        return jacobians

    def joint_frames(self, q):
        """(m + 1, 4, 4): the frame that each motion has moved, z on its axis, then the tool's."""
        cdef double positions[MAX_JOINTS]
        cdef Frame frames[MAX_JOINTS + 1]
        cdef int i, motions = self.geometry.motions
        read_vector(q, self.geometry.variables, "q", positions)
        frames[motions] = joint_frames(&self.geometry, positions, frames)
        cdef cnp.ndarray poses = new_stack(motions + 1, 4, 4)
        for i in range(motions + 1):
            store_frame(frames[i], data(poses) + 16 * i)
        return poses


cdef void fill_poses(const Geometry* chain, cnp.ndarray rows, cnp.ndarray poses) noexcept:
    cdef const double* q = data(rows)
    cdef double* out = data(poses)
    cdef Py_ssize_t count = cnp.PyArray_DIM(rows, 0)
    with nogil:
        tool_poses(chain, q, count, out)


cdef void store_jacobian(
    const Geometry* chain, const double* q, bint in_tool_axes, double* out
) noexcept nogil:
    cdef Twist columns[MAX_JOINTS]
    cdef Frame tool = pose_and_jacobian(chain, q, columns)
    cdef Py_ssize_t j, n = chain.variables
    for j in range(n):
        v, w = columns[j].linear, columns[j].angular
        if in_tool_axes:
            v, w = unrotate(tool, v), unrotate(tool, w)
        out[j], out[n + j], out[2 * n + j] = v.x, v.y, v.z
        out[3 * n + j], out[4 * n + j], out[5 * n + j] = w.x, w.y, w.z
