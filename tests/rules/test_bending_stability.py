"""Lateral-torsional buckling and the beam-column equations against closed forms and the code's tables."""

import math

import pytest
from pytest import approx

from tests.helpers import E, G, Millimetres, checked, chi, run, udl, value

CENTRE = {"load_height": "centre"}


def uniform_mcr(s, length, zj=0.0):
    Ncr = math.pi**2 * E * s.Iz / length**2
    return Ncr * (math.sqrt(s.Iw / s.Iz + G * s.It / Ncr + zj**2) + zj) / 1e6


@pytest.mark.parametrize("keys", [{}, {"C1": 1.0}])
@pytest.mark.parametrize(
    ("name", "sign"), [("IPE 300", 1), ("UPN 200", 1), ("T-long IPE 200", 1), ("T-long IPE 200", -1)]
)
def test_uniform_moment(name, sign, keys):
    s = Millimetres(name)
    member = checked(name, {"My": sign}, length=3.0, **keys)
    assert value(member, "ltb", "Mcr") == approx(uniform_mcr(s, 3000, sign * s.zj), 1e-3)


def test_an_angle_tips_about_u():
    s = Millimetres("L 100x10")
    s.Iz = s.Iv
    member = checked("L 100x10", {"My": 1}, length=3.0)
    assert value(member, "ltb", "Mcr") == approx(uniform_mcr(s, 3000), 1e-3)
    assert value(member, "ltb", "MEd") == approx(math.sqrt(0.5))


def test_a_wide_tee_tips_under_mz():
    s = Millimetres("1/2 HEA 200")
    s.Iz = s.Iy
    assert value(checked("1/2 HEA 200", {"Mz": 5}, length=6.0), "ltb_z", "Mcr") == approx(
        uniform_mcr(s, 6000)
    )


@pytest.mark.parametrize(
    ("name", "tips"), [("RHS 200x100x8 hot", True), ("SHS 100x5 hot", False), ("CHS 114.3x5 hot", False)]
)
def test_which_tubes_tip(name, tips):
    assert ("ltb" in checked(name, {"My": 5}).checks) == tips


def test_c1_alone_does_not_forget_the_load_height():
    # C2 = 0.454 goes with C1 = 1.127 for a uniform load (NCCI SN003).
    given, derived = (
        checked("IPE 300", {"My": udl(40)}, length=4.0, C1=1.127, **keys) for keys in ({"C2": 0.454}, {})
    )
    assert value(derived, "ltb", "Mcr") == approx(value(given, "ltb", "Mcr"), 3e-3)


def test_a_lifting_load_on_top_steadies_the_beam_only_if_asked():
    def Mcr(mid, **keys):
        return value(checked("IPE 300", {"My": udl(mid)}, length=4.0, **keys), "ltb", "Mcr")

    assert Mcr(-40, load_height="top") == approx(Mcr(40, load_height="bottom"))
    assert Mcr(-40, load_height="bottom") == approx(Mcr(40, load_height=150.0))
    assert Mcr(-40) == approx(Mcr(40, load_height="top"))


def test_a_cantilever_of_little_warping_stiffness():
    # Prandtl: P L² = 4.013 √(E Iz G It).
    s = Millimetres("RHS 200x100x8 hot")
    member = checked("RHS 200x100x8 hot", {"My": [-10, 0]}, length=8.0, ends=["fixed", "free"], **CENTRE)
    assert value(member, "ltb", "Mcr") == approx(4.013 * math.sqrt(E * s.Iz * G * s.It) / 8000 / 1e6, 0.01)


def test_an_optimistic_c1_is_warned_of():
    fair, bold = (run("IPE 300", {"My": udl(40)}, length=4.0, C1=C1, **CENTRE) for C1 in (1.13, 2.26))
    assert not fair.warnings
    assert "2.00 times the eigenvalue" in bold.warnings[0]


def test_rolled_method_with_f():
    s = Millimetres("IPE 400")
    slenderness = math.sqrt(s.Wpl_y * 275 / 300e6)
    phi = (1 + 0.49 * (slenderness - 0.4) + 0.75 * slenderness**2) / 2
    f = 1 - 0.5 * (1 - 1 / 1.33) * (1 - 2 * (slenderness - 0.8) ** 2)
    member = checked("IPE 400", {"My": [100, 0]}, Mcr=300.0)
    assert value(member, "ltb", "chi") == approx(1 / (phi + math.sqrt(phi**2 - 0.75 * slenderness**2)) / f)


