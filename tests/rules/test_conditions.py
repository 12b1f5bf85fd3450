"""The conditions round the formulas: when a clause applies, and when it does not. Values are worked by hand."""

import math

import pytest
from pytest import approx

import sizer
from tests.helpers import E, Millimetres, checked, chi, run, udl, value

HELD = {"restraints": "continuous"}


def girder(**sizes):
    return {"sections": {"g": {"shape": "welded-I", **sizes}}, "steel": "S355"}


def test_high_shear_thins_the_web_in_the_share_a():
    """The exact plastic moment under these N and V is 119.2 kNm."""
    stub = checked("IPE 300", {"N": -220, "Vz": 387, "My": 119.2}, length=0.3)
    assert 1 < stub.checks["section_interaction"].utilisation < 1.12


def test_an_angle_post_gets_no_end_fixity_and_carries_its_eccentricity():
    post = checked("L 80x8", {"N": -34}, length=2, ends=["fixed", "free"], connection="welded")
    assert value(post, "buckling_v") == approx(34.6, rel=0.01)
    assert post.utilisation > 1.05


def test_a_chord_of_one_angle_stays_below_its_euler_load():
    members = [
        {"name": name, "nodes": list(name), "section": "L 50x5", "connection": "welded"}
        for name in ("AB", "BC", "AD", "DB", "BE", "EC", "DE")
    ]
    result = sizer.check(
        {
            "model": "truss",
            "nodes": {"A": [0, 0], "B": [3, 0], "C": [6, 0], "D": [1.5, -2], "E": [4.5, -2]},
            "supports": {"A": "pinned", "C": "roller"},
            "members": members,
            "load_cases": {"P": {"kind": "design", "loads": [{"node": "B", "Fz": -5}]}},
        }
    )
    chord, web = (result.members[name].checks["buckling_v"].values for name in ("AB", "DB"))
    assert chord["resistance"] < chord["Ncr"]
    assert web["slenderness"] == approx(0.35 + 0.7 * web["plain_slenderness"])


@pytest.mark.parametrize("section", ["IPE 300", "IPE 330", "IPE 360", "IPE 400"])
def test_a_web_under_n_and_mz_is_uniformly_compressed(section):
    for My in (0, 1e-3):
        assert checked(section, {"N": -100, "My": My, "Mz": 10}, steel="S355").section_class == 4
    for N in (0, -1e-3):
        assert checked(section, {"N": N, "Mz": 10}, steel="S355").section_class == 1


def truss(nodes, sections, load, **keys):
    """On a pin at A and a roller at B, with a load at C."""
    return sizer.check(
        {
            "model": "truss",
            "nodes": nodes,
            "supports": {"A": "pinned", "B": "roller"},
            "members": [
                {"name": name, "nodes": list(name), "section": each} for name, each in sections.items()
            ],
            "load_cases": {"P": {"kind": "design", "loads": [{"node": "C", "Fz": -load}]}},
            **keys,
        }
    )


def test_a_rafter_that_lands_on_no_chord_stays_below_its_euler_load():
    sections = dict.fromkeys(("AB", "AC", "CB"), "L 60x6")
    result = truss({"A": [0, 0], "B": [6, 0], "C": [3, 1]}, sections, 13, defaults={"connection": "welded"})
    rafter = result.members["AC"].checks["buckling_v"].values
    assert rafter["resistance"] < rafter["Ncr"] < rafter["NEd"]


@pytest.mark.parametrize(
    ("span", "code", "bends"),
    [(7.5, "CTE", True), (6, "CTE", True), (5.99, "CTE", False), (7.5, "CE", False)],
)
def test_under_cte_its_own_weight_bends_a_bar_of_6_m(span, code, bends):
    s, fyd = Millimetres("CHS 88.9x3.2 hot"), 275 / 1.05
    sections = {"AB": "CHS 88.9x3.2 hot", "AC": "HEB 200", "CB": "HEB 200"}
    result = truss({"A": [0, 0], "B": [span, 0], "C": [span / 2, span / 4]}, sections, 213, code=code)
    tie, M = result.members["AB"], 1.35 * s.A * 7850e-9 * 9.81 * (span * 1e3) ** 2 / 8
    assert tie.utilisation == approx((tie.forces.N_max * 1e3 / s.A + bends * M / s.Wpl_y) / fyd, rel=1e-3)
    assert result.ok != bends
    assert any("6 m or more" in note for note in result.assumptions) == bends
    assert not any("6 m" in note for note in result.warnings)


