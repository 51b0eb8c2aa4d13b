"""What motion_node decides: how a target becomes a trajectory, and how a move ends."""
