import importlib.machinery
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("quick")


def _import_the_compiled_package():
    """`colcon test` runs in the source folder, whose uncompiled package hides the installed one."""
    root = Path(__file__).resolve().parents[1]
    kernel = root / "robot_kinematics" / "kinematics" / "_chain"
    if not any(Path(f"{kernel}{end}").exists() for end in importlib.machinery.EXTENSION_SUFFIXES):
        sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != root]
    importlib.import_module("robot_kinematics")
    # At the end, the checkout still offers tools/.
    sys.path.append(str(root))


@pytest.fixture(autouse=True, scope="session")
def _away_from_the_checkout(tmp_path_factory):
    """Keeps the same from happening in the programs that tests start."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("work"))
        yield


_import_the_compiled_package()