def test_cte_s_own_critical_moment():
    s, L = Millimetres("IPE 300"), 5000
    web = (300 - 21.4) / 6 * 7.1
    radius_squared = (10.7 * 150**3 + web * 7.1**2) / 12 / (150 * 10.7 + web)
    Mcr = 1.88 * math.hypot(
        math.pi / L * math.sqrt(G * s.It * E * s.Iz), s.Wel_y * math.pi**2 * E * radius_squared / L**2
    )
    member = checked("IPE 300", {"My": [50, 0]}, length=5.0, C1=1.88, code="CTE")
    assert value(member, "ltb") == approx(
        chi(math.sqrt(s.Wpl_y * 275 / Mcr), 0.21) * s.Wpl_y * 275 / 1.05 / 1e6
    )


@pytest.mark.parametrize(
    ("My", "kc"),
    [
        (10, 1.0),
        ([10, -5], 1 / (1.33 + 0.33 * 0.5)),
        (udl(10), 0.94),
        (udl(5, -10, -10), 0.90),
        (udl(5, -10, 0), 0.91),
        ([0, 10, 0], 0.86),
        ([-10, 10, -10], 0.77),
        ([0, 10, -12], 0.82),
        (udl(5, 0, -10), 0.91),
        ([12, -10, 0], 0.82),
    ],
)
def test_table_6_6(My, kc):
    found = checked("IPE 300", {"My": My}, length=4.0).checks["ltb"].values
    assert found["kc"] == approx(kc)
    assert "Mb" not in found  # as the table draws it, the quarter points play no part


@pytest.mark.parametrize(
    ("My", "Cm"),
    [
        (10, 1.0),
        ([10, 5], 0.8),
        ([10, -10], 0.4),
        (udl(8, 10, 0), 0.2 + 0.8 * 0.8),
        (udl(-6, 10, 5), 0.1 + 0.8 * 0.6),
        ([10, -6, 5], 0.8 * 0.6),
        (udl(-6, 10, -5), 0.1 * 1.5 + 0.8 * 0.6),
        ([10, -6, -5], 0.2 * 0.5 + 0.8 * 0.6),
        (udl(10), 0.95),
        ([0, 10, 0], 0.90),
        (udl(10, 4, 0), 0.95 + 0.05 * 0.4),
        ([-4, 10, 0], 0.90 - 0.1 * 0.4),
        (udl(10, -4, 1), 0.95 - 0.05 * 0.4 * 0.5),
        ([-4, 10, 1], 0.90 + 0.1 * 0.4 * 0.5),
    ],
)
def test_table_b_3(My, Cm):
    assert value(checked("HEB 200", {"N": -100, "My": My}, length=4.0), "interaction_y", "Cmy") == approx(Cm)


def test_cm_outside_the_table():
    def Cm(forces, **keys):
        return value(checked("HEB 200", {"N": -100, **forces}, length=4.0, **keys), "interaction_y", "Cmy")

    assert Cm({"My": [10, -10]}, beta_y=2.0) == 0.9
    assert Cm({"x": [0, 2, 2, 4], "My": [0, 10, -10, 0]}) == 1
    assert Cm({"x": [0, 0.4, 4], "My": [10, 9.001, 0]}) == approx(0.6, 1e-3)
    assert Cm({"My": [0, 10, 0], "Vz": [10, 0, -10]}) == approx(0.95)


@pytest.mark.parametrize("code", ["EN1993", "CTE"])
def test_class_3_beam_column(code):
    s, fyd = Millimetres("HEA 300"), 355 / (1.05 if code == "CTE" else 1)
    member = checked("HEA 300", {"N": -900, "My": [120, 0], "Mz": 15}, length=5.0, steel="S355", code=code)
    ly, lz = (5000 / i / (math.pi * math.sqrt(E / 355)) for i in (s.iy, s.iz))
    ny, nz = 9e5 / (chi(ly, 0.34) * s.A * fyd), 9e5 / (chi(lz, 0.49) * s.A * fyd)
    my, mz = 120e6 / (value(member, "ltb", "chi") * s.Wel_y * fyd), 15e6 / (s.Wel_z * fyd)
    minor = (1 + 0.6 * lz * nz) * mz
    assert member.checks["interaction_y"].utilisation == approx(ny + 0.6 * (1 + 0.6 * ly * ny) * my + minor)
    assert member.checks["interaction_z"].utilisation == approx(nz + (1 - 0.05 * lz * nz / 0.35) * my + minor)


