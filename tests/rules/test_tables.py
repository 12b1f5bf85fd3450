"""Every row of the codes' tables, on both sides of each of its limits."""

import math

import numpy as np
import pytest
import scipy.linalg
from pytest import approx

from sizer.rules.effective import internal_buckling_factor, outstand_buckling_factor, width_factor
from sizer.rules.steel import steel_name, strengths
from sizer.sections.table import Finish
from tests.helpers import Millimetres, checked, value

ALPHA = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}  # tables 6.1 and 6.3
JUST = 0.01


def strengths_at(steel, thickness, table="EN1993", finish=Finish.ROLLED):
    fy, fu = strengths(steel_name(steel), np.array(thickness, float), table, finish)
    return fy.tolist(), fu.tolist()


@pytest.mark.parametrize(
    ("steel", "finish", "thin", "thick"),
    [
        ("S235", Finish.ROLLED, (235, 360), (215, 360)),
        ("S275", Finish.ROLLED, (275, 430), (255, 410)),
        ("S355", Finish.ROLLED, (355, 490), (335, 470)),
        ("S450", Finish.ROLLED, (440, 550), (410, 550)),
        ("S275N", Finish.ROLLED, (275, 390), (255, 370)),
        ("S355NL", Finish.ROLLED, (355, 490), (335, 470)),
        ("S275M", Finish.ROLLED, (275, 370), (255, 360)),
        ("S355M", Finish.ROLLED, (355, 470), (335, 450)),
        ("S420M", Finish.ROLLED, (420, 520), (390, 500)),
        ("S460M", Finish.ROLLED, (460, 540), (430, 530)),
        ("S235J0W", Finish.ROLLED, (235, 360), (215, 340)),
        ("S235H", Finish.HOT, (235, 360), (215, 340)),
        ("S275NH", Finish.HOT, (275, 390), (255, 370)),
    ],
)
def test_table_3_1(steel, finish, thin, thick):
    found = strengths_at(steel, [3, 40, 40 + JUST, 80], finish=finish)
    assert list(zip(*found, strict=True)) == [thin, thin, thick, thick]


@pytest.mark.parametrize(
    ("steel", "fu"),
    [
        ("S235H", 360),
        ("S235J0W", 360),
        ("S275H", 430),
        ("S275NH", 370),
        ("S355NH", 470),
        ("S275MH", 360),
        ("S355MH", 470),
    ],
)
def test_table_3_1_for_cold_formed_tubes(steel, fu):
    assert strengths_at(steel, [10], finish=Finish.COLD)[1] == [fu]


@pytest.mark.parametrize(
    ("steel", "yields", "fu"),
    [
        ("S235", (235, 225, 215, 215, 215, 195), (360, 350)),
        ("S275", (275, 265, 255, 245, 235, 225), (410, 400)),
        ("S355", (355, 345, 335, 325, 315, 295), (470, 450)),
        ("S450", (450, 430, 410, 390, 380, 380), (550, 530)),
    ],
)
def test_en_10025_2_table_7(steel, yields, fu):
    """DB SE-A table 4.1 is its first three columns."""
    limits = [16, 40, 63, 80, 100, 150]
    for thickness in (limits, [3, *(limit + JUST for limit in limits[:-1])]):
        assert strengths_at(steel, thickness, "EN10025") == ([*yields], [fu[0]] * 5 + [fu[1]])
    assert strengths_at(steel, [80 + JUST, 150]) == ([*yields[4:]], [*fu])
    assert math.isnan(strengths_at(steel, [150 + JUST], "EN10025")[0][0])


@pytest.mark.parametrize(("steel", "fu"), [("S420", 520), ("S460", 540)])
def test_fine_grain_steels_start_from_table_3_1_and_never_gain_with_thickness(steel, fu):
    yields, ultimates = strengths_at(steel, [16, 40, 63, 80, 100, 150], "EN10025")
    assert (yields[0], ultimates[:2]) == (int(steel[1:]), [fu, fu])
    assert yields == sorted(yields, reverse=True) and ultimates == sorted(ultimates, reverse=True)
    assert ultimates[2] < fu


