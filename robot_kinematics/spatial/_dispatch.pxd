# Functions that are compiled once for each instruction set.

cdef extern from *:
    """
    #if !defined(__x86_64__) || !defined(__GLIBC__) || defined(__clang__)
    #define PROCESSORS
    #elif __GNUC__ >= 12
    #define PROCESSORS target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")
    #else
    #define PROCESSORS target_clones("fma", "default")
    #endif
    #define FOR_EACH_PROCESSOR __attribute__((flatten, PROCESSORS))
    """
    # A function of this type is compiled once per instruction set, and chosen when it is loaded.
    ctypedef void dispatched_void "FOR_EACH_PROCESSOR void"