def test_biaxial_bending_adds_to_tipping_without_compression():
    member = checked("IPE 300", {"My": 50, "Mz": 10}, length=5.0)
    expected = member.checks["ltb"].utilisation + member.checks["bending_z"].utilisation
    assert member.checks["interaction_z"].utilisation == approx(expected)


def test_annex_a_for_an_elastic_tube_is_the_amplified_moment():
    s = Millimetres("SHS 200x5 cold")
    member = checked("SHS 200x5 cold", {"N": -400, "My": 20}, length=5.0, rules={"interaction": "A"})
    ratio, chi_y = 4e5 / (math.pi**2 * E * s.Iy / 5000**2), value(member, "buckling_y", "chi")
    assert member.section_class == 3
    assert value(member, "interaction_y", "kyy") == approx((1 + 0.36 * 0.67 * ratio) / (1 - chi_y * ratio))


@pytest.mark.parametrize(
    ("My", "keys", "factor", "allowed"),
    [
        (udl(10), {}, 5 / 48, 20),
        ([0, 10, 0], {}, 1 / 12, 20),
        ([-10, 0], {"ends": ["fixed", "free"]}, 1 / 3, 40),
    ],
)
def test_deflection(My, keys, factor, allowed):
    forces = [{"My": 30}, {"case": "SLS", "service": True, "My": My}]
    check = checked("IPE 240", forces, length=6.0, deflection_limit=300, **keys).checks["deflection"]
    assert check.values["deflection"] == approx(
        factor * 10e6 * 6000**2 / (E * Millimetres("IPE 240").Iy), 1e-3
    )
    assert (check.case, check.values["limit"]) == ("SLS", allowed)


def test_the_deflection_of_an_angle_follows_its_principal_axes():
    s = Millimetres("L 100x50x8")
    for key, (own, other) in (("My", (s.Iz, s.Iyz)), ("Mz", (s.Iy, s.Iyz))):
        member = checked("L 100x50x8", {key: 1}, length=2, deflection_limit=300)
        curvature = 1e6 * math.hypot(own, other) / (E * (s.Iy * s.Iz - s.Iyz**2))
        assert value(member, "deflection", "deflection") == approx(curvature * 2000**2 / 8, 1e-3)
    member = checked(
        "IPE 200", {"My": [0, -9], "Mz": [0, 1]}, length=2, deflection_limit=300, ends=["free", "fixed"]
    )
    s = Millimetres("IPE 200")
    assert value(member, "deflection", "deflection") == approx(
        math.hypot(9e6 / s.Iy, 1e6 / s.Iz) * 2000**2 / (3 * E), 1e-3
    )


def three_factors(s, L, C1, height, k=1.0, kw=1.0):
    """NCCI SN003, with C2 zg - C3 zj as the height."""
    Ncr = math.pi**2 * E * s.Iz / (k * L) ** 2
    return C1 * Ncr * (math.sqrt((k / kw) ** 2 * s.Iw / s.Iz + G * s.It / Ncr + height**2) - height) / 1e6


@pytest.mark.parametrize(
    ("mid", "keys", "height"),
    [
        (10, {"C2": 0.5, "k": 0.7, "kw": 0.5}, 0.5 * 150),
        (-10, {"C2": 0.5}, 0.5 * 150),
        (-10, {"C2": 0.5, "load_height": "top"}, -0.5 * 150),
        (10, {"C2": 0.5, "load_height": "bottom", "k": 0.5}, -0.5 * 150),
        (10, {"C2": 0.5, "load_height": 40.0}, 0.5 * 40),
        (10, {"load_height": "bottom", "k": 0.5}, -0.5 * 1.2 * 4 / math.pi**2 * 150),
        (10, {"load_height": "bottom", "k": 1.5}, -1.2 * 4 / math.pi**2 * 150),
        (10, {"k": 0.5}, 1.2 * 4 / math.pi**2 * 150),
    ],
)
def test_the_three_factor_formula(mid, keys, height):
    """Under a uniform load C2 / C1 is 4 / π², and with a short k a hanging load is credited with less."""
    member = checked("IPE 300", {"My": udl(mid)}, length=4.0, C1=1.2, **keys)
    expected = three_factors(Millimetres("IPE 300"), 4000, 1.2, height, keys.get("k", 1), keys.get("kw", 1))
    assert value(member, "ltb", "Mcr") == approx(expected, 2e-3)


