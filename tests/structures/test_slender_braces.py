"""A slender strut shortens as it bows, and lets what it holds lean further."""

import math

import numpy as np
import pytest

import sizer
from tests.structures.helpers import design, euler, members, rigidity, scenario

PROP, HEIGHT, REACH = "SHS 60x4 hot", 2.5, 7.0


def limit_load(props):
    """Of a rigid column leaning by 1 / 100 on props with a bow of L / 750 and the sag of their weight. kN and m."""
    section = sizer.section(PROP).to_dict()
    sag = 5 * 1.35 * section["A_cm2"] * 0.0077 * REACH**4 / (384 * rigidity(PROP))
    share = np.linspace(0, 0.99, 200)
    force, bow = share * euler(PROP, REACH), sag + REACH / 750
    shortening = force * REACH / (21000 * section["A_cm2"])
    shortening += (math.pi * bow) ** 2 / (4 * REACH) * (1 / (1 - share) ** 2 - 1)
    return (props * force / (1 / 100 + shortening / HEIGHT)).max()


@pytest.mark.parametrize("model", ["truss", "frame"])
@pytest.mark.parametrize("props", [1, 2])
def test_a_column_on_slender_props_stays_below_its_limit_point(model, props):
    nodes = {"A": [0, 0], "B": [0, HEIGHT], "C": [REACH, HEIGHT], "D": [REACH, HEIGHT + 0.01]}
    nodes = dict(list(nodes.items())[: 2 + props])
    bars = members("AB", section="SHS 400x16 hot") + members(*("BC", "BD")[:props], hinges="both")
    supports = dict.fromkeys(nodes.keys() - {"B"}, "pinned")
    for share, ok in ((0.6, True), (1.03, False)):
        loads = design({"node": "B", "Fz": -share * limit_load(props)})
        keys = scenario(nodes, supports, bars, loads, PROP, model=model, self_weight=True)
        assert sizer.check(keys).ok == ok
