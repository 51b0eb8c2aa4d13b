"""Serial chains of random geometry, as URDF text."""

import numpy as np

_TYPES = {"R": "revolute", "C": "continuous", "P": "prismatic", "F": "fixed"}


def random_urdf(kinds, seed=0, size=0.3):
    """Links link0, link1, ... joined by R, C, P and F joints; r and p mimic the first joint."""
    rng = np.random.default_rng(seed)
    parts = [f'<link name="link{i}"/>' for i in range(len(kinds) + 1)]
    for i, kind in enumerate(kinds):
        axis = rng.normal(size=3)
        travel = size if kind in "Pp" else 2.8
        mimic = '<mimic joint="joint1" multiplier="-0.7" offset="0.1"/>' if kind.islower() else ""
        parts.append(
            f'<joint name="joint{i + 1}" type="{_TYPES[kind.upper()]}">'
            f'<parent link="link{i}"/><child link="link{i + 1}"/>'
            f'<origin xyz="{_text(rng.uniform(-size, size, 3))}" '
            f'rpy="{_text(rng.uniform(-3, 3, 3))}"/>'
            f'<axis xyz="{_text(axis / np.linalg.norm(axis))}"/>'
            f'<limit lower="{-travel}" upper="{travel}" velocity="2" effort="50"/>{mimic}</joint>'
        )
    return f'<robot name="random">{"".join(parts)}</robot>'


def _text(values):
    return " ".join(map(repr, values.tolist()))
