"""Open sections in torsion, against Vlasov's equation in closed form and by finite differences."""

import math
import random

import numpy as np
import pytest
from pytest import approx

import sizer
from sizer.sections.library import Library
from tests.helpers import E, G, Millimetres, checked, run, udl, value

FY = 275
IPE = Millimetres("IPE 300")
DECAY = math.sqrt(E * IPE.Iw / (G * IPE.It))


def midspan(length, T, My=0.0):
    return {"x": [0, length / 2, length / 2, length], "My": [0, My, My, 0], "T": [T, T, -T, -T]}


@pytest.mark.parametrize("length", [0.8, 3, 12])
def test_closed_forms(length):
    half = length * 1e3 / (2 * DECAY)
    point = checked("IPE 300", midspan(length, 1), length=length)
    assert value(point, "torsion", "BEd") == approx(DECAY * math.tanh(half) / 1e3, rel=0.01)
    assert value(point, "torsion", "TtEd") == approx(1 - 1 / math.cosh(half))
    even = checked("IPE 300", {"T": [length / 2, -length / 2]}, length=length)
    assert value(even, "torsion", "BEd") == approx(DECAY**2 * (1 - 1 / math.cosh(half)) / 1e6, rel=1e-6)
    tip = checked("IPE 300", {"T": 1}, length=length, ends=["fixed", "free"])
    assert value(tip, "torsion", "BEd") == approx(DECAY * math.tanh(2 * half) / 1e3)
    assert value(tip, "torsion", "TtEd") == approx(1 - 1 / math.cosh(2 * half))


def test_a_uniform_torque_between_forks_is_st_venants_alone():
    member = checked("IPE 300", {"T": 1}, length=4)
    assert member.utilisation == approx(1e6 * IPE.tf / IPE.It / (FY / math.sqrt(3)))
    assert value(member, "torsion", "twist") == approx(1e6 * 4000 / (G * IPE.It))
    assert value(member, "torsion", "BEd") == 0


def vlasov(x, T, ends, n=300):
    """The largest bimoment, twist and St Venant torque, from GIt φ' - EIw φ''' = T."""
    step, GIt, EIw = x[-1] / n, G * IPE.It, E * IPE.Iw
    k, mirror = EIw / step**2, [-1 if end == "fixed" else 1 for end in ends]
    matrix = (GIt + 2 * k) * np.eye(n) - k * np.eye(n, k=1) - k * np.eye(n, k=-1)
    matrix[[0, -1], [0, -1]] -= k * np.array(mirror)
    rate = np.linalg.solve(matrix, np.interp((np.arange(n) + 0.5) * step, x, T))
    bimoment = EIw * np.diff([mirror[0] * rate[0], *rate, mirror[1] * rate[-1]]) / step
    return np.abs(bimoment).max(), np.ptp(np.cumsum([0, *rate])) * step, GIt * np.abs(rate).max()


def test_any_diagram_is_bounded_and_seldom_by_much():
    draw, members, exact = random.Random(1), [], []
    for index in range(120):
        length = 10 ** draw.uniform(-0.3, 1.3)
        ends = draw.choice([("fork", "fork"), ("fork", "fork"), ("fixed", "free"), ("fixed", "fixed")])
        at = sorted(draw.sample(range(1, 30), draw.choice([1, 1, 2, 4])))
        xi, least = np.array([0, *np.repeat(at, 2), 30]) / 30, draw.choice([0, -1])
        T = draw.choice([0, 1, -2]) * xi + np.repeat(np.cumsum([0, *(draw.uniform(least, 1) for _ in at)]), 2)
        T -= T[-1] if "free" in ends else np.trapezoid(T, xi)
        forces = [{"x": list(xi * length), "T": list(T)}]
        members.append(
            {"name": str(index), "section": "IPE 300", "length": length, "ends": ends, "forces": forces}
        )
        exact.append(vlasov(xi * length * 1e3, T * 1e6, ends))
    found = [member.checks["torsion"].values for member in sizer.check({"members": members}).members.values()]
    ratios = np.array([(each["BEd"] * 1e9, each["twist"], each["TtEd"] * 1e6) for each in found]) / exact
    assert (ratios.min(axis=0) > [0.98, 0.93, 0.99]).all()
    assert np.median(ratios[:, 0]) < 1.3


