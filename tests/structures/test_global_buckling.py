"""Structures that buckle as a whole in their plane, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import sizer
from sizer.design.structure.amplitudes import Amplitudes
from tests.structures.helpers import checked, design, lengths, members, rigidity, said, scenario


def test_two_perfect_struts_snap_through_at_the_load_of_von_mises():
    """Under E A θ³ they turn by θ / 2 to first order, and alpha_cr is 2. They snap at 2 / (3 √3) of it."""
    rise = 0.05
    path = Amplitudes(*(np.array([each]) for each in (2.0, 0.0, rise / 2, 1 / rise)))
    assert path.limit == approx(2 / 27**0.5, rel=1e-3)


@pytest.mark.parametrize("model", ["truss", "frame"])
@pytest.mark.parametrize(("share", "ok"), [(0.55, True), (0.75, False), (1.05, False)])
def test_shallow_struts_snap_through_sooner_for_their_imperfection(model, share, ok):
    """A slope less by π / 500 leaves (1 - 0.126)³ = 0.67 of von Mises's load."""
    area = sizer.section("SHS 140x6.3 hot").to_dict()["A_cm2"] * 100
    loads = design({"node": "C", "Fz": -share * 0.385 * 210 * area * 0.05**3})
    nodes, supports = {"A": [0, 0], "C": [3, 0.15], "B": [6, 0]}, {"A": "pinned", "B": "pinned"}
    result = checked(
        nodes, supports, members("AC", "CB", hinges="both"), loads, "SHS 140x6.3 hot", model=model
    )
    assert result.ok == ok
    assert bool(said(result.warnings, "snaps through")) != ok


def laced(load, panels=16, width=0.5):
    nodes = {f"{side}{i}": [x, i] for side, x in (("L", 0), ("R", width)) for i in range(panels + 1)}
    nodes |= {"A": [width / 2, -0.5], "B": [width / 2, panels + 0.5]}
    pairs = [
        (f"{a}{i}", f"{b}{i + 1}") for i in range(panels) for a, b in ("LL", "RR", "LR" if i % 2 else "RL")
    ]
    pairs += [(f"L{i}", f"R{i}") for i in range(panels + 1)]
    pairs += [(end, f"{side}{i}") for end, i in (("A", 0), ("B", panels)) for side in "LR"]
    bars = [{"name": f"{a}-{b}", "nodes": [a, b]} for a, b in pairs]
    loads = design({"node": "B", "Fz": -load})
    return checked(nodes, {"A": "pinned", "B": ["ux"]}, bars, loads, "SHS 50x4 hot", model="truss")


def test_the_chord_of_a_laced_column_has_the_force_of_6_4_1():
    area, load, length = sizer.section("SHS 50x4 hot").to_dict()["A_cm2"] * 1e-4, 250, 17
    Ncr = math.pi**2 * 210e6 * area * 0.5**2 / 2 / length**2
    Sv = 210e6 * area * 0.5**2 / math.hypot(1, 0.5) ** 3
    moment = load * length / 500 / (1 - load / Ncr - load / Sv)
    chord = laced(load).members["L8-L9"]
    assert chord.forces.N_min == approx(-load / 2 - moment / 0.5, rel=0.015)
    assert chord.checks["buckling_y"].values["Lcr"] == approx(1)


def parabola(pieces, load=300):
    x = np.linspace(0, 20, pieces + 1)
    nodes = {f"N{i}": [each, 0.04 * each * (20 - each)] for i, each in enumerate(x.tolist())}
    bars = [{"name": f"M{i}", "nodes": [f"N{i}", f"N{i + 1}"], "group": "arch"} for i in range(pieces)]
    loads = design({"node": list(nodes)[1:-1], "Fz": -load / pieces})
    supports = {"N0": "pinned", f"N{pieces}": "pinned"}
    return scenario(nodes, supports, bars, loads, "SHS 180x5 hot", held_out_of_plane=list(nodes))


@pytest.mark.parametrize("pieces", [12, 16, 40])
def test_an_arch_has_its_critical_load_in_however_many_pieces_it_is_drawn(pieces):
    """Timoshenko and Gere, table 7-5: two hinges and a rise of a fifth give q = 45.4 E I / L³."""
    result = sizer.check(parabola(pieces))
    checks = [member.checks["buckling_y"].values for member in result.members.values()]
    lowest = min(each["Ncr"] / each["NEd"] for each in checks)
    assert lowest == approx(45.4 * rigidity("SHS 180x5 hot") / 20**2 / 300, rel=0.03)


def test_each_shaft_of_a_stepped_column_has_its_own_force_and_length():
    """Timoshenko and Gere 2.14: tan(k1 l1) tan(k2 l2) = (k1 / k2) (N2 / N1), from the top."""
    top, bottom = (rigidity(each) for each in ("HEB 140", "HEB 240"))

    def determinant(factor):
        k1, k2 = math.sqrt(factor * 100 / top), math.sqrt(factor * 500 / bottom)
        return math.tan(2 * k1) * math.tan(4 * k2) - 5 * k1 / k2

    factor = brentq(determinant, 1, 6.5)
    bars = members("AM", section="HEB 240") + members("MB", section="HEB 140")
    loads = design({"node": "B", "Fz": -100}, {"node": "M", "Fz": -400})
    nodes = {"A": [0, 0], "M": [0, 4], "B": [0, 6]}
    result = checked(nodes, {"A": "fixed"}, bars, loads, held_out_of_plane=["M", "B"])
    assert result.members["MB"].checks["buckling_y"].values["NEd"] == approx(100)
    assert lengths(result, "AM")[0] == approx(math.pi * math.sqrt(bottom / (500 * factor)), rel=0.01)


def test_second_order_forces_are_not_checked_with_the_sway_length_as_well():
    """EN 1993-1-1 5.2.2(7)b and (8) are each met on their own."""
    loads = design({"node": "B", "Fz": -400, "Fx": 10})
    result = checked(
        {"A": [0, 0], "B": [0, 4]}, {"A": "fixed"}, members("AB"), loads, held_out_of_plane=["B"]
    )
    assert result.members["AB"].checks["bending_y"].case.endswith("2nd order")
    nodes = {"A": [0, 0], "B": [0, 4], "C": [6, 4], "D": [6, 0]}
    loads = design({"node": ["B", "C"], "Fz": -400}, {"node": "B", "Fx": 5})
    result = checked(nodes, {"A": "pinned", "D": "pinned"}, members("AB", "BC", "DC"), loads)
    check = result.members["DC"].checks["interaction_y"]
    assert check.case.endswith("2nd order") != (check.values["Lcr_y"] > 4.01)
