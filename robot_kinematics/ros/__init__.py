"""The ROS 2 nodes. Their decisions live in plain classes here that import no ROS."""