def test_a_slight_torque_fails_a_beam_near_its_critical_moment():
    """Second-order theory puts this beam's flange at 639 MPa."""
    assert run("IPE 300", midspan(6, 0, 82), length=6).ok
    member = checked("IPE 300", midspan(6, 0.29, 82), length=6)
    assert member.governing == "interaction_torsion" and member.utilisation > 1.3


@pytest.mark.parametrize("section", ["IPE 300", "UPE 200", "1/2 HEA 200", "L 100x10", "2L 80x8"])
@pytest.mark.parametrize("length", [2, 14])
def test_a_trace_of_torque_costs_a_trace(section, length):
    My = value(checked(section, {"My": 1}, length=length), "ltb")
    plain, *twisted = (
        checked(section, {"My": My, "T": [T, 0]}, length=length).utilisation
        for T in (0, 1e-9, 1e-5, 1e-4, 1e-3)
    )
    assert twisted[0] == approx(plain, abs=1e-6) and twisted[1] == approx(plain, abs=5e-3)
    assert twisted == sorted(twisted)


def test_the_flanges_of_an_i_take_the_bimoment_as_two_beams():
    lever, forces = IPE.h - IPE.tf, midspan(1, 2, 30)
    for code, modulus in (("EN1993", IPE.tf * IPE.b**2 / 4), ("CTE", IPE.tf * IPE.b**2 / 6 / 1.05)):
        member = checked("IPE 300", forces, code=code)
        assert value(member, "section_torsion", "BRd") == approx(modulus * FY * lever / 1e9)
    assert value(member, "torsion", "Wtw") == approx(IPE.b * IPE.tf * lever / 1.5)


def test_a_channel_is_twisted_by_a_load_over_its_web():
    s = Millimetres("UPE 200")
    H, B = s.h - s.tf, s.b - s.tw / 2
    behind = 3 * B**2 * s.tf / (6 * B * s.tf + H * s.tw)
    a, m = math.sqrt(E * s.Iw / (G * s.It)), 10 * behind
    beam = checked("UPE 200", {"My": udl(10 * 4**2 / 8)}, length=4)
    assert value(beam, "torsion", "TEd") == approx(m * 2000 / 1e6, rel=0.03)
    assert value(beam, "torsion", "BEd") == approx(m * a**2 * (1 - 1 / math.cosh(2000 / a)) / 1e9, rel=0.1)
    assert beam.utilisation > 1.15 * beam.checks["ltb"].utilisation
    held = checked("UPE 200", {"My": udl(20)}, length=4, restraints="continuous")
    assert "torsion" not in held.checks.keys() | checked("UPE 200", {"My": [20, -5]}, length=4).checks.keys()


def test_the_warping_moduli_of_a_channel_are_those_of_its_walls():
    """By summing over strips, and by the least of ∫|ω - c z| dA for the plastic one."""
    s, found = Millimetres("UPE 200"), Library().find("UPE 200")
    H, B = s.h - s.tf, s.b - s.tw / 2
    along = (np.arange(2000) + 0.5) / 2000
    behind = 3 * B**2 * s.tf / (6 * B * s.tf + H * s.tw)
    z = np.append(np.full(2000, H / 2), H / 2 * (1 - along))  # from a toe to the middle of the web
    omega = np.append(behind - B * (1 - along), np.full(2000, behind)) * z
    t = np.repeat([s.tf, s.tw], 2000)
    area = t * np.repeat([B, H / 2], 2000) / 2000
    Iw = 2 * area @ omega**2
    assert found.Ww[0] == approx(Iw / np.abs(omega).max(), rel=1e-3)
    assert found.Wtw[0] == approx(Iw / np.abs(np.cumsum(area * omega) / t).max(), rel=1e-3)
    assert found.Wpl_w[0] == approx(min(2 * area @ np.abs(omega - c * z) for c in range(-40, 40)), rel=1e-3)


