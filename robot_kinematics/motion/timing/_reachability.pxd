# A stretch of constant d²s/dt², as a row of doubles. One of no length is a stop.
cdef struct Phase:
    double interval  # the grid's interval that it lies in
    double offset, length  # in s, from the start of that interval
    double entry, exit  # ds/dt at its ends
