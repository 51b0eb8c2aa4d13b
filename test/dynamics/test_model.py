import pickle
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import robot_kinematics as rk
from robot_kinematics.dynamics import Dynamics, Payload
from robot_kinematics.dynamics._model import DynamicsKernel
from robot_kinematics.kinematics._bodies import BodiesKernel
from support.differences import derivative, gradient, twist_of
from support.linkages import AWKWARD_CHAINS, TWO_LINK, awkward_arm, random_state, two_link_urdf

seeds = st.integers(0, 2**32)
chains = st.sampled_from(list(AWKWARD_CHAINS))


@given(seeds)
def test_the_two_link_arm_has_the_textbook_terms(seed):
    arm = rk.load_arm(two_link_urdf())
    (m1, m2), (l1, l2) = TWO_LINK.values()
    q, qd, qdd = random_state(arm, seed)
    coupling, swing = m2 * l1 * l2 * np.cos(q[1]), m2 * l1 * l2 * np.sin(q[1])
    mass = [
        [m1 * l1**2 + m2 * (l1**2 + l2**2) + 2 * coupling, m2 * l2**2 + coupling],
        [m2 * l2**2 + coupling, m2 * l2**2],
    ]
    centrifugal = swing * np.array([-(qd[1] ** 2) - 2 * qd[0] * qd[1], qd[0] ** 2])
    outer = m2 * 9.81 * l2 * np.sin(q.sum())
    gravity = [(m1 + m2) * 9.81 * l1 * np.sin(q[0]) + outer, outer]
    assert_allclose(arm.mass_matrix(q), mass, atol=1e-13)
    assert_allclose(arm.dynamics.coriolis_matrix(q, qd) @ qd, centrifugal, atol=1e-13)
    assert_allclose(arm.dynamics.gravity_torques(q), gravity, atol=1e-13)
    assert_allclose(
        arm.inverse_dynamics(q, qd, qdd), mass @ qdd + centrifugal + gravity, atol=1e-12
    )


@pytest.mark.parametrize("chain", AWKWARD_CHAINS)
def test_energies_are_those_of_the_links_and_the_payload(chain):
    arm = awkward_arm(chain)
    payload = Payload(1.5, (0.1, 0, 0.2), (0.01, 0.02, 0.025))
    dynamics = Dynamics(arm, payload=payload, gravity=(1, -2, -9))
    q, qd, _ = random_state(arm)
    bodies = [(payload, lambda t: arm.fk(q + t * qd))] + [
        (link.inertia, lambda t, name=name: arm.link_poses(q + t * qd)[name])
        for name, link in arm.robot.links.items()
        if link.inertia
    ]
    kinetic = power = 0.0
    for inertia, pose_at in bodies:
        twist, rotation = twist_of(pose_at), pose_at(0.0)[:3, :3]
        velocity = twist[:3] + np.cross(twist[3:], rotation @ inertia.center)
        spin = rotation.T @ twist[3:]
        kinetic += (inertia.mass * velocity @ velocity + spin @ inertia.tensor @ spin) / 2
        power -= inertia.mass * dynamics.gravity @ velocity
    assert dynamics.kinetic_energy(q, qd) == pytest.approx(kinetic, rel=1e-9)
    rise = derivative(lambda t: dynamics.potential_energy(q + t * qd))
    assert rise == pytest.approx(power, rel=1e-9)


@given(chains, seeds)
def test_newton_euler_satisfies_lagranges_equations(chain, seed):
    arm = awkward_arm(chain)
    dynamics, (q, qd, qdd) = arm.dynamics, random_state(arm, seed)
    momentum_rate = derivative(lambda t: arm.mass_matrix(q + t * qd) @ (qd + t * qdd))
    slope = gradient(lambda x: dynamics.kinetic_energy(x, qd) - dynamics.potential_energy(x), q)
    assert_allclose(arm.inverse_dynamics(q, qd, qdd), momentum_rate - slope, atol=1e-6)


@given(chains, seeds)
def test_the_mass_matrix_changes_at_c_plus_its_transpose(chain, seed):
    arm = awkward_arm(chain)
    q, qd, _ = random_state(arm, seed)
    coriolis = arm.dynamics.coriolis_matrix(q, qd)
    assert_allclose(
        derivative(lambda t: arm.mass_matrix(q + t * qd)), coriolis + coriolis.T, atol=1e-7
    )
    assert not arm.dynamics.coriolis_matrix(q, 0 * qd).any()


@given(chains, seeds)
def test_forward_dynamics_undoes_inverse_dynamics(chain, seed):
    arm, wrench = awkward_arm(chain), [5, -3, 2, 0.1, 0.4, -0.2]
    q, qd, qdd = random_state(arm, seed)
    torques = arm.inverse_dynamics(q, qd, qdd, wrench)
    assert_allclose(
        torques - arm.inverse_dynamics(q, qd, qdd), wrench @ arm.jacobian(q), atol=1e-11
    )
    assert_allclose(arm.dynamics.forward_dynamics(q, qd, torques, wrench), qdd, atol=1e-9)


