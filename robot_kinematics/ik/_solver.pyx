"""Every solution of one chain and task, for one pose or many."""

cimport numpy as cnp
from libc.math cimport fabs
from libc.string cimport memcpy

from robot_kinematics.ik._newton cimport Miss, Problem
from robot_kinematics.ik.equations._closed_forms cimport (
    CARTESIAN, GENERAL, MANY_STARTS, PLANAR, SPHERICAL,
)
from robot_kinematics.ik.equations._loop cimport PHANTOM, Cut
from robot_kinematics.ik.search._general_search cimport cut_error
from robot_kinematics.ik.search._nearest cimport nearest
from robot_kinematics.ik.search._plan cimport MAX_CUTS, MAX_STAGES, Plan
from robot_kinematics.ik.search._polish cimport Query, only
from robot_kinematics.ik.search._search cimport refine, search
from robot_kinematics.ik.search._solutions cimport Solutions
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, ChainKernel, tool_pose
from robot_kinematics.spatial._algebra cimport Frame
from robot_kinematics.spatial._arrays cimport (
    as_numbers, as_rows, check_pose, data, new_matrix, new_vector, read_pose, read_vector,
)
from robot_kinematics.tasks._task cimport TaskKernel

from robot_kinematics.errors import InputError

cnp.import_array()

# Every solution is within this many metres and radians of its goal.
cdef double CLOSURE = 9e-10
# On a turn beyond this, an angle has too few digits left to close.
cdef double LARGEST_SEED = 1e5
cdef Py_ssize_t MAX_POSES = 5000000

cdef dict METHODS = {
    "spherical": SPHERICAL,
    "planar": PLANAR,
    "cartesian": CARTESIAN,
    "general": GENERAL,
    "many starts": MANY_STARTS,
}


