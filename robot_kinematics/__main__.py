"""`python -m robot_kinematics` is the robot-kinematics command."""

import sys

from robot_kinematics.cli import main

if __name__ == "__main__":
    sys.exit(main())
