"""No argument, however wrong, crashes the private kernel or gets a wrong answer from it."""

import numpy as np
import pytest

import robot_kinematics as rk
from robot_kinematics.ik._solver import SolverKernel
from robot_kinematics.ik.planning import make_plan
from support.robots import bundled_arm, random_configurations


def arguments(name):
    return list(make_plan(bundled_arm(name).chain, rk.Task(), ()).kernel.__reduce__()[1])


@pytest.mark.parametrize("name", ["ur5e", "scara", "panda"])
@pytest.mark.parametrize("method", ["spherical", "planar", "general"])
def test_a_method_that_does_not_fit_gives_no_wrong_answer(name, method):
    arm, given = bundled_arm(name), arguments(name)
    for first in range(6):
        given[6], given[8], given[10], given[11] = method, (first, True), [(first, False)], 1
        for pose in arm.fk(random_configurations(arm, 2)):
            solutions = SolverKernel(*given).solve(pose)
            assert np.abs(arm.fk(solutions) - pose).max(initial=0) < 1e-9


@pytest.mark.parametrize("place", range(12))
@pytest.mark.parametrize("value", [None, -1, 1e300, np.nan, "cartesian", (), (9, 9), [0, 1]])
def test_wrong_construction_is_refused_or_harmless(place, value):
    arm, given = bundled_arm("ur5e"), arguments("ur5e")
    given[place] = value
    try:
        kernel = SolverKernel(*given)
    except (TypeError, ValueError, KeyError, OverflowError):
        return
    pose = arm.fk(np.ones(6))
    assert np.abs(arm.fk(kernel.solve(pose)) - pose).max(initial=0) < 1e-9


def test_any_layout_of_an_array_gives_the_same_answer():
    arm = bundled_arm("ur5e")
    pose, seed = arm.fk(np.ones(6)), np.arange(12.0)[::2] / 10
    seed.flags.writeable = False
    expected = arm.ik_all(pose, seed.copy())
    for variant in (np.asfortranarray(pose), pose.astype(">f8"), pose.astype(np.longdouble)):
        assert np.array_equal(arm.ik_all(variant, seed), expected)