def test_a_built_up_i_warps_like_the_rolled_one():
    z = 150 - Millimetres("1/2 IPE 300").zs
    parts = [{"section": "1/2 IPE 300", "z": z}, {"section": "1/2 IPE 300", "z": -z, "rotation": 180}]
    own = checked("own", midspan(4, 1), length=4, sections={"own": {"shape": "built-up", "parts": parts}})
    assert value(own, "section_torsion", "Ww") == approx(
        0.9 * IPE.tf * IPE.b**2 / 6 * (IPE.h - IPE.tf), rel=0.01
    )
    assert value(own, "torsion", "Wtw") == approx(IPE.b * IPE.tf * (IPE.h - IPE.tf) / 1.5, rel=0.03)


def test_the_search_takes_the_lightest_section_that_passes():
    """Its bounds on Mcr must hold for the amplified terms too."""
    forces = [{"N": -20.0 * n, "My": udl(8.0 + 3 * n), "T": [0.1, -0.1]} for n in range(4)]
    member = {"name": "m", "length": 5, "forces": forces}
    group = sizer.size({"members": [member | {"candidates": "IPE, UPN, UPE, HEA"}]}).groups["m"]
    every = [s for family in ("IPE", "UPN", "UPE", "HEA") for s in sizer.section(family)]
    each = sizer.check({"members": [member | {"name": s.name, "section": s.name} for s in every]}).members
    assert group.section == min((s.mass_kg_m, s.name) for s in every if each[s.name].utilisation <= 1)[1]


def test_a_stated_eccentricity_replaces_the_sections_own():
    point = {"My": [0, 20, 0]}
    assert "torsion" not in checked("UPE 200", point, length=4, load_eccentricity=0).checks
    for section in ("UPE 200", "IPE 300", "SHS 150x6.3 hot"):
        assert value(checked(section, point, length=4, load_eccentricity=50), "torsion", "TEd") == approx(0.5)


@pytest.mark.parametrize(
    ("keys", "restrained", "cantilever"),
    [
        ({}, False, False),
        ({"ends": ["fixed", "fork"]}, True, False),
        ({"ends": ["fork", "fixed"]}, True, False),
        ({"ends": ["free", "fixed"]}, True, True),
        ({"ends": ["fixed", "free"]}, True, True),
        ({"restraints": [2.0]}, True, False),
        ({"restraints": [2.0], "ends": ["fixed", "free"]}, True, False),
        ({"restraints": [2.0], "ends": ["free", "fixed"]}, True, False),
    ],
)
@pytest.mark.parametrize("T", [[1, 0], [0, 1]])
def test_what_hinders_warping(keys, restrained, cantilever, T):
    found = checked("IPE 300", {"T": T}, length=4, **keys).checks["torsion"].values
    assert (found["restrained"], found["cantilever"]) == (restrained, cantilever)
    assert found["TwEd"] == approx(1 if restrained else 0.5)


@pytest.mark.parametrize("name", ["L 100x10", "1/2 IPE 200", "IPE 200"])
def test_loads_pass_through_the_shear_centre_of_other_shapes(name):
    assert value(checked(name, {"My": [0, 2, 0], "T": 0.01}, length=2), "torsion", "TEd") == approx(0.01)


@pytest.mark.parametrize(("ends", "My"), [(["fixed", "free"], [-8, 0]), (["free", "fixed"], [0, -8])])
def test_the_load_at_a_cantilevers_tip_twists_it(ends, My):
    member = checked("IPE 300", {"My": My}, length=2, ends=ends, load_eccentricity=50)
    assert value(member, "torsion", "TEd") == approx(4 * 0.05)