def i_section(shape, depth_over_width, tf, **keys):
    own = {"shape": shape, "h": 500 * depth_over_width, "b": 500, "tw": 40, "tf": tf}
    return checked("i", [{"N": -1}, {"My": 1}], length=20, sections={"i": own}, **keys)


@pytest.mark.parametrize(
    ("shape", "depth_over_width", "tf", "curves", "in_s460"),
    [
        ("I", 1.201, 40, "a b", "a0 a0"),
        ("I", 1.201, 40 + JUST, "b c", "a a"),
        ("I", 1.2, 40, "b c", "a a"),
        ("I", 1.2, 100, "b c", "a a"),
        ("I", 1.2, 100 + JUST, "d d", "c c"),
        ("welded-I", 2, 40, "b c", "b c"),
        ("welded-I", 2, 40 + JUST, "c d", "c d"),
    ],
)
def test_table_6_2(shape, depth_over_width, tf, curves, in_s460):
    """DB SE-A gives the second column to S450, and the Eurocode only to S460."""
    for code, steel, names in (
        ("EN1993", "S450", curves),
        ("EN1993", "S460", in_s460),
        ("CTE", "S420", curves),
        ("CTE", "S450", in_s460),
    ):
        member = i_section(shape, depth_over_width, tf, code=code, steel=steel)
        assert [value(member, f"buckling_{axis}", "alpha") for axis in "yz"] == [
            ALPHA[name] for name in names.split()
        ]


@pytest.mark.parametrize(("name", "curve"), [("HEM 340", "c"), ("UC 305x305x283", "d")])
def test_a_built_up_section_takes_the_worst_curve_of_a_welded_one(name, curve):
    """Their flanges are 40 and 44 mm thick."""
    parts = [{"section": name, "z": z} for z in (0, Millimetres(name).h)]
    sections = {"both": {"shape": "built-up", "parts": parts}}
    member = checked("both", {"N": -1}, sections=sections)
    assert [value(member, f"buckling_{axis}", "alpha") for axis in "yz"] == [ALPHA[curve]] * 2


@pytest.mark.parametrize(
    ("shape", "depth_over_width", "general", "rolled"),
    [("I", 2, "a", "b"), ("I", 2.001, "b", "c"), ("welded-I", 2, "c", "c"), ("welded-I", 2.001, "d", "d")],
)
def test_tables_6_4_and_6_5(shape, depth_over_width, general, rolled):
    for keys, curve in (({"rules": {"ltb": "general"}}, general), ({"code": "CTE"}, general), ({}, rolled)):
        assert value(i_section(shape, depth_over_width, 30, **keys), "ltb", "alpha") == ALPHA[curve]


@pytest.mark.parametrize("name", ["UPN 200", "1/2 IPE 200", "RHS 200x100x8 hot"])
def test_other_shapes_tip_on_curve_d(name):
    assert value(checked(name, {"My": 1}), "ltb", "alpha") == ALPHA["d"]


def plate_theory(psi, terms=12):
    """k_sigma of a long plate on hinged edges, by Timoshenko's sine series."""
    n = np.arange(1, terms + 1)
    y = (np.arange(400) + 0.5) / 400
    waves = np.sin(np.pi * np.outer(n, y))
    work = 2 * (waves * (1 - (1 - psi) * y)) @ waves.T / len(y)
    lengths = np.geomspace(0.25, 1.2, 60)
    return 1 / max(scipy.linalg.eigvalsh(work, np.diag((1 / a + a * n**2) ** 2))[-1] for a in lengths)


@pytest.mark.parametrize("psi", [1, 0.5, 0.01, -0.01, -0.5, -0.99, -1.01, -2, -3])
def test_k_sigma_of_an_internal_part_is_that_of_plate_theory(psi):
    assert internal_buckling_factor(np.array(psi)) == approx(plate_theory(psi), rel=0.012)


@pytest.mark.parametrize(
    ("tip_governs", "psi", "k"),
    [
        *((True, *row) for row in ((1, 0.43), (0, 0.57), (-1, 0.85), (-3, 1.83), (-4, 1.83))),
        *(
            (False, *row)
            for row in ((1, 0.43134), (0.5, 0.6881), (0, 1.70), (-0.5, 8.475), (-1, 23.8), (-2, 23.8))
        ),
    ],
)
def test_k_sigma_of_an_outstand(tip_governs, psi, k):
    """EN 1993-1-5 table 4.2, which stops at psi = -3 and -1."""
    assert outstand_buckling_factor(np.array(psi, float), np.array(tip_governs)) == approx(k, rel=1e-4)


