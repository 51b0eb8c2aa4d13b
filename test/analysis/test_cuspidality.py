import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.analysis import find_cuspidal_witness
from support.robots import bundled_arm, real_arm, sample_size
from support.textbook_arms import cuspidal_shoulder


def assert_changes_posture_with_no_singularity(arm, witness, rows):
    determinants = np.linalg.det(
        arm.jacobian(np.linspace(witness.start, witness.end, 5000))[:, rows]
    )
    assert (determinants * determinants[0] > 0).all()
    assert np.abs(np.sin((witness.end - witness.start) / 2)).max() > 0.05
    assert witness.margin > 0


def test_khalils_shoulder_is_cuspidal():
    arm = cuspidal_shoulder()
    witness = find_cuspidal_witness(arm)
    assert witness.task == "position"
    assert_allclose(arm.fk(witness.end)[:3, 3], witness.pose[:3, 3], atol=1e-9)
    assert_changes_posture_with_no_singularity(arm, witness, slice(3))


@pytest.mark.parametrize("limits", [False, True])
def test_the_crx_is_cuspidal(limits):
    arm = real_arm("fanuc_crx10ia_l")
    witness = find_cuspidal_witness(arm, limits=limits)
    assert_allclose(arm.fk([witness.start, witness.end]), [witness.pose] * 2, atol=1e-9)
    assert_changes_posture_with_no_singularity(arm, witness, slice(6))
    assert not limits or ((witness.end >= arm.lower) & (witness.end <= arm.upper)).all()


@pytest.mark.parametrize("name", ["rx90", "puma560", "ur5e", "scara"])
def test_none_is_found_for_the_classic_arms(name):
    assert find_cuspidal_witness(bundled_arm(name), attempts=sample_size(100, 2000)) is None


def test_a_redundant_arm_is_refused():
    with pytest.raises(rk.InputError, match="redundant"):
        find_cuspidal_witness(bundled_arm("panda"))
