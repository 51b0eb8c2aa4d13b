"""Keeps a group of nodes on this machine, and away from every other ROS graph on it."""

from __future__ import annotations

import fcntl
import os
import random
import tempfile
from pathlib import Path

from robot_kinematics._resources import data_folder
from robot_kinematics.errors import KinematicsError

# Higher domains use ports that Linux hands out at random; people choose the lower ones.
_DOMAINS = range(43, 101)
# Each of these can lead traffic off the machine.
_ROUTES_OUT = (
    "ROS_STATIC_PEERS",
    "ROS_DISCOVERY_SERVER",
    "ROS_LOCALHOST_ONLY",
    "CYCLONEDDS_URI",
    "FASTDDS_DEFAULT_PROFILES_FILE",
)


def stay_on_localhost() -> None:
    """Confine the ROS contexts that this process and its children create from now on."""
    for name in _ROUTES_OUT:
        os.environ.pop(name, None)
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    os.environ["FASTRTPS_DEFAULT_PROFILES_FILE"] = str(
        data_folder("config") / "quick_discovery.xml"
    )
    # Later distributions deprecate the only variable that Humble knows.
    if os.environ.get("ROS_DISTRO") == "humble":
        os.environ["ROS_LOCALHOST_ONLY"] = "1"


class PrivateDomain:
    """A ROS_DOMAIN_ID that is neither the user's nor that of another PrivateDomain."""

    def __init__(self) -> None:
        for number in random.SystemRandom().sample(_DOMAINS, len(_DOMAINS)):
            if str(number) != os.environ.get("ROS_DOMAIN_ID") and self._lock(number):
                self.number = number
                return
        raise KinematicsError("no ROS domain is free")

    def release(self) -> None:
        os.close(self._file)

    def _lock(self, number: int) -> bool:
        path = Path(tempfile.gettempdir(), f"robot_kinematics_domain_{number}.lock")
        try:
            self._file = os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o444)
        except OSError:
            return False
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            self.release()
            return False
        return True