def test_its_own_weight_does_not_make_a_strut_of_a_slack_tie():
    members = [{"name": name, "nodes": list(name), "section": "HEB 200"} for name in ("AD", "BC", "DC")]
    members += [
        {"name": name, "nodes": list(name), "section": "L 120x8", "tension_only": True, "role": "bracing"}
        for name in ("AC", "BD")
    ]
    keys = {"members": members, "code": "CTE", "supports": {"A": "pinned", "B": "pinned"}}
    keys["load_cases"] = {"W": {"kind": "design", "loads": [{"node": "D", "Fx": 60}]}}
    result = truss({"A": [0, 0], "B": [6, 0], "C": [6, 5], "D": [0, 5]}, {}, 0, **keys)
    assert result.ok
    assert result.members["BD"].forces.N_min == 0 < result.members["BD"].forces.My


@pytest.mark.parametrize(("eta", "limit"), [(1, 72), (1.1, 65.45), (None, 60)])
def test_webs_buckle_above_72_epsilon_over_eta(eta, limit):
    keys = {"steel": "S235", "rules": {"eta": eta} if eta else {}}
    stocky, thin = (
        checked("g", {"Vz": 100}, **girder(h=10 * limit + 40 + more, b=300, tw=10, tf=20) | keys)
        for more in (-1, 1)
    )
    assert "shear_buckling" not in stocky.checks
    assert value(thin, "shear_buckling", "chi") == approx(0.83 * 86.4 / (limit + 0.1))


@pytest.mark.parametrize("eta", [0.9, 1.3])
def test_eta_lies_between_1_and_1_2(eta):
    with pytest.raises(sizer.InputError, match=r"rules\.eta"):
        run("IPE 200", {"Vz": 1}, rules={"eta": eta})


@pytest.mark.parametrize(
    ("code", "tw", "waived"), [("CTE", 20, True), ("CTE", 10, False), ("EN1993", 10, True)]
)
def test_cte_waives_the_curve_up_to_0_4_only_for_what_is_like_a_rolled_section(code, tw, waived):
    keys = {"length": 9, "code": code, **girder(h=1500, b=400, tw=tw, tf=25)}
    W, fy = (value(checked("g", {"My": 1}, **keys), "ltb", key) for key in ("W", "fy"))
    member = checked("g", {"My": 1}, Mcr=W * fy / 0.39**2 / 1e6, **keys)
    assert value(member, "ltb", "chi") == approx(1 if waived else chi(0.39, 0.76))


@pytest.mark.parametrize("Mz", [1, -1])
def test_a_channel_takes_no_less_than_table_6_9_gives_open_sections(Mz):
    result = run("UPN 200", {"N": -200, "Mz": Mz}, length=2, code="CTE")
    values = result.members["m"].checks["interaction_z"].values
    assert values["slenderness_z"] > 1
    assert values["kz"] >= 1 + (2 * 1 - 0.6) * values["nz"] - 1e-12
    assert not result.warnings


def test_cm_is_read_between_the_braces_that_a_short_length_implies():
    def Cmy(My, **keys):
        return value(
            checked("SHS 150x6.3 hot", {"N": -100, "My": My}, length=12, **keys), "interaction_y", "Cmy"
        )

    assert Cmy([32, 0], Lcr_y=4) == approx(0.6 + 0.4 * 2 / 3)
    assert Cmy(udl(-10, 20, 20), Lcr_y=4) == 1
    assert Cmy([32, 0], beta_y=0.5) == Cmy([32, 0], Lcr_y=8.4) == approx(0.6)
    assert Cmy([32, 0], Lcr_y=4, Cmy=0.7) == 0.7


@pytest.mark.parametrize(("code", "Cm"), [("EN1993", 0.8), ("CTE", 0.9)])
def test_cm_of_a_point_load_with_end_moments(code, Cm):
    member = checked("HEA 200", {"N": -500, "My": [-50, 50, -50]}, length=6, code=code, **HELD)
    assert value(member, "interaction_y", "Cmy") == approx(Cm)


