"""The parts of servo_node and watchdog_node."""