@pytest.mark.parametrize(
    ("My", "C1", "share"),
    [
        ([1, 0], 1.8, 1 / 1.8),
        ([1, 0], 0.9, 1),
        ([-1, 0], 1.8, -1),
        ([1, -0.5], 2.3, -1),
        (udl(1), 1.1, 0.4),
        ([1e-7, 0], 1.8, 1 / 1.8),
        ([1, -1e-7], 1.8, -1),
    ],
)
def test_a_tee_gains_little_from_a_compressed_flange_and_loses_all_from_a_compressed_stem(My, C1, share):
    s = Millimetres("T-long IPE 200")
    member = checked("T-long IPE 200", {"My": My}, length=3.0, C1=C1, **CENTRE)
    assert value(member, "ltb", "Mcr") == approx(three_factors(s, 3000, C1, -share * s.zj))


def test_the_height_of_a_load_on_a_tee_is_from_its_shear_centre():
    s = Millimetres("1/2 IPE 200")

    def zg(**keys):
        return value(checked("1/2 IPE 200", {"My": udl(1)}, **keys), "ltb", "zg")

    top = s.zs - s.z0
    assert (zg(load_height="top"), zg(load_height="bottom"), zg()) == approx((top, top - 100, s.z0))


def test_a_channel_reaches_only_the_moment_that_holds_no_bimoment():
    s = Millimetres("UPE 200")
    H, B, e = s.h - s.tf, s.b - s.tw / 2, abs(s.y0) - s.ys + s.tw / 2
    assert value(checked("UPE 200", {"My": 1}, length=0.3), "ltb") == approx(
        s.tf * H * B**2 / (2 * e) * 275e-6
    )


def test_a_load_on_a_wide_tee_tips_it_from_the_flanges_edge():
    s = Millimetres("1/2 HEA 200")
    s.Iz = s.Iy
    member = checked("1/2 HEA 200", {"Mz": udl(5)}, length=6.0, Lcr_T=8.0)
    assert value(member, "ltb_z", "Mcr") == approx(three_factors(s, 8000, 1, 4 / math.pi**2 * 100), 1e-3)


def test_an_angle_bent_both_ways_tips_as_under_a_uniform_moment_with_the_load_on_top():
    s = Millimetres("L 100x10")
    s.Iz = s.Iv
    member = checked("L 100x10", {"My": udl(1), "Mz": udl(-0.5)}, length=3.0)
    assert value(member, "ltb", "Mcr") == approx(three_factors(s, 3000, 1, 4 / math.pi**2 * 100), 1e-3)
    assert value(member, "ltb", "MEd") == approx(math.sqrt(0.5))


@pytest.mark.parametrize(
    "keys", [{"k": 1.1, "C1": 1}, {"beta_z": 1.1}, {"Lcr_T": 1.7}, {"Mcr": 9000}, {"ends": ["free", "fixed"]}]
)
def test_ctes_40_radii_are_not_for_a_beam_that_is_said_to_be_freer(keys):
    assert "ltb" in checked("IPE 400", {"My": 100}, length=1.5, code="CTE", **keys).checks


def test_tension_steadies_a_beam_by_db_se_a_6_49():
    s = Millimetres("IPE 300")
    member = checked("IPE 300", {"N": [100, 200], "My": 50}, length=6, code="CTE")
    assert value(member, "ltb", "M_ef") == approx(50 - 0.8 * 100 * s.Wel_y / s.A / 1e3)
    assert checked("IPE 300", {"N": 1000, "My": 50}, length=6, code="CTE").checks["ltb"].utilisation == 0


