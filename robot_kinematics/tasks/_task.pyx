"""A task in the form that kernels use."""

cimport numpy as cnp

from robot_kinematics.spatial._algebra cimport Frame, Twist
from robot_kinematics.spatial._arrays cimport data, new_matrix, new_vector, read_pose, read_vector

from robot_kinematics.errors import InputError

cnp.import_array()

cdef dict TURNINGS = {
    "free": (FREE, (0,)),
    "across": (ACROSS, (1,)),
    "aligned": (ALIGNED, (2,)),
    "components": (COMPONENTS, (1, 2)),
    "full": (FULL, (3,)),
}


cdef class TaskKernel:
    """Holds a `TaskSpec`, which never changes once it is made."""

    def __cinit__(self, int positions, turning, bint in_base_axes, directions, weights, feature):
        cdef TaskSpec* task = &self.spec
        cdef Py_ssize_t i, rows = len(directions)
        task.turning, turning_rows = TURNINGS[turning]
        if not (0 <= positions <= 3 and rows > 0 and rows - positions in turning_rows):
            raise InputError(f"{rows} rows do not fit {positions} positions and '{turning}'")
        for i in range(rows):
            read_vector(directions[i], 3, "direction", <double*>&task.direction[i])
        read_vector(weights, rows, "weights", task.weight)
        read_pose(feature, "feature", &task.feature)
        task.rows, task.positions, task.in_base_axes = rows, positions, in_base_axes
        self.arguments = (positions, turning, in_base_axes, directions, weights, feature)

    def __reduce__(self):
        return TaskKernel, self.arguments

    def linearize(self, tool, goal):
        cdef Frame tool_frame, goal_frame
        read_pose(tool, "tool pose", &tool_frame)
        read_pose(goal, "goal", &goal_frame)
        cdef cnp.ndarray error = new_vector(self.spec.rows), rows = new_matrix(self.spec.rows, 6)
        task_rows(&self.spec, tool_frame, goal_frame, data(error), <Twist*>data(rows))
        return error, rows