def test_a_base_turned_over_turns_gravity_over():
    upright = rk.load_arm("ur5e")
    hanging = rk.load_arm("ur5e", base_offset=rk.pose((0, 0, 2), rpy=(np.pi, 0, 0)))
    q = random_state(upright)[0]
    assert_allclose(
        hanging.dynamics.gravity_torques(q), -upright.dynamics.gravity_torques(q), atol=1e-12
    )


def test_a_payload_assigned_to_the_arm_is_counted_and_pickled():
    arm = rk.load_arm("ur5e", tool=(0, 0.05, 0.1))
    q, rest = random_state(arm)[0], np.zeros(6)
    bare = arm.inverse_dynamics(q, rest, rest)
    arm.dynamics = Dynamics(arm, payload=2.0)
    copy = pickle.loads(pickle.dumps(arm))
    assert_allclose(
        copy.inverse_dynamics(q, rest, rest) - bare, 2 * 9.81 * arm.jacobian(q)[2], atol=1e-12
    )


METHODS = {
    "inverse_dynamics": 3,
    "forward_dynamics": 3,
    "mass_matrix": 1,
    "coriolis_matrix": 2,
    "gravity_torques": 1,
    "kinetic_energy": 2,
    "potential_energy": 1,
    "tool_wrench": 2,
}


@pytest.mark.parametrize(("name", "count"), METHODS.items())
def test_batches_and_threads_give_the_single_answers(name, count):
    method = getattr(awkward_arm().dynamics, name)
    arguments = np.random.default_rng(0).uniform(-1, 1, (count, 50, 4))
    singles = np.array(list(map(method, *arguments)))
    with ThreadPoolExecutor(4) as pool:
        for batch in pool.map(lambda _: method(*np.asfortranarray(arguments)), range(8)):
            assert_allclose(batch, singles, atol=1e-12)
    assert method(*arguments[:, :0]).shape == (0, *singles.shape[1:])
    if count > 1:
        first = arguments[0, 0]
        repeated = method(np.tile(first, (50, 1)), *arguments[1:])
        assert_allclose(method(first, *arguments[1:]), repeated, atol=1e-12)
        with pytest.raises(rk.InputError, match="rows"):
            method(arguments[0, :7], *arguments[1:])


@pytest.mark.parametrize(("name", "count"), METHODS.items())
@pytest.mark.parametrize(
    "bad", ["text", [], [0] * 5, np.zeros((1, 1, 4)), [np.nan] * 4, [np.inf] * 4, [1e300] * 4, None]
)
def test_bad_arguments_are_refused(name, count, bad):
    for position in range(count):
        arguments = [bad if i == position else np.zeros(4) for i in range(count)]
        with pytest.raises(rk.InputError):
            getattr(awkward_arm().dynamics, name)(*arguments)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((-1,), "mass"),
        ((np.nan,), "mass"),
        ((1, (0, 0)), "center"),
        ((1, (0, 0, 0), (1, -1, 1)), "negative"),
        ((1, (0, 0, 0), np.triu(np.ones((3, 3)))), "symmetric"),
        ((1, (0, 0, 0), np.eye(2)), "3x3"),
    ],
)
def test_an_impossible_payload_is_refused(arguments, cause):
    with pytest.raises(rk.InputError, match=cause):
        Payload(*arguments)


@pytest.mark.parametrize("others", [[0.1], np.zeros(2), {"thumb": 0.1}, {"finger": np.nan}])
def test_bad_positions_for_the_other_joints_are_refused(others):
    with pytest.raises(rk.InputError):
        Dynamics(awkward_arm(), others=others)


def test_a_description_without_inertias_says_so_even_with_a_payload():
    arm = rk.load_arm(re.sub("<inertial>.*?</inertial>", "", two_link_urdf()))
    with pytest.raises(rk.DescriptionError, match="no inertias"):
        arm.inverse_dynamics([0, 0], [0, 0], [0, 0])
    with pytest.raises(rk.DescriptionError, match="no inertias"):
        Dynamics(arm, payload=1.0)


def test_a_visible_link_without_inertia_is_named():
    ball = '<visual><geometry><sphere radius="0.1"/></geometry></visual>'
    urdf = re.sub('(name="lower">)<inertial>.*?</inertial>', rf"\1{ball}", two_link_urdf())
    with pytest.warns(UserWarning, match="'lower'"):
        dynamics = Dynamics(rk.load_arm(urdf))
    with pytest.raises(rk.DescriptionError, match="'elbow' moves no inertia"):
        dynamics.forward_dynamics([0, 1], [0, 0], [0, 0])


def test_the_callers_gravity_cannot_be_changed_by_accident():
    dynamics = Dynamics(rk.load_arm("scara"))
    dynamics.gravity[2] = 0
    assert_array_equal(dynamics.gravity, [0, 0, -9.81])


def test_the_kernels_refuse_a_linkage_that_points_outside_itself():
    hinge = (0, np.eye(4), False, 0, 1.0, 0.0)
    for hinges, variables in [
        (((1, *hinge[1:]),), 1),
        (((*hinge[:3], 1, 1.0, 0.0),), 1),
        ((hinge,), 65),
        ((hinge,) * 129, 1),
    ]:
        with pytest.raises(rk.KinematicsError):
            BodiesKernel(hinges, variables)
    with pytest.raises(rk.InputError):
        DynamicsKernel(BodiesKernel((hinge,), 1), np.ones((1, 10)), (0, 0, 0), ("a",))
