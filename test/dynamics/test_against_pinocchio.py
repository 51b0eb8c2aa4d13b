"""Pinocchio models every joint as free; the chain's dynamics are its, seen through q = G x + c."""

from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose

import robot_kinematics as rk
from robot_kinematics.dynamics import Dynamics, Payload
from support.linkages import awkward_arm, random_state
from support.robots import BUNDLED, bundled_arm, real_arm, real_names, sample_size

pin = pytest.importorskip("pinocchio")


class Reference:
    def __init__(self, arm, others=None):
        description = ElementTree.fromstring(arm.robot.urdf)
        description.set("name", "robot")  # Pinocchio refuses a robot without one
        self.model = model = pin.buildModelFromXML(ElementTree.tostring(description, "unicode"))
        self.coupling, self.offset = np.zeros((model.nv, arm.dof)), np.zeros(model.nv)
        for name, joint in zip(list(model.names)[1:], list(model.joints)[1:], strict=True):
            mimic = arm.robot.joints[name].mimic
            leader, gain = (mimic.leader, mimic.multiplier) if mimic else (name, 1.0)
            self.offset[joint.idx_v] = mimic.offset if mimic else 0.0
            if leader in arm.joint_names:
                self.coupling[joint.idx_v, arm.joint_names.index(leader)] = gain
            else:
                self.offset[joint.idx_v] += gain * (others or {}).get(leader, 0.0)

    def compare(self, dynamics, q, qd, qdd):
        model, data, lift = self.model, self.model.createData(), self.coupling
        full = pin.integrate(model, pin.neutral(model), lift @ q + self.offset)
        torques = lift.T @ pin.rnea(model, data, full, lift @ qd, lift @ qdd)
        mass = np.triu(pin.crba(model, data, full))
        mass += np.triu(mass, 1).T
        coriolis = pin.computeCoriolisMatrix(model, data, full, lift @ qd)
        close = {"atol": 1e-12 * (1 + np.abs(torques).max()), "rtol": 0}
        assert_allclose(dynamics.inverse_dynamics(q, qd, qdd), torques, **close)
        assert_allclose(dynamics.mass_matrix(q), lift.T @ mass @ lift, **close)
        assert_allclose(dynamics.coriolis_matrix(q, qd), lift.T @ coriolis @ lift, **close)
        gravity = lift.T @ pin.computeGeneralizedGravity(model, data, full)
        assert_allclose(dynamics.gravity_torques(q), gravity, **close)
        kinetic = pin.computeKineticEnergy(model, data, full, lift @ qd)
        assert_allclose(dynamics.kinetic_energy(q, qd), kinetic, **close)
        assert_allclose(dynamics.forward_dynamics(q, qd, torques), qdd, atol=1e-7)


def compare_states(reference, dynamics, arm):
    for seed in range(sample_size(3, 200)):
        reference.compare(dynamics, *random_state(arm, seed))


@pytest.mark.parametrize("name", real_names())
def test_makers_arms(name):
    arm = real_arm(name)
    last = arm.robot.joints[arm.chain.motions[-1].joint].child
    if arm.robot.links[last].inertia is None:
        with pytest.raises(rk.DescriptionError, match="no inertias"):
            arm.mass_matrix(arm.chain.middle)
    else:
        compare_states(Reference(arm), arm.dynamics, arm)


@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_arms(name):
    arm = bundled_arm(name)
    compare_states(Reference(arm), arm.dynamics, arm)


def test_mimic_joints_and_bodies_off_the_chain_on_a_tilted_mount():
    arm, others = awkward_arm(), {"finger": 0.3}
    compare_states(Reference(arm, others), Dynamics(arm, others=others), arm)


def test_a_payload_is_one_more_body_at_the_tool():
    arm = awkward_arm()
    tensor = np.array([[0.03, 0.002, -0.001], [0.002, 0.04, 0.003], [-0.001, 0.003, 0.05]])
    payload = Payload(2.5, (0.1, -0.2, 0.3), tensor)
    reference = Reference(arm)
    tool = reference.model.frames[reference.model.getFrameId("tool")]
    body = pin.Inertia(payload.mass, payload.center, tensor)
    reference.model.appendBodyToJoint(tool.parentJoint, body, tool.placement)
    compare_states(reference, Dynamics(arm, payload=payload), arm)
