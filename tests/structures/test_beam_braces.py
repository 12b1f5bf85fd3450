"""In space, beams that are braced by the bending of other members."""

import numpy as np
import pytest
from scipy.linalg import eigh

import sizer
from tests.structures.helpers import design, rigidity

GIRDER = sizer.section("IPE 600").to_dict()


def twins(span=20, apart=1.5, bays=4, cross="IPE 200", load=10, height=0, **keys):
    """Two girders between forks, joined by cross beams."""
    nodes = {
        f"{row}{i}": [span * i / bays, y, 0] for row, y in (("a", 0), ("b", apart)) for i in range(bays + 1)
    }
    bars = [(f"{row}{i}", f"{row}{i + 1}", "girders") for row in "ab" for i in range(bays)]
    bars += [(f"a{i}", f"b{i}", "cross") for i in range(1, bays)]
    fork = ["uy", "uz", "rx"]
    return {
        "code": "EN1993",
        "steel": "S355",
        "self_weight": False,
        "nodes": nodes,
        "members": [{"name": a + b, "nodes": [a, b], "group": group} for a, b, group in bars],
        "supports": {"a0": ["ux", *fork], "b0": ["ux", *fork], f"a{bays}": fork, f"b{bays}": fork},
        "groups": {"girders": {"section": "IPE 600", "load_height": height}, "cross": {"section": cross}},
        "load_cases": design({"group": "girders", "qz": -load}),
        **keys,
    }


def buckled(span=20, apart=1.5, bays=4, cross="IPE 200", height=0, terms=40):
    """By Ritz's method on Vlasov's energy, with sine series. The girders move alike, and one rises as the other sinks.

    A cross beam resists their twist from the line between them, and their rotation on plan. kN and m.
    Gives Mcr, and the moment in a cross beam for each metre that the top flange moves.
    """
    k, x = np.arange(1, terms + 1) * np.pi / span, np.linspace(0, span, 801)
    sines, nodes = np.sin(np.outer(k, x)), np.outer(k, np.arange(1, bays) * span / bays)
    twist = 0.81 * GIRDER["It_cm4"] * k**2 + 2.1e-4 * GIRDER["Iw_cm6"] * k**4
    own = [rigidity("IPE 600", "z") * k**4, twist, rigidity("IPE 600") * k**4]
    stiffness, none = np.diag(np.concatenate(own) * span / 2), np.zeros_like(nodes)
    turned = np.vstack([none, np.sin(nodes), -2 / apart * np.sin(nodes)])
    on_plan = np.vstack([k[:, None] * np.cos(nodes), none, none])
    stiffness += (
        6 / apart * (rigidity(cross) * turned @ turned.T + rigidity(cross, "z") * on_plan @ on_plan.T)
    )
    work = np.zeros_like(stiffness)
    lateral, twisting = slice(terms), slice(terms, 2 * terms)
    work[lateral, twisting] = k[:, None] ** 2 * (sines * x * (span - x) / 2) @ sines.T * x[1]
    work += work.T
    work[twisting, twisting] = height / 1000 * span / 2 * np.eye(terms)
    inverse, shapes = eigh(work, stiffness)
    shape = shapes[:, -1]
    flange = abs(shape[lateral] @ sines) + 0.3 * abs(shape[twisting] @ sines)
    return span**2 / 8 / inverse[-1], 6 / apart * rigidity(cross) * abs(shape @ turned).max() / flange.max()


def ltb(result):
    return max((each.checks["ltb"] for name, each in result.members.items() if name[::2] == "aa"), key=moment)


def moment(check):
    return check.values["MEd"]


@pytest.mark.parametrize("height", [0, 300])
@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"cross": "CHS 33.7x3.2 hot"},
        {"cross": "CHS 60.3x4 hot", "bays": 2},
        {"cross": "IPE 100", "apart": 3, "bays": 3},
        {"cross": "IPE 100", "apart": 0.8, "bays": 8},
        {"cross": "IPE 80", "apart": 4, "bays": 2, "span": 10},
        {"cross": "IPE 300", "apart": 4, "bays": 2},
    ],
)
def test_the_critical_moment_has_the_stiffness_of_the_braces_and_of_the_pair(keys, height):
    expected = buckled(height=height, **keys)[0]
    load = 0.6 * expected * 8 / keys.get("span", 20) ** 2
    found = ltb(sizer.check(twins(load=load, height=height, **keys))).values["Mcr"]
    assert 0.78 < found / expected < 1.04


@pytest.mark.parametrize("share", [0.5, 0.7])
@pytest.mark.parametrize("keys", [{"cross": "CHS 33.7x3.2 hot"}, {"cross": "CHS 60.3x4 hot", "bays": 2}])
def test_a_cross_beam_takes_the_moment_of_an_imperfect_girder(keys, share):
    """The imperfection is the mode, with L / 1000 at the top flange."""
    critical, moment = buckled(**keys)
    expected = moment * 0.020 * share / (1 - share)
    result = sizer.check(twins(load=share * critical * 8 / 20**2, **keys))
    found = max(abs(result.members[name].forces.My) for name in result.groups["cross"].members)
    assert 1 < found / expected < 4


def test_the_exemption_of_db_se_a_needs_rigid_braces():
    keys = {"apart": 0.8, "bays": 12, "cross": "IPE 100"}
    assert not sizer.check(twins(load=buckled(**keys)[0] * 8 / 20**2, code="CTE", **keys)).ok


def test_the_search_weighs_the_braces_against_the_girders():
    keys = twins(span=16, bays=4, load=14)
    girders, crosses = ["IPE 500", "IPE 550", "IPE 600", "HEA 600"], [f"IPE {h}" for h in (80, 100, 140, 200)]

    def chosen(girder, cross):
        return keys | {"groups": {"girders": {"candidates": girder}, "cross": {"candidates": cross}}}

    every = [sizer.check(chosen([girder], [cross])) for girder in girders for cross in crosses]
    assert sizer.size(chosen(girders, crosses)).mass_kg == min(each.mass_kg for each in every if each.ok)
