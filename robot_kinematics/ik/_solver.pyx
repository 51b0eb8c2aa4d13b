"""Every solution of one chain and task, for one pose or many."""

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Free, PyMem_Malloc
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

cdef enum:
    BLOCK = 256  # poses between two turns at the GIL, each of which may mean a long wait

# A query, with the arrays that it points to.
cdef struct Request:
    Query query
    double seed[MAX_JOINTS]
    double rest[MAX_JOINTS]

cdef struct Block:
    int count
    Request request[BLOCK]
    Solutions found[BLOCK]


cdef class SolverKernel:
    """Holds a `Plan`, which never changes once it is made. Locked joints stay at the seed."""

    cdef ChainKernel chain
    cdef TaskKernel task
    cdef int width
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
        self.chain, self.task, self.width = chain, task, n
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
            if not PHANTOM <= j < self.width:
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
        cdef Request request
        cdef Solutions found
        self.read_request(poses, seeds, limits, &request)
        if self.plan.method < GENERAL:  # over sooner than another thread could start
            search(&self.plan, &request.query, &found)
        else:
            with nogil:
                search(&self.plan, &request.query, &found)
        return as_array(found.q, found.count, self.width)

    cdef list solve_stack(self, cnp.ndarray poses, seeds, bint limits):
        cdef Py_ssize_t count = cnp.PyArray_DIM(poses, 0), stride = 0, done = 0
        cdef const double* seed = self.middle
        cdef cnp.ndarray rows
        cdef list results = []
        if cnp.PyArray_DIM(poses, 1) != 4 or cnp.PyArray_DIM(poses, 2) != 4:
            raise InputError(f"poses must have shape (N, 4, 4), not {(<object>poses).shape}")
        if count > MAX_POSES:
            raise InputError(f"there are {count} poses; a batch holds at most {MAX_POSES}")
        if seeds is not None:
            rows = as_rows(seeds, self.width, "seed")
            seed = data(rows)
            if cnp.PyArray_NDIM(rows) == 2:
                stride = self.width
                if cnp.PyArray_DIM(rows, 0) != count:
                    raise InputError(f"there are {len(rows)} seeds for {count} poses")
        cdef Block* block = <Block*>PyMem_Malloc(sizeof(Block))
        if block == NULL:
            raise MemoryError
        try:
            while done < count:
                block.count = min(count - done, BLOCK)
                self.read_block(data(poses), seed, stride, done, limits, block)
                self.solve_block(block, results)
                done += BLOCK
                PyErr_CheckSignals()
        finally:
            PyMem_Free(block)
        return results

    cdef read_block(
        self, const double* poses, const double* seeds, Py_ssize_t stride, Py_ssize_t first,
        bint limits, Block* block,
    ):
        cdef Request* request = block.request
        cdef Py_ssize_t i
        for i in range(first, first + block.count):
            memcpy(request.seed, seeds + i * stride, self.width * sizeof(double))
            try:
                self.fill_query(request, limits)
                check_pose(poses + 16 * i, "pose", &request.query.goal)
            except InputError as error:
                raise InputError(f"at index {i}, {error}") from None
            request += 1

    cdef solve_block(self, Block* block, list results):
        cdef int i
        with nogil:
            for i in range(block.count):
                search(&self.plan, &block.request[i].query, &block.found[i])
        for i in range(block.count):
            results.append(as_array(block.found[i].q, block.found[i].count, self.width))

    cdef inline int read_request(self, pose, seed, bint limits, Request* request) except -1:
        if seed is None:
            memcpy(request.seed, self.middle, self.width * sizeof(double))
        else:
            read_vector(seed, self.width, "seed", request.seed)
        self.fill_query(request, limits)
        return read_pose(pose, "pose", &request.query.goal)

    cdef inline int fill_query(self, Request* request, bint limits) except -1:
        """All but the goal."""
        cdef Query* query = &request.query
        cdef double rest
        cdef int j
        query[0] = self.blank
        for j in range(self.width):
            rest = request.seed[j]
            if limits:
                rest = min(max(rest, query.chain.lower[j]), query.chain.upper[j])
            if fabs(rest) > LARGEST_SEED:
                raise InputError(f"seed[{j}] is {request.seed[j]}: too large to solve near")
            request.rest[j] = rest
        query.seed = request.seed
        query.rest = request.rest
        query.limits = limits
        return 0

    def nearest(self, pose, seed, double position_tolerance, double orientation_tolerance):
        """(True, q, position error, orientation error), or None."""
        cdef Request request
        cdef Problem problem
        cdef Miss miss
        cdef bint success
        self.read_request(pose, seed, True, &request)
        problem.chain, problem.task = self.blank.chain, self.blank.task
        problem.goal, problem.length = request.query.goal, self.blank.length
        problem.lower = self.chain.geometry.lower
        problem.upper = self.chain.geometry.upper
        problem.position_tolerance = position_tolerance
        problem.orientation_tolerance = orientation_tolerance
        cdef cnp.ndarray result = new_vector(self.width)
        cdef double* q = data(result)
        if self.plan.method < GENERAL:
            success = nearest(&self.plan, &request.query, &problem, q, &miss)
        else:
            with nogil:
                success = nearest(&self.plan, &request.query, &problem, q, &miss)
        return (True, result, miss.position, miss.orientation) if success else None

    def refine(self, pose, candidates, seed, bint limits):
        """The solutions among some nearly exact candidates, as `solve` would return them."""
        cdef Request request
        cdef Solutions found
        cdef cnp.ndarray rows = as_rows(candidates, self.width, "candidates")
        self.read_request(pose, seed, limits, &request)
        refine(&request.query, data(rows), cnp.PyArray_SIZE(rows) // self.width, &found)
        return as_array(found.q, found.count, self.width)

    def cut_error(self, cut, q, bint blurred):
        """How nearly the general method, with this cut and no polishing, recovers `q`."""
        cdef Query query = self.blank
        cdef double rest[MAX_JOINTS]
        if self.plan.method == MANY_STARTS:
            raise InputError("this solver has no loop to cut")
        read_vector(q, query.chain.variables, "q", rest)
        query.goal, query.rest = tool_pose(query.chain, rest), rest
        return cut_error(&self.plan, &query, as_cut(cut), blurred)


cdef inline cnp.ndarray as_array(double** rows, int count, int width):
    cdef cnp.ndarray solutions = new_matrix(count, width)
    cdef int i
    for i in range(count):
        memcpy(data(solutions) + i * width, rows[i], width * sizeof(double))
    return solutions


cdef Cut as_cut(pair) except *:
    cdef Cut cut
    cut.first, cut.reverse = pair
    if not 0 <= cut.first < 6:
        raise InputError(f"a loop has no joint {cut.first}")
    return cut
