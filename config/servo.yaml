# What servo.launch.py sets for a physical robot. Lay your own file over it with params_file.

/**:
  ros__parameters:
    # At most the controller manager's update rate.
    rate: 500.0
    # Slow, until the first runs have shown that the description matches the robot.
    max_linear_speed: 0.25
    max_angular_speed: 1.0
    joint_margin: 0.02
    # A table under the base, 2 cm clear:
    # keep_out_planes: [0.0, 0.0, 0.0, 0.0, 0.0, 1.0]
    # keep_out_margin: 0.02