def test_a_class_4_girder_takes_the_general_curve():
    member = checked("g", {"My": [4200, 0]}, length=6, Mcr=11578, **girder(h=1500, b=400, tw=10, tf=25))
    assert value(member, "ltb", "chi") == approx(chi(value(member, "ltb", "slenderness"), 0.76))


@pytest.mark.parametrize(("tw", "verified"), [(7, True), (5.8, True), (5.7, False)])
def test_an_elastic_moment_takes_k_of_0_55_against_flange_induced_buckling(tw, verified):
    assert (1500 / tw <= 0.55 * E / 355 * math.sqrt(1500 * tw / 13500)) == verified
    assert run("g", {"My": 2000}, **girder(h=1560, b=450, tw=tw, tf=30), **HELD).ok == verified


@pytest.mark.parametrize(
    ("section", "steel", "fu"),
    [
        *(
            ("SHS 100x5 cold", *row)
            for row in (("S420MH", 500), ("S460MH", 530), ("S275MH", 360), ("S355NH", 470))
        ),
        *(("IPE 200", *row) for row in (("S355N", 490), ("S355M", 470), ("S275N", 390), ("S420M", 520))),
    ],
)
def test_fu_is_that_of_the_product(section, steel, fu):
    assert value(checked(section, {"N": 1}, steel=steel, holes=2, hole_diameter=18), "tension", "fu") == fu


def test_cte_asks_no_check_of_lateral_buckling_below_40_radii():
    limit = 40 * Millimetres("IPE 400").iz / 1e3

    def checks(length, **keys):
        return checked("IPE 400", {"My": 100}, length=length, **{"code": "CTE"} | keys).checks

    assert "ltb" not in checks(0.99 * limit)
    assert "ltb" in checks(1.01 * limit).keys() & checks(0.99 * limit, code="EN1993").keys()
    assert "ltb" in checks(0.4 * limit, ends=["fixed", "free"])


@pytest.mark.parametrize(("N", "counts"), [(230, False), (232, True)])
def test_cte_neglects_half_of_what_the_web_can_carry(N, counts):
    s, member = Millimetres("IPE 300"), checked("IPE 300", {"N": N, "My": 100}, code="CTE", **HELD)
    assert member.utilisation == approx((100e6 / s.Wpl_y + counts * N * 1e3 / s.A) * 1.05 / 275)


def test_under_cte_tension_steadies_a_beam():
    keys = {"length": 6, "code": "CTE", "C1": 1, "load_height": "centre"}
    assert checked("IPE 300", {"N": 400, "My": 95}, **keys).checks["ltb"].utilisation == approx(
        61.9 / 70.1, rel=0.015
    )
    assert checked("IPE 300", {"N": [400, 0], "My": 95}, **keys).checks["ltb"].utilisation > 1.3


def test_a_tie_is_as_slender_as_its_stated_length():
    tie = checked("1/2 IPE 100", {"N": 126}, length=2.22, Lcr_z=6.66, code="CTE")
    assert value(tie, "slenderness", "slenderness") == approx(6660 / 12.42 / 86.81, rel=0.01)


@pytest.mark.parametrize(
    ("words", "section", "forces", "keys", "unless"),
    [
        ("3 mm", "SHS 50x2 cold", {"N": -5}, {}, {"code": "CTE"}),
        ("yield in service", "1/2 HEB 200", {"My": 10}, {"steel": "S235"}, {"steel": "S355"}),
        ("3 mm", "SHS 50x2.5 cold", {"N": -5}, {}, {"section": "SHS 50x3 cold"}),
        ("yield in service", "IPE 200", {"Mz": 10}, {"steel": "S235"}, {"steel": "S275"}),
        ("below 6 m", "CHS 88.9x3.2 hot", {"N": 5}, {"code": "CTE", "length": 6}, {"length": 5.9}),
        ("table 6.3", "2UPN 80 box", [], {"code": "CTE", "length": 4, "beta_z": 1.8}, {"beta_z": 1}),
    ],
)
def test_warnings(words, section, forces, keys, unless):
    assert any(words in warning for warning in run(section, forces, **keys).warnings)
    otherwise = run(**{"section": section, "forces": forces} | keys | unless)
    assert not any(words in warning for warning in otherwise.warnings)
