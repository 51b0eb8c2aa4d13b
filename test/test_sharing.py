import copy
import multiprocessing
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import robot_kinematics as rk
from support.robots import random_configurations


def answers(arm, q):
    poses = arm.fk([q] * 40)
    return [
        poses,
        arm.jacobian(q),
        arm.ik(poses[0]).q,
        arm.ik(poses[0], task="position").q,
        arm.ik_all(poses[0]),
        arm.ik_all(poses[:3], q),
        arm.inverse_dynamics(q, q, q),
        arm.mass_matrix([q] * 10),
        rk.plan_joint(arm, q, arm.chain.middle).knots(),
    ]


@pytest.fixture
def eager_thread_switches():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


@pytest.mark.usefixtures("eager_thread_switches")
@pytest.mark.parametrize("name", ["ur5e", "panda", "scara"])
def test_threads_on_one_new_arm_give_the_single_threaded_answers(name):
    shared, alone = rk.load_arm(name), rk.load_arm(name)
    configurations = random_configurations(alone, 64)
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(partial(answers, shared), configurations))
    np.testing.assert_equal(together, [answers(alone, q) for q in configurations])


def test_a_batch_spreads_over_a_process_pool():
    arm = rk.load_arm("panda", tool=[0, 0, 0.1])
    poses = arm.fk(random_configurations(arm, 40))
    expected = arm.ik_all(poses)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        np.testing.assert_equal(list(pool.map(arm.ik_all, poses, chunksize=10)), expected)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda arm: pickle.loads(pickle.dumps(arm))])
def test_a_copy_of_a_used_arm_gives_the_same_answers(duplicate):
    arm = rk.load_arm("rx90")
    q = random_configurations(arm, 1)[0]
    expected = answers(arm, q)
    np.testing.assert_equal(answers(duplicate(arm), q), expected)
