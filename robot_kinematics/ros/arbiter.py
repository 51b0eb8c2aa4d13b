"""Who may command the arm: mutual exclusion among nodes, with no node in charge.

It is Ricart and Agrawala's algorithm with leases. A node that wants the arm takes a ticket above
any it has seen. It has the arm once each live peer has seen that ticket and holds no earlier one.
"""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass

from robot_kinematics.errors import InputError

HEARTBEAT = 0.2
# A peer silent for this long is taken for dead.
LEASE = 2.0
# A node that has just started may not have discovered its peers.
DISCOVERY = 0.5
# How long a request waits for what DDS has yet to discover, and for the peers to answer.
PATIENCE = LEASE + 1.0


@dataclass(frozen=True)
class Claim:
    """What a node tells its peers. A ticket of zero wants nothing.

    `busy_for` is how long the arm would go on moving if the sender died now.
    """

    sender: str
    joints: list[str]
    ticket: int
    holding: bool
    busy_for: float
    seen: dict[str, int]

    def to_text(self) -> str:
        return json.dumps(asdict(self))

    @staticmethod
    def from_text(text: str) -> Claim:
        try:
            fields = json.loads(text)
            return Claim(
                str(fields["sender"]),
                [str(name) for name in fields["joints"]],
                int(fields["ticket"]),
                bool(fields["holding"]),
                max(0.0, float(fields["busy_for"])),
                dict(fields["seen"]),
            )
        except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
            raise InputError(f"not a command claim: {text!r:.80}") from error


class Arbiter:
    """One node's side. `name` is unique, `send` reaches every peer in order, `clock` is steady.

    Nodes that command different joints do not hinder each other.
    """

    def __init__(
        self, name: str, send: Callable[[Claim], None], clock: Callable[[], float]
    ) -> None:
        self.joints: Iterable[str] = ()
        self._name, self._send, self._clock = name, send, clock
        self._peers: dict[str, tuple[Claim, float]] = {}
        self._ticket = self._highest_ticket = 0
        self._holding = False
        self._started = self._announced = clock()
        self._busy_until = -math.inf

    def acquire(self) -> bool:
        """Ask for the arm, and tell whether this node has it. Call it before every command."""
        self._recover_from_stall()
        if not self._ticket:
            self._take_ticket()
        if not self._holding and self._is_granted():
            self._holding = True
            self._announce()
        return self._holding

    def release(self) -> None:
        """Give the arm up, or stop waiting for it."""
        if self._ticket:
            self._ticket, self._holding, self._busy_until = 0, False, -math.inf
            self._announce()

    def reserve(self, duration: float) -> None:
        """Keep peers off for `duration` even if this node dies: its trajectory would run on."""
        self._busy_until = self._clock() + duration
        self._announce()

    @property
    def rival(self) -> str:
        """The name of the node that has the arm or is ahead in the queue; empty if none."""
        ahead = (claim.sender for claim in self._contenders() if self._yields_to(claim))
        return next(ahead, "").partition("#")[0]

    def receive(self, claim: Claim) -> None:
        if claim.sender == self._name:
            return
        self._recover_from_stall()
        known = self._peers.get(claim.sender)
        self._peers[claim.sender] = claim, self._clock() + LEASE + claim.busy_for
        self._highest_ticket = max(self._highest_ticket, claim.ticket)
        if self._holding and self.rival:
            # Both took the arm while out of touch.
            self._take_ticket()
        elif known is None or known[0].ticket != claim.ticket:
            self._announce()

    def beat(self) -> None:
        """Call every HEARTBEAT seconds."""
        self._recover_from_stall()
        now = self._clock()
        self._peers = {name: peer for name, peer in self._peers.items() if now < peer[1]}
        self._announce()

    def _contenders(self) -> list[Claim]:
        joints = set(self.joints)
        return [claim for claim, _ in self._peers.values() if not joints.isdisjoint(claim.joints)]

    def _yields_to(self, claim: Claim) -> bool:
        if claim.holding != self._holding:
            return claim.holding
        earlier = (claim.ticket, claim.sender) < (self._ticket, self._name)
        return claim.ticket > 0 and (earlier or not self._ticket)

    def _is_granted(self) -> bool:
        return self._clock() - self._started >= DISCOVERY and all(
            claim.seen.get(self._name) == self._ticket and not self._yields_to(claim)
            for claim in self._contenders()
        )

    def _take_ticket(self) -> None:
        self._ticket = self._highest_ticket = self._highest_ticket + 1
        self._holding = False
        self._announce()

    def _recover_from_stall(self) -> None:
        """After a freeze the peers only seem dead, and they may have given this node up."""
        now = self._clock()
        if now - self._announced < LEASE - HEARTBEAT:
            return
        self._peers = {
            name: (claim, max(expiry, now + LEASE)) for name, (claim, expiry) in self._peers.items()
        }
        reserved = self._holding and now < self._busy_until + LEASE - HEARTBEAT
        if self._ticket and not reserved:
            self._take_ticket()
        else:
            self._announce()

    def _announce(self) -> None:
        self._announced = now = self._clock()
        seen = {name: claim.ticket for name, (claim, _) in self._peers.items()}
        busy_for = max(0.0, self._busy_until - now) if self._holding else 0.0
        joints = list(self.joints)
        self._send(Claim(self._name, joints, self._ticket, self._holding, busy_for, seen))