@pytest.mark.parametrize(
    ("My", "quarters", "least"),
    [
        (udl(10, -6, -6), (6, 10, 6), 0.9),
        (udl(10, 4, 4), (8.5, 10, 8.5), 0.9),
        ([4, 10, 4], (7, 10, 7), 0.77),
        ([-10, 3, -10], (3.5, 3, 3.5), 0.77),
        ({"x": [0, 1, 4], "My": [0, 10, 0]}, (10, 20 / 3, 10 / 3), 0.77),
    ],
)
def test_kc_of_a_diagram_that_table_6_6_does_not_draw(My, quarters, least):
    """1 / √C1, with C1 by Wong and Driver."""
    C1 = 40 / math.sqrt(100 + 4 * quarters[0] ** 2 + 7 * quarters[1] ** 2 + 4 * quarters[2] ** 2)
    member = checked("IPE 300", My if "x" in My else {"My": My}, length=4.0)
    assert value(member, "ltb", "kc") == approx(max(C1**-0.5, least))


@pytest.mark.parametrize(("ends", "free"), [(["fixed", "free"], 1), (["free", "fixed"], 0)])
def test_only_the_segment_that_overhangs_is_outside_the_tables(ends, free):
    for segment in (0, 1):
        My = [[10, 5, 5], [5, 5, 10]][segment]
        member = checked("IPE 300", {"N": -1, "My": My}, length=8, ends=ends, restraints=[4.0])
        found = value(member, "interaction_z", "CmLT"), value(member, "ltb", "kc")
        assert found == approx((1, 1) if segment == free else (0.8, 1 / (1.33 - 0.33 * 0.5)))


@pytest.mark.parametrize(("My", "sag"), [(udl(10), 5 / 48), ([0, 10, 0], 1 / 12), ([0, -10, 0], 1 / 12)])
@pytest.mark.parametrize("axis", "yz")
def test_table_a_2_under_a_span_load(My, sag, axis):
    """Its last two rows, 1 - 0.18 r and 1 + 0.03 r, are these rounded."""
    keys = {"length": 4.0, "rules": {"interaction": "A"}}
    member = checked("SHS 100x5 hot", {"N": -100, f"M{axis}": My}, **keys)
    ratio = 100 / value(member, "buckling_y", "Ncr")
    assert value(member, "interaction_y", f"Cm{axis}") == approx(1 + (math.pi**2 * sag - 1) * ratio, 1e-3)
    swaying = checked("SHS 100x5 hot", {"N": -10, f"M{axis}": [1, 0]}, **keys, **{f"beta_{axis}": 1.01})
    assert value(swaying, "interaction_y", f"Cm{axis}") == 1


@pytest.mark.parametrize(("My", "Mz", "Cm"), [([1, 0], 0, 0.6), (0, [1, 0.5], 0.8), ([1, 0], [1, 0], 1)])
def test_an_angle_keeps_a_diagrams_cm_only_if_it_has_no_other(My, Mz, Cm):
    member = checked("L 100x12", {"N": -10, "My": My, "Mz": Mz}, length=2.0)
    found = [value(member, "interaction_y", key) for key in ("Cmy", "Cmz", "CmLT")]
    assert found == approx([Cm, Cm, 1 if Mz else Cm])


@pytest.mark.parametrize(
    ("keys", "Cm"),
    [({"Lcr_y": 2.7}, 1 - 0.4 * 0.675), ({"Lcr_y": 2.8}, 0.6), ({"beta_y": 0.48}, 1 - 0.4 * 0.48)],
)
def test_where_a_short_length_begins_to_imply_braces(keys, Cm):
    assert value(
        checked("HEB 200", {"N": -100, "My": [10, 0]}, length=4.0, **keys), "interaction_y", "Cmy"
    ) == approx(Cm)


@pytest.mark.parametrize(
    ("forces", "Cm"),
    [
        ({"x": [0, 1, 4], "My": [-20, 10, 0]}, 0.8 * (25 - 10) / 20),
        ({"x": [0, 2, 2, 4], "My": [10, 5.2, 4.8, 0]}, 0.2 + 0.8 * 0.52),
        ({"x": [0, 2, 2, 4], "My": [10, 5.3, 4.7, 0]}, 1),
        ({"My": udl(4, 10, -10)}, 0.1 * 2 + 0.8 * 0.4),
        ({"My": [0, 10, 10, 0]}, 0.95),
        ({"My": [0, 10, 0, -10, 0]}, 1),
    ],
)
def test_reading_an_awkward_diagram(forces, Cm):
    """A load off the middle is tried there too; a small jump is no couple; of equal end moments the worse leads."""
    assert value(checked("HEB 200", {"N": -100, **forces}, length=4.0), "interaction_y", "Cmy") == approx(
        Cm, 0.03
    )


