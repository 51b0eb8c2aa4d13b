"""The simulated arm and controllers behind sim_node."""
