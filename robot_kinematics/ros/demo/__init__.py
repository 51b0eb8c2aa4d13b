"""The demo: the nodes as separate processes, taking a simulated arm on a measured tour."""
