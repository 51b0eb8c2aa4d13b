"""The parts of state_node."""
