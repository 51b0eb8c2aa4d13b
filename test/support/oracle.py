"""Pinocchio's view of a URDF, sharing no code with the package."""

import xml.etree.ElementTree as ET

import numpy as np
import pytest


class Oracle:
    """Poses and Jacobians of links relative to `base`, for positions of `joint_names`."""

    def __init__(self, urdf, joint_names, base, tip):
        self.pin = pytest.importorskip("pinocchio")
        robot = ET.fromstring(urdf.encode())
        robot.set("name", "Pinocchio needs one")
        self.model = self.pin.buildModelFromXML(ET.tostring(robot, encoding="unicode"))
        self.data = self.model.createData()
        self.base, self.tip = base, tip
        # Pinocchio's joints as `coupling @ q + offset`, which brings in the mimic joints.
        self.coupling = np.zeros((self.model.nv, len(joint_names)))
        self.offset = np.zeros(self.model.nv)
        for joint in robot.findall("joint"):
            if joint.get("type") == "fixed":
                continue
            row = self.model.joints[self.model.getJointId(joint.get("name"))].idx_v
            mimic = joint.find("mimic")
            drive = {"joint": joint.get("name")} if mimic is None else mimic.attrib
            self.offset[row] = float(drive.get("offset", 0))
            if drive["joint"] in joint_names:
                column = joint_names.index(drive["joint"])
                self.coupling[row, column] = float(drive.get("multiplier", 1))

    def pose(self, q, link=None):
        self._update(q)
        return self._placement(self.base).actInv(self._placement(link or self.tip)).homogeneous

    def jacobian(self, q):
        """For a base that the joints do not move."""
        self._update(q)
        aligned = self.pin.LOCAL_WORLD_ALIGNED
        in_root = self.pin.getFrameJacobian(self.model, self.data, self._frame(self.tip), aligned)
        in_root = in_root.reshape(6, -1)
        return np.kron(np.eye(2), self._placement(self.base).rotation.T) @ in_root @ self.coupling

    def _update(self, q):
        neutral = self.pin.neutral(self.model)
        positions = self.pin.integrate(self.model, neutral, self.coupling @ q + self.offset)
        self.pin.computeJointJacobians(self.model, self.data, positions)
        self.pin.updateFramePlacements(self.model, self.data)

    def _frame(self, link):
        return self.model.getFrameId(link, self.pin.FrameType.BODY)

    def _placement(self, link):
        return self.data.oMf[self._frame(link)]


def oracle_of(arm, path=None):
    urdf = arm.robot.urdf if path is None else path.read_text()
    return Oracle(urdf, arm.joint_names, arm.base, arm.tip)