@pytest.mark.parametrize(
    ("outstand", "psi", "limit", "term"),
    [(True, 1, 0.748, 0.188), (False, 1, 0.6732, 0.22), (False, -1, 0.8742, 0.11)],
)
def test_rho(outstand, psi, limit, term):
    """EN 1993-1-5 (4.2) and (4.3). Far below their limits the quotients would fall again."""
    slenderness = np.array([0.1, 0.25, limit - 0.001, limit + 0.002, 2])
    expected = np.where(slenderness < limit, 1, (slenderness - term) / slenderness**2)
    assert width_factor(slenderness, np.array(psi), np.array(outstand)) == approx(expected)


def class_of(own, forces):
    return checked("own", forces, sections={"own": own}, steel="S355").section_class


EPSILON = math.sqrt(235 / 355)


@pytest.mark.parametrize("forces", [{"N": -1}, {"My": 1}])
@pytest.mark.parametrize(("found", "limit"), [(1, 50), (2, 70), (3, 90)])
def test_table_5_2_for_round_tubes(forces, found, limit):
    tubes = ({"shape": "CHS hot", "D": 10 * EPSILON**2 * (limit + more), "t": 10} for more in (-JUST, JUST))
    assert [class_of(tube, forces) for tube in tubes] == [found, found + 1]


@pytest.mark.parametrize(
    ("h", "b", "slender"), [(13.99, 7, False), (14.01, 7, True), (12, 10.99, False), (12, 11.01, True)]
)
def test_table_5_2_for_angles(h, b, slender):
    """The whole leg is an outstand too, so 14 comes before 15."""
    angle = {"shape": "angle", "h": 10 * EPSILON * h, "b": 10 * EPSILON * b, "t": 10, "r": 10}
    assert (class_of(angle, {"N": -1}) == 4) == slender
    assert class_of(angle, {"N": -1e-4, "My": 1}) == 4 or b < 11


@pytest.mark.parametrize(("found", "limit"), [(1, 9), (2, 10), (3, 14)])
def test_table_5_2_for_flanges_in_compression(found, limit):
    widths = (10 + 20 * EPSILON * (limit + more) for more in (-JUST, JUST))
    sections = ({"shape": "welded-I", "h": 200, "b": b, "tw": 10, "tf": 10} for b in widths)
    assert [class_of(own, {"N": -1}) for own in sections] == [found, found + 1]


def web(ratio):
    return {"shape": "welded-I", "h": 10 * EPSILON * ratio + 40, "b": 200, "tw": 10, "tf": 20}


@pytest.mark.parametrize("alpha", [0.55, 0.8])
@pytest.mark.parametrize(("found", "top"), [(1, 396), (2, 456)])
def test_table_5_2_for_a_web_at_full_yield(alpha, found, top):
    ratios = [top / (13 * alpha - 1) + more for more in (-JUST, JUST)]
    forces = [{"N": -(2 * alpha - 1) * 100 * EPSILON * ratio * 0.355, "My": 900} for ratio in ratios]
    assert [class_of(web(ratio), each) for ratio, each in zip(ratios, forces, strict=True)] == [
        found,
        found + 1,
    ]


@pytest.mark.parametrize(
    ("psi", "limit"), [(0.5, 42 / 0.835), (-0.8, 42 / 0.406), (-1.5, 62 * 2.5 * 1.5**0.5)]
)
def test_table_5_2_for_an_elastic_web(psi, limit):
    for more, expected in ((-JUST, 3), (JUST, 4)):
        own = web(limit + more)
        c = own["h"] - 40
        A, I = 8000 + 10 * c, (200 * own["h"] ** 3 - 190 * c**3) / 12
        forces = {"N": -150 * (1 + psi) * A / 1e3, "My": 150 * (1 - psi) * I / (c / 2) / 1e6}
        assert class_of(own, forces) == expected
