"""Lets a function take an Arm, which this layer cannot import, or its Chain."""

from __future__ import annotations

from typing import Protocol

from robot_kinematics.errors import InputError
from robot_kinematics.kinematics.chain import Chain


class HasChain(Protocol):
    @property
    def chain(self) -> Chain: ...


ChainLike = Chain | HasChain


def as_chain(arm: ChainLike) -> Chain:
    chain = getattr(arm, "chain", arm)
    if not isinstance(chain, Chain):
        raise InputError(f"arm must be an Arm, as load_arm returns, not {arm!r:.60}")
    return chain