@pytest.mark.parametrize("code", ["EN1993", "CTE"])
@pytest.mark.parametrize(("name", "axis"), [("1/2 HEB 200", "y"), ("UPN 200", "z")])
@pytest.mark.parametrize(("M", "share", "Cm"), [([1, 1], 0, 1), ([-1, -1], 1, 1), ([1, -0.25], 0.25, 0.5)])
def test_the_factor_k_about_an_axis_that_is_not_one_of_symmetry(code, name, axis, M, share, Cm):
    """As docs/rules.md gives it. A negative moment compresses a tee's stem and a channel's toes."""
    s = Millimetres(name)
    found = (
        checked(name, {"N": -300, f"M{axis}": M}, length=1.6, code=code).checks[f"interaction_{axis}"].values
    )
    slenderness, n = found[f"slenderness_{axis}"], found[f"n{axis}"]
    assert slenderness == approx(1600 / getattr(s, f"i{axis}") / (math.pi * math.sqrt(E / 275)))
    softening = (getattr(s, f"Wpl_{axis}") / getattr(s, f"Wel_{axis}") - 1) * slenderness * math.sqrt(n)
    pushed, pulled = (
        max(1.6 * softening, (2 * slenderness - 0.6) * n),
        max((1 - n) * softening, (slenderness - 0.2) * n),
    )
    least = (2 * slenderness - 0.6) * n if (code, axis) == ("CTE", "z") else 0
    assert found[f"k{axis}{axis}"] == approx(Cm * (1 + max(share * pushed + (1 - share) * pulled, least)))
    other = "z" if axis == "y" else "y"
    assert found[f"k{other}{other}"] == approx(
        1
        + max(found[f"slenderness_{other}"] - 0.2, 2 * found[f"slenderness_{other}"] - 0.6)
        * found[f"n{other}"]
    )
    assert ("least_growth_y" in found, "least_growth_z" in found) == (False, bool(least))


@pytest.mark.parametrize(("b", "tips"), [(250, False), (350, True)])
def test_mz_tips_a_section_as_soon_as_z_is_its_stronger_axis(b, tips):
    own = {"own": {"shape": "welded-I", "h": 200, "b": b, "tw": 10, "tf": 30}}
    assert (2 * 30 * b**3 > b * 200**3 - (b - 10) * 140**3) == tips
    assert ("ltb_z" in checked("own", {"Mz": 1}, sections=own).checks) == tips


def test_mz_counts_against_its_resistance_to_tipping():
    member = checked("1/2 HEA 200", {"My": 1, "Mz": 5}, length=6.0)
    assert value(member, "interaction_z", "mz") == approx(member.checks["ltb_z"].utilisation)
    assert member.checks["ltb_z"].utilisation > 1.05 * member.checks["bending_z"].utilisation


def test_the_shift_of_a_centroid_is_a_uniform_moment_in_the_member_too():
    """It takes no Cm, and tips the member on its own curve."""
    s = Millimetres("1/2 IPE 300")
    member = checked("1/2 IPE 300", {"N": -100, "My": [-2, 0]}, length=4.0)
    y, z = (member.checks[f"interaction_{axis}"].values for axis in "yz")
    W = value(member, "bending_y", "W")
    added = 100 * y["ey"] / 1e3 / chi(math.sqrt(W * 275 / (1e6 * uniform_mcr(s, 4000, -s.zj))), 0.76)
    assert y["my"] == approx((2 / y["chi_LT"] + added / 0.6) * 1e6 / (W * 275))
    assert z["my"] == approx((2 / y["chi_LT"] + added) * 1e6 / (W * 275))
    assert z["CmLT"] == approx(0.6 + 0.4 * added / (added + 2))


def test_a_slender_channel_near_its_buckling_load_takes_the_factor_of_a_minor_axis():
    """Here that is more than its early yield asks for."""
    own = {"own": {"shape": "channel", "h": 100, "b": 100, "tw": 10, "tf": 12}}
    found = checked("own", {"N": -330, "Mz": -0.1}, length=3, sections=own).checks["interaction_z"].values
    assert found["slenderness_z"] > 1
    assert found["kzz"] == approx(1 + 1.4 * found["nz"])
