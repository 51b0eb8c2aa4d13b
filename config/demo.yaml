# The simulated arm of demo.launch.py and `make demo`. Each node reads the parameters that it has.
/**:
  ros__parameters:
    # Five processes on a busy laptop are not a real-time system.
    rate: 125.0
    joint_state_timeout: 2.0
    speed_scale: 1.0
    path_shape: spline
