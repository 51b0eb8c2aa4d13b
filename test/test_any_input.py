import os
import subprocess
import sys

import numpy as np
import pytest

import robot_kinematics as rk
from support.any_input import good_calls, spoiled
from support.robots import ROOT

ARMS = ["ur5e", "panda", "scara"]


def numbers_in(result):
    if isinstance(result, rk.Trajectory):
        result = result.knots()
    result = getattr(result, "q", result)
    if isinstance(result, dict):
        result = list(result.values())
    if isinstance(result, list | tuple):
        return [number for part in result for number in numbers_in(part)]
    return np.ravel(result).tolist() if isinstance(result, np.ndarray | float) else []


@pytest.mark.parametrize("name", ARMS)
def test_any_argument_gives_finite_numbers_or_our_own_error(name):
    faults = []
    for function, good in good_calls(name):
        assert np.isfinite(numbers_in(function(**good))).all()
        for key, value in good.items():
            for bad in spoiled(value):
                call = f"{function.__name__}({key}={bad!r:.60})"
                try:
                    if not np.isfinite(numbers_in(function(**{**good, key: bad}))).all():
                        faults.append(f"{call} is not finite")
                except rk.KinematicsError:
                    pass
                except Exception as error:
                    faults.append(f"{call} raised {error!r}")
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("name", ARMS)
def test_no_argument_crashes_a_private_kernel(name, tmp_path):
    path = os.pathsep.join([str(ROOT / "test"), os.environ.get("PYTHONPATH", "")])
    run = subprocess.run(
        [sys.executable, "-m", "support.kernel_abuse", name],
        env={**os.environ, "PYTHONPATH": path},
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=600,
    )
    last = run.stdout.splitlines()[-1:]
    assert run.returncode == 0, f"{last}\n{run.stderr[-3000:]}"
    assert {"ChainKernel", "ServoKernel.follow_twist", "SolverKernel.solve"} <= {*last[0].split()}