cdef class SolverKernel:
    """Holds a `Plan`, which never changes once it is made. Locked joints stay at the seed."""

    cdef ChainKernel chain
    cdef TaskKernel task
    cdef Plan plan
    cdef Query blank
    cdef double unit[MAX_JOINTS]
    cdef double middle[MAX_JOINTS]
    cdef tuple arguments

    def __cinit__(
        self, ChainKernel chain not None, TaskKernel task not None, middle, unit, double length,
        locked, method, stages, cut, double flaw, general_cuts, int clean_cuts,
    ):
        cdef int j, n = chain.geometry.variables
        self.chain, self.task = chain, task
        read_vector(middle, n, "middle", self.middle)
        read_vector(unit, n, "unit", self.unit)
        self.blank.chain, self.blank.task, self.blank.unit = &chain.geometry, &task.spec, self.unit
        self.blank.length, self.blank.tolerance = length, CLOSURE / max(length, 1)
        for j in range(n):
            if j in locked:
                self.blank.locked |= only(j)
        self.plan.method, self.plan.flaw = METHODS[method], flaw
        if self.plan.method != MANY_STARTS:
            self.read_cuts(cut, general_cuts, clean_cuts, self.read_stages(stages))
        self.arguments = (
            chain, task, middle, unit, length, locked, method, stages, cut, flaw, general_cuts,
            clean_cuts,
        )

    def __reduce__(self):
        return SolverKernel, self.arguments

    cdef read_stages(self, stages):
        fixed, slides, variables = stages
        cdef int i, j, count = len(slides)
        cdef list loop_slides = []
        if count > MAX_STAGES:
            raise InputError(f"a loop has at most {MAX_STAGES} stages")
        for i in range(count + 1):
            read_pose(fixed[i], "a fixed transform", &self.plan.fixed[i])
        for i in range(count):
            j = self.plan.variable[i] = variables[i]
            if not PHANTOM <= j < self.chain.geometry.variables:
                raise InputError(f"stage {i} follows joint {j}, which does not exist")
            self.plan.slides[i] = bool(slides[i])
            self.plan.padded |= j == PHANTOM
            if j < 0 or not self.blank.locked & only(j):
                loop_slides.append(bool(slides[i]))
        if len(loop_slides) != 6:
            raise InputError(f"a loop has six joints, not {len(loop_slides)}")
        self.plan.stages = count
        return loop_slides

    cdef read_cuts(self, cut, general_cuts, int clean_cuts, list slides):
        cdef int i
        self.plan.cut = as_cut(cut)
        if self.plan.method == CARTESIAN and (sum(slides) != 3 or slides[self.plan.cut.first]):
            raise InputError("a Cartesian loop has three slides, and starts with a turn")
        self.plan.cuts = min(len(general_cuts), MAX_CUTS)
        self.plan.clean_cuts = min(clean_cuts, self.plan.cuts)
        for i in range(self.plan.cuts):
            self.plan.general_cut[i] = as_cut(general_cuts[i])

    def solve(self, poses, seeds=None, bint limits=True):
        """(k, n) for a pose; for a stack of poses a list of those, from one seed or one each."""
        if not cnp.PyArray_CheckExact(poses):
            poses = as_numbers(poses, "pose")
        if cnp.PyArray_NDIM(<cnp.ndarray>poses) == 3:
            return self.solve_stack(as_numbers(poses, "pose"), seeds, limits)
        cdef Frame goal
        cdef double seed[MAX_JOINTS]
        read_pose(poses, "pose", &goal)
        if seeds is None:
            return self.solve_one(goal, self.middle, limits)
        read_vector(seeds, self.chain.geometry.variables, "seed", seed)
        return self.solve_one(goal, seed, limits)

    cdef list solve_stack(self, cnp.ndarray goals, seeds, bint limits):
        cdef Py_ssize_t i, count = cnp.PyArray_DIM(goals, 0), stride = 0
        cdef const double* seed = self.middle
        cdef cnp.ndarray rows
        cdef Frame goal
        cdef list results = []
        if cnp.PyArray_DIM(goals, 1) != 4 or cnp.PyArray_DIM(goals, 2) != 4:
            raise InputError(f"poses must have shape (N, 4, 4), not {(<object>goals).shape}")
        if count > MAX_POSES:
            raise InputError(f"there are {count} poses; a batch holds at most {MAX_POSES}")
        if seeds is not None:
            rows = as_rows(seeds, self.chain.geometry.variables, "seed")
            seed = data(rows)
            if cnp.PyArray_NDIM(rows) == 2:
                stride = self.chain.geometry.variables
                if cnp.PyArray_DIM(rows, 0) != count:
                    raise InputError(f"there are {len(rows)} seeds for {count} poses")
        for i in range(count):
            try:
                check_pose(data(goals) + 16 * i, "pose", &goal)
            except InputError as error:
                raise InputError(f"at index {i}, {error}") from None
            results.append(self.solve_one(goal, seed + i * stride, limits, True))
        return results

    cdef int pose_query(
        self, Query* query, const double* seed, bint limits, double* rest
    ) except -1:
        """Fills in all but the goal."""
        cdef int j
        query[0] = self.blank
        for j in range(query.chain.variables):
            rest[j] = seed[j]
            if limits:
                rest[j] = min(max(seed[j], query.chain.lower[j]), query.chain.upper[j])
            if fabs(rest[j]) > LARGEST_SEED:
                raise InputError(f"seed[{j}] is {seed[j]}: too large to solve near")
        query.seed, query.rest, query.limits = seed, rest, limits
        return 0

    cdef cnp.ndarray solve_one(
        self, Frame goal, const double* seed, bint limits, bint release_gil=False
    ):
        cdef Query query
        cdef Solutions found
        cdef double rest[MAX_JOINTS]
        self.pose_query(&query, seed, limits, rest)
        query.goal = goal
        if release_gil or self.plan.method >= GENERAL:
            with nogil:
                search(&self.plan, &query, &found)
        else:
            search(&self.plan, &query, &found)
        return as_array(&found, query.chain.variables)

    def nearest(self, pose, seed, double position_tolerance, double orientation_tolerance):
        """(True, q, position error, orientation error), or None."""
        cdef Query query
        cdef Problem problem
        cdef Miss miss
        cdef double start[MAX_JOINTS]
        cdef double rest[MAX_JOINTS]
        read_pose(pose, "pose", &problem.goal)
        read_vector(seed, self.chain.geometry.variables, "seed", start)
        self.pose_query(&query, start, True, rest)
        query.goal = problem.goal
        problem.chain, problem.task, problem.length = query.chain, query.task, query.length
        problem.lower = &query.chain.lower[0]
        problem.upper = &query.chain.upper[0]
        problem.position_tolerance = position_tolerance
        problem.orientation_tolerance = orientation_tolerance
        cdef cnp.ndarray q = new_vector(query.chain.variables)
        if nearest(&self.plan, &query, &problem, data(q), &miss):
            return True, q, miss.position, miss.orientation
        return None

    def refine(self, pose, candidates, seed, bint limits):
        """The solutions among some nearly exact candidates, as `solve` would return them."""
        cdef Query query
        cdef Solutions found
        cdef double start[MAX_JOINTS]
        cdef double rest[MAX_JOINTS]
        cdef int n = self.chain.geometry.variables
        cdef cnp.ndarray rows = as_rows(candidates, n, "candidates")
        read_vector(seed, n, "seed", start)
        self.pose_query(&query, start, limits, rest)
        read_pose(pose, "pose", &query.goal)
        refine(&query, data(rows), cnp.PyArray_SIZE(rows) // n, &found)
        return as_array(&found, n)

    def cut_error(self, cut, q, bint blurred):
        """How nearly the general method, with this cut and no polishing, recovers `q`."""
        cdef Query query = self.blank
        cdef double rest[MAX_JOINTS]
        if self.plan.method == MANY_STARTS:
            raise InputError("this solver has no loop to cut")
        read_vector(q, query.chain.variables, "q", rest)
        query.goal, query.rest = tool_pose(query.chain, rest), rest
        return cut_error(&self.plan, &query, as_cut(cut), blurred)


cdef inline cnp.ndarray as_array(const Solutions* found, int n):
    cdef cnp.ndarray solutions = new_matrix(found.count, n)
    cdef int i
    for i in range(found.count):
        memcpy(data(solutions) + i * n, found.q[i], n * sizeof(double))
    return solutions


cdef Cut as_cut(pair) except *:
    cdef Cut cut
    cut.first, cut.reverse = pair
    if not 0 <= cut.first < 6:
        raise InputError(f"a loop has no joint {cut.first}")
    return cut
