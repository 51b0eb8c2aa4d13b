"""Newton descents from the seed, then from repeatable starts ever further from it."""

cimport numpy as cnp
from libc.math cimport INFINITY, M_PI, ceil, floor
from libc.stdint cimport uint64_t
from libc.string cimport memcpy
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

from robot_kinematics.ik._newton cimport Miss, Problem, descend, settle
from robot_kinematics.kinematics._chain cimport MAX_JOINTS, ChainKernel
from robot_kinematics.spatial._arrays cimport data, new_vector, read_pose, read_vector
from robot_kinematics.tasks._task cimport TaskKernel

from robot_kinematics.errors import InputError

cnp.import_array()

cdef double TURN = 2 * M_PI
# The reach of the first restart, as a share of each joint's span; each later one adds as much.
cdef double WIDENING = 0.25
# A descent from the seed that stalls below this cost is probably just slow, near a singularity.
cdef double PROMISING = 1e-4


cdef class RestartKernel:
    """A chain with a box of limits to search in."""

    cdef ChainKernel chain
    cdef double length
    cdef double lower[MAX_JOINTS]
    cdef double upper[MAX_JOINTS]
    # A joint whose range holds a full turn can reach every angle, so restarts leave it unbounded.
    cdef double loose_lower[MAX_JOINTS]
    cdef double loose_upper[MAX_JOINTS]
    cdef double span[MAX_JOINTS]
    cdef tuple arguments

    def __cinit__(self, ChainKernel chain not None, lower, upper, spans, double length):
        cdef int j
        cdef bint turns_fully
        if not 0 < length < INFINITY:
            raise InputError(f"length must be positive and finite, not {length}")
        read_vector(spans, chain.geometry.variables, "spans", self.span)
        for j in range(chain.geometry.variables):
            self.lower[j], self.upper[j] = lower[j], upper[j]
            if not (self.lower[j] <= min(self.upper[j], 1e15) and self.upper[j] > -1e15):
                raise InputError(f"joint {j} has no value from {lower[j]} to {upper[j]}")
            turns_fully = chain.geometry.periodic[j] and self.upper[j] - self.lower[j] >= TURN
            self.loose_lower[j] = -INFINITY if turns_fully else self.lower[j]
            self.loose_upper[j] = INFINITY if turns_fully else self.upper[j]
        self.chain, self.length = chain, length
        self.arguments = (chain, lower, upper, spans, length)

    def __reduce__(self):
        return RestartKernel, self.arguments

    def solve(
        self,
        TaskKernel task not None,
        pose,
        seed,
        double position_tolerance,
        double orientation_tolerance,
        int restarts,
        double timeout,
    ):
        """(success, q, position error, orientation error); q is the closest approach on failure."""
        cdef Problem problem
        cdef Miss miss
        cdef double start[MAX_JOINTS]
        cdef bint success
        problem.chain, problem.task, problem.length = &self.chain.geometry, &task.spec, self.length
        problem.position_tolerance = position_tolerance
        problem.orientation_tolerance = orientation_tolerance
        read_pose(pose, "pose", &problem.goal)
        read_vector(seed, problem.chain.variables, "seed", start)
        cdef cnp.ndarray result = new_vector(problem.chain.variables)
        cdef double* q = data(result)
        with nogil:
            success = self.search(&problem, start, restarts, timeout, q, &miss)
        return success, result, miss.position, miss.orientation

    cdef bint search(
        self, Problem* problem, double* seed, int restarts, double timeout, double* best, Miss* miss
    ) noexcept nogil:
        cdef double q[MAX_JOINTS]
        cdef double deadline = now() + timeout if timeout < INFINITY else INFINITY
        cdef int j, n = problem.chain.variables, attempt = 0
        cdef uint64_t random = 0
        cdef Miss trial
        for j in range(n):
            best[j] = seed[j] = min(max(seed[j], self.lower[j]), self.upper[j])
        problem.lower, problem.upper = self.lower, self.upper
        cdef bint success = descend(problem, best, miss)
        if not success and miss.cost < PROMISING:
            success = settle(problem, best, miss)

        problem.lower, problem.upper = self.loose_lower, self.loose_upper
        while not success and attempt < restarts and (deadline == INFINITY or now() < deadline):
            attempt += 1
            self.scatter(seed, min(attempt * WIDENING, 1), &random, q)
            success = descend(problem, q, &trial)
            # Postures that come equally close differ by noise: keep the one nearer the seed.
            if success or trial.cost < 0.99 * miss.cost:
                memcpy(best, q, n * sizeof(double))
                miss[0] = trial
        if not success:
            # The closest approach trades metres against radians by the task's weights alone.
            problem.length = 1
            success = settle(problem, best, miss)
        for j in range(n):
            if problem.chain.periodic[j]:
                best[j] = nearest_turn(best[j], seed[j], self.lower[j], self.upper[j])
        return success

    cdef void scatter(
        self, const double* seed, double share, uint64_t* random, double* q
    ) noexcept nogil:
        cdef double low, high
        cdef int j
        for j in range(self.chain.geometry.variables):
            low = max(seed[j] - share * self.span[j], self.loose_lower[j])
            high = min(seed[j] + share * self.span[j], self.loose_upper[j])
            q[j] = min(low + uniform(random) * (high - low), high)


cdef inline double nearest_turn(double q, double seed, double lower, double upper) noexcept nogil:
    """`q` plus the whole turns that bring it nearest `seed`; one of its turns is within limits."""
    if lower <= q <= upper and -M_PI <= q - seed <= M_PI:
        return q
    cdef double turns = floor((seed - q) / TURN + 0.5)
    turns = min(max(turns, ceil((lower - q) / TURN)), floor((upper - q) / TURN))
    return min(max(q + turns * TURN, lower), upper)


cdef inline double uniform(uint64_t* state) noexcept nogil:
    """From 0 to 1, by Knuth's 64-bit linear congruential generator."""
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return (state[0] >> 11) / 9007199254740992.0


cdef inline double now() noexcept nogil:
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return time.tv_sec + 1e-9 * time.tv_nsec
