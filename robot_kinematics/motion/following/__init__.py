"""From a tool path to the joint path that keeps the tool on it."""
