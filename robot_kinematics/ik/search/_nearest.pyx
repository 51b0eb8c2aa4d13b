"""Chooses between the nearest exact solution and a descent from the seed."""

from libc.math cimport INFINITY, fabs, sqrt
from libc.string cimport memcpy

from robot_kinematics.ik._newton cimport descend
from robot_kinematics.ik.equations._closed_forms cimport GENERAL
from robot_kinematics.ik.search._polish cimport gap_at
from robot_kinematics.ik.search._search cimport search
from robot_kinematics.ik.search._solutions cimport Solutions
from robot_kinematics.kinematics._chain cimport tool_pose
from robot_kinematics.spatial._algebra cimport Twist
from robot_kinematics.tasks._task cimport task_rows

# A descent that moves no joint further than this has stayed with the seed's posture.
cdef double SMALL_MOVE = 0.2


cdef inline double largest_move(const Query* query, const double* q) noexcept nogil:
    cdef double move = 0
    cdef int j
    for j in range(query.chain.variables):
        move = max(move, fabs(q[j] - query.rest[j]))
    return move


cdef double descent_move(
    const Query* query, const Problem* problem, double* q, Miss* miss
) noexcept nogil:
    memcpy(q, query.rest, query.chain.variables * sizeof(double))
    return largest_move(query, q) if descend(problem, q, miss) else INFINITY


cdef bint meets_tolerances(const Problem* problem, const double* q, Miss* miss) noexcept nogil:
    cdef Twist rows[6]
    cdef double error[6]
    cdef double squares[2]
    cdef int i
    task_rows(problem.task, tool_pose(problem.chain, q), problem.goal, error, rows)
    squares[0] = squares[1] = 0
    for i in range(problem.task.rows):
        squares[i >= problem.task.positions] += error[i] * error[i]
    miss.position, miss.orientation = sqrt(squares[0]), sqrt(squares[1])
    return (
        miss.position <= problem.position_tolerance
        and miss.orientation <= problem.orientation_tolerance
    )


cdef bint nearest(
    const Plan* plan, const Query* query, const Problem* problem, double* q, Miss* miss
) noexcept nogil:
    cdef Solutions found
    cdef double move = INFINITY
    # The general method takes as long as fifty steps of a descent, and a closed form as three.
    if plan.method == GENERAL and gap_at(query, query.rest) < 3 * SMALL_MOVE:
        move = descent_move(query, problem, q, miss)
        if move <= SMALL_MOVE:
            return True
    search(plan, query, &found)
    # At a singularity a change of the goal that is well within tolerance can swing the exact
    # solution half a turn, whereas a descent stays put.
    if plan.method != GENERAL and (
        found.doubtful or max(problem.position_tolerance, problem.orientation_tolerance) > 1e-6
    ):
        move = descent_move(query, problem, q, miss)
    if found.count == 0 or move < 0.5 * largest_move(query, found.q[0]):
        return move < INFINITY
    memcpy(q, found.q[0], query.chain.variables * sizeof(double))
    return meets_tolerances(problem, q, miss)
