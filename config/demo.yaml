# The simulated arm of demo.launch.py and `make demo`.

/**:
  ros__parameters:
    # Six processes on a busy laptop are not a real-time system.
    joint_state_timeout: 2.0

/**/sim_node:
  ros__parameters:
    rate: 125.0

/**/motion_node:
  ros__parameters:
    speed_scale: 1.0
    path_shape: spline
