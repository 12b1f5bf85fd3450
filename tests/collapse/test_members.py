"""The collapse analysis of single members against closed forms and the code's curves, and sizer against it."""

import math
from dataclasses import replace

import pytest
from pytest import approx

import sizer
from tests.helpers import E, G, Millimetres, checked, chi

try:
    from benchmarks.collapse.members.campaign import campaign
    from benchmarks.collapse.members.cases import KINDS, Case, case_of
    from benchmarks.collapse.members.fibres import section_of
    from benchmarks.collapse.members.model import Member, collapse, limit_load
except (ImportError, RuntimeError) as error:  # openseespy raises the second if it finds no BLAS
    pytest.skip(f"OpenSees does not load: {error}", allow_module_level=True)


def member(name, length, fy=275, **loads):
    return Member(section_of(sizer.section(name).to_dict()), length, fy, **loads)


def critical(name, length, **loads):
    """The factor at which an elastic and all but straight member gives way."""
    straight = member(name, length, 1e6, **loads)
    parts = tuple(replace(part, residual=0 * part.residual) for part in straight.section.parts)
    return limit_load(
        replace(straight, section=replace(straight.section, parts=parts)), 1e-6 + 1e-6j, spent=0.3
    )


@pytest.mark.parametrize(
    ("name", "sense"), [("IPE 300", 1), ("UPE 200", 1), ("T-long IPE 200", 1), ("T-long IPE 200", -1)]
)
def test_the_model_finds_the_critical_moment(name, sense):
    """Deflection before buckling raises it by up to 1 / √(1 - Iz / Iy)."""
    s, length = Millimetres(name), 3000
    Ncr, zj = math.pi**2 * E * s.Iz / length**2, sense * s.zj
    Mcr = sense * Ncr * (math.sqrt(s.Iw / s.Iz + G * s.It / Ncr + zj**2) + zj)
    assert 0.99 < critical(name, length, My=(Mcr, Mcr)) < 1.02 / math.sqrt(1 - s.Iz / s.Iy)


@pytest.mark.parametrize(("name", "length"), [("1/2 IPE 300", 2000), ("UPE 200", 1000)])
def test_the_model_finds_the_torsional_flexural_load(name, length):
    s = Millimetres(name)
    offset = s.y0**2 + s.z0**2
    polar = (s.Iy + s.Iz) / s.A + offset
    flexural = math.pi**2 * E * (s.Iz if s.z0 else s.Iy) / length**2
    torsional, beta = (G * s.It + math.pi**2 * E * s.Iw / length**2) / polar, 1 - offset / polar
    Ncr = (
        (flexural + torsional - math.sqrt((flexural + torsional) ** 2 - 4 * beta * flexural * torsional))
        / 2
        / beta
    )
    assert critical(name, length, N=-Ncr) == approx(1, abs=0.04)


@pytest.mark.parametrize(("name", "alpha"), [("CHS 114.3x5 hot", 0.21), ("IPE 300", 0.34), ("HEB 200", 0.49)])
@pytest.mark.parametrize("slenderness", [0.5, 1, 1.6])
def test_the_model_follows_the_buckling_curves(name, alpha, slenderness):
    s = Millimetres(name)
    strut = member(name, slenderness * 93.9 * s.iz, 235, N=-chi(slenderness, alpha) * s.A * 235)
    assert 0.95 < collapse(strut) < 1.06


def at_its_limit(name, loaded, **keys):
    keys |= {"section": name, "steel": "S275", "length": loaded.length / 1e3}
    (row,) = campaign([Case("", 0, loaded, keys, {}, {"code": "EN1993"})])
    return row.collapse


@pytest.mark.parametrize("name", ["1/2 HEB 200", "2L 80x10"])
@pytest.mark.parametrize(
    ("length", "N", "My"), [(1000, -265e3, -8.4e6), (3000, -30e3, -10e6), (3000, -30e3, 10e6)]
)
def test_a_tee_under_compression_and_bending_stands_and_wastes_little(name, length, N, My):
    loaded = member(name, length, N=N, My=(My, My), held=True)
    assert 0.96 < at_its_limit(name, loaded, restraints="continuous") < 1.15


def test_the_tee_that_the_plastic_modulus_passed_fails():
    assert collapse(member("1/2 HEB 200", 1000, N=-265e3, My=(-8.4e6, -8.4e6))) < 0.9
    assert checked("1/2 HEB 200", {"N": -265, "My": -8.4}).utilisation > 1.1


@pytest.mark.parametrize("eccentricity", [2, 10.6, 75])
def test_a_beam_under_a_load_off_its_web_stands(eccentricity):
    loaded = member("IPE 300", 6000, down=50e3, at=0.5, height=150, torque=50e3 * eccentricity)
    assert 0.98 < at_its_limit("IPE 300", loaded) < 1.4


def test_a_short_channel_stands_though_it_is_free_to_warp():
    Mpl = 275 * Millimetres("UPE 330").Wpl_y
    loaded = member("UPE 330", 1100, My=(Mpl, Mpl))
    assert collapse(loaded) < 0.9 and 0.96 < at_its_limit("UPE 330", loaded) < 1.05


def test_a_member_of_each_kind_stands():
    rows = campaign([case_of(kind, 3) for kind in KINDS])
    assert len(rows) == len(KINDS) and [row for row in rows if row.collapse < row.floor] == []
