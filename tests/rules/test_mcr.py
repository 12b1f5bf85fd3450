"""The eigenvalue Mcr against closed forms and against a fine finite-element model."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import jv

from sizer.arrays import offsets
from sizer.rules.lines import End
from sizer.rules.mcr import critical_factor, lower_bound
from tests.rules.beam_model import fine_factor

FORK, FIXED, FREE = End
L = 4000.0


def section(Iz, It, Iw, zj=0.0):
    return {"EIz": 210e3 * Iz, "GIt": 81e3 * It, "EIw": 210e3 * Iw, "zj": zj}


IPE = section(604e4, 20.1e4, 126e9)
NARROW = section(100e4, 350e4, 0)
GIRDER = section(2000e4, 50e4, 5e11, 150)
TEE = section(302e4, 10e4, 6e7, 55)
ANGLE = section(70e4, 6.6e4, 5e7)
TUBE = section(300e4, 700e4, 0)
SMALL_IPE = section(15.9e4, 1.2e4, 0.35e9)


def beam(x, My, properties=IPE, held=(), ends=(FORK, FORK), height=0.0, unsigned=False):
    x = np.asarray(x, float)
    stations = {"x": x, "My": np.asarray(My, float), "held": np.isin(x, held)}
    return (
        stations
        | properties
        | {"height": height, "unsigned": unsigned, "first_end": ends[0], "last_end": ends[1]}
    )


def solve(beams, method=critical_factor):
    edges = offsets([len(one["x"]) for one in beams])
    columns = {key: np.hstack([one[key] for one in beams]) for key in beams[0]}
    return method(start=edges[:-1], stop=edges[1:], **columns)


def factor(*args, **keys):
    return solve([beam(*args, **keys)])[0]


def uniform_mcr(properties, length, sign=1):
    Pz = np.pi**2 * properties["EIz"] / length**2
    zj = sign * properties["zj"]
    return Pz * (np.sqrt(properties["EIw"] / properties["EIz"] + properties["GIt"] / Pz + zj**2) + zj)


def random_beam(rng):
    """End moments with point loads, a uniform load or a couple, on any supports and section."""
    grid = np.arange(161) / 160
    loads, held = (
        rng.choice(grid[5:-5], rng.choice(counts), replace=False) for counts in ([0, 1, 2, 3], [0, 0, 1, 3])
    )
    uniform = rng.choice([0, rng.uniform(-4, 4)])
    s = np.unique(np.concatenate([grid[:: 10 if uniform else 160], loads, held]))
    My = rng.uniform(-1, 1) * (1 - s) + rng.uniform(-1, 1) * s + uniform * s * (1 - s)
    for at in loads:
        My += rng.uniform(-2, 4) * np.minimum(s * (1 - at), at * (1 - s))
    if len(loads) and rng.random() < 0.3:
        at = np.searchsorted(s, loads[0])
        s, My = np.insert(s, at, s[at]), np.concatenate([My[: at + 1], My[at:] + rng.uniform(-1, 1)])
    ends = [
        (FORK, FORK),
        (FORK, FORK),
        (FIXED, FIXED),
        (FORK, FIXED),
        (FIXED, FREE),
        (FREE, FORK),
        (FREE, FREE),
    ]
    length = rng.uniform(1500, 9000)
    return beam(
        500 + s * length,
        My * 1e7,
        rng.choice([IPE, SMALL_IPE, GIRDER, TEE, ANGLE, TUBE]),
        500 + held * length,
        ends[rng.integers({0: 5, 1: 6, 3: 7}[len(held)])],
        rng.choice([-60.0, 0.0, 60.0, 150.0]),
        rng.random() < 0.3,
    )


@pytest.fixture(scope="module")
def beams():
    rng = np.random.default_rng(3)
    return [random_beam(rng) for _ in range(150)]


@pytest.mark.parametrize("properties", [IPE, NARROW, GIRDER, TEE, TEE | {"EIw": 0.0}, SMALL_IPE])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("length", [300, L, 40000])
def test_uniform_moment(properties, sign, length):
    def found(ends, held=()):
        return factor(np.linspace(0, length, 4), [sign] * 4, properties, held, ends, height=100)

    assert found((FORK, FORK)) == pytest.approx(uniform_mcr(properties, length, sign), rel=1e-3)
    assert found((FIXED, FIXED)) == pytest.approx(uniform_mcr(properties, length / 2, sign), rel=1e-3)
    assert found((FIXED, FORK)) == pytest.approx(uniform_mcr(properties, length * 0.69916, sign), rel=1e-3)
    thirds = np.linspace(0, length, 4)
    assert found((FORK, FORK), thirds) == pytest.approx(uniform_mcr(properties, length / 3, sign), rel=1e-3)


@pytest.mark.parametrize(
    ("diagram", "ends", "order", "times"),
    [
        (lambda s: s - 1, (FIXED, FREE), -1 / 4, 2),  # a load at the tip: P L² = 4.013
        (lambda s: -((1 - s) ** 2), (FIXED, FREE), -1 / 6, 3),  # a uniform load: q L³ = 12.85
        (lambda s: 1 - np.abs(2 * s - 1), (FORK, FORK), -3 / 4, 4),  # a load at mid-span: P L² = 16.94
        (lambda s: s, (FORK, FORK), 1 / 4, 2),  # a moment at one end: M L = 5.56
    ],
)
def test_narrow_rectangle(diagram, ends, order, times):
    """Without warping the twist is a Bessel function, and Mcr a multiple of its first zero."""
    s = np.linspace(0, 1, 129)
    expected = times * brentq(lambda z: jv(order, z), 0.5, 3) * np.sqrt(NARROW["EIz"] * NARROW["GIt"]) / L
    assert factor(s * L, diagram(s), NARROW, ends=ends) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("height", [-300, 40, 300])
def test_narrow_rectangle_with_the_load_off_its_axis(height):
    """Each half twists as sqrt(x) J(1/4, z x²), and its torque at mid-span balances P a φ / 2."""
    ratio = height / L * np.sqrt(NARROW["EIz"] / NARROW["GIt"])
    z = brentq(lambda z: jv(-3 / 4, z) - 2 * ratio * jv(1 / 4, z), 0.1, 2.7)
    expected = 4 * z * np.sqrt(NARROW["EIz"] * NARROW["GIt"]) / L
    assert factor([0, L / 2, L], [0, 1, 0], NARROW, height=height) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("properties", [IPE, SMALL_IPE])
@pytest.mark.parametrize("flange", [-1, 0, 1])
@pytest.mark.parametrize("length", [1000, 3000, 9000])
def test_standard_loads_on_i_beams(properties, flange, length):
    s = np.linspace(0, 1, 33)
    height = flange * np.sqrt(properties["EIw"] / properties["EIz"])
    loads = [(4 * s * (1 - s), FORK, FORK), (1 - np.abs(2 * s - 1), FORK, FORK), (s - 1, FIXED, FREE)]
    cases = [beam(s * length, My * 1e6, properties, ends=ends, height=height) for My, *ends in loads]
    assert solve(cases) == pytest.approx([fine_factor(**one, elements=128) for one in cases], rel=1e-3)


def test_random_beams_agree_with_a_fine_model(beams):
    error = solve(beams) / [fine_factor(**one) for one in beams] - 1
    assert error.min() > -0.003
    assert error.max() < 0.007
    assert np.mean(np.abs(error) < 0.001) > 0.9


def test_mirroring_changes_nothing(beams):
    mirrored = [
        one
        | {"x": -one["x"][::-1], "My": one["My"][::-1], "held": one["held"][::-1]}
        | {"first_end": one["last_end"], "last_end": one["first_end"]}
        for one in beams
    ]
    assert solve(mirrored) == pytest.approx(solve(beams), rel=1e-7)


def test_turning_upside_down_changes_nothing(beams):
    turned = [one | {key: -one[key] for key in ("My", "zj", "height")} for one in beams]
    assert solve(turned) == pytest.approx(solve(beams), rel=1e-9)


def test_the_batch_changes_nothing(beams):
    together = solve(beams)
    assert [solve([one])[0] for one in beams[:40]] == pytest.approx(together[:40], rel=1e-8)
    assert solve(beams * 12) == pytest.approx(np.tile(together, 12), rel=1e-8)


def test_beams_share_stations():
    x, sections = np.array([0, L, L, 2 * L]), [IPE, TEE, GIRDER, TUBE]
    columns = {key: np.array([one[key] for one in sections]) for key in IPE}
    start = np.array([2, 0, 2, 0])
    ends = {"first_end": FORK, "last_end": FORK}
    found = critical_factor(
        x, np.array([1, 1, -2, -2.0]), x >= 0, start, start + 2, height=0, unsigned=False, **columns, **ends
    )
    assert found == pytest.approx(uniform_mcr(columns, L, np.array([-1, 1, -1, 1])) / [2, 1, 2, 1], rel=1e-3)


def test_beams_that_differ_in_one_argument_are_not_taken_for_each_other():
    base = beam([0, L / 2, L], [0, -1, 0], GIRDER, height=100)
    changes = {"GIt": 1e10, "EIw": 1e16, "zj": 0.0, "height": 50, "unsigned": True, "last_end": FIXED}
    cases = [one for key, value in changes.items() for one in (base, base, base | {key: value})]
    columns = {key: np.array([one[key] for one in cases]) for key in base.keys() - {"x", "My", "held"}}
    start = np.zeros(len(cases), int)
    found = critical_factor(base["x"], base["My"], base["held"], start, start + 3, **columns)
    assert found == pytest.approx(solve(cases), rel=1e-8)


def test_a_repeated_station_changes_nothing(beams):
    doubled = [one | {key: np.repeat(one[key], 2) for key in ("x", "My", "held")} for one in beams]
    assert solve(doubled) == pytest.approx(solve(beams), rel=1e-9)


def test_the_lower_bound_is_one(beams):
    assert (solve(beams, lower_bound) <= solve(beams)).all()
    uniform = [beam([0, L], [-1, -1], properties) for properties in (IPE, TEE)]
    assert solve(uniform, lower_bound) == pytest.approx(
        [uniform_mcr(one, L, -1) for one in uniform], rel=2e-3
    )


def test_unsigned_loads_always_tip_the_beam():
    worst = factor([0, L / 2, L], [0, 1, 0], height=150)
    assert factor([0, L / 2, L], [0, -1, 0], height=150) > 1.5 * worst
    assert factor([0, L / 2, L], [0, -1, 0], height=150, unsigned=True) == pytest.approx(worst)


@pytest.mark.parametrize("gap", [1e-9, 0.05, 1.0])
def test_close_restraints_lie_between_a_fork_and_a_fixed_end(gap):
    found = factor([0, L, L + gap, L + gap + 10], [1] * 4, held=[L, L + gap])
    assert uniform_mcr(IPE, L) < found < 1.001 * uniform_mcr(IPE, 0.69916 * L)


@pytest.mark.parametrize("height", [0, 150])
def test_a_steep_interval_is_a_jump(height):
    diagrams = [([0, 1000, 1000 + gap, L], [0, 1, -3, 0]) for gap in (0, 1e-7, 0.05, 1)]
    found = [factor(x, My, height=height, unsigned=True) for x, My in diagrams]
    assert found == pytest.approx([found[0]] * 4, rel=3e-3)


def test_cutting_at_very_many_restraints_is_safe():
    x = np.linspace(0, 23 * L, 24)
    many = beam(x, 1e7 * np.sin(x / x[-1] * 4), held=x, ends=(FREE, FIXED), height=150)
    assert 0.9 < solve([many])[0] / fine_factor(**many) < 1.001
    x = np.arange(3001) * L
    assert factor(x, np.ones_like(x), held=x) == pytest.approx(uniform_mcr(IPE, L), rel=1e-3)


def test_very_many_stations():
    x = np.linspace(0, L, 120_001)
    assert factor(x, np.ones_like(x)) == pytest.approx(uniform_mcr(IPE, L), rel=1e-3)


def test_a_tee_without_warping_twists_where_its_torsional_stiffness_runs_out():
    found = factor([0, 300, 600], [0, -1, 0], TEE | {"EIw": 0.0})
    assert found == pytest.approx(TEE["GIt"] / (2 * TEE["zj"]), rel=0.02)
    assert found <= 1.000001 * TEE["GIt"] / (2 * TEE["zj"])


def test_beams_without_an_answer_do_not_spoil_the_others():
    x = [0, L / 2, L]
    found = solve(
        [
            beam(x, [1, 1, 1], height=150),
            beam(x, [0, 0, 0], height=150),
            beam(x, [0, 1, 0], ends=(FORK, FREE)),
            beam(x, [0, 1, 0], held=[L / 2], ends=(FREE, FREE)),
            beam(x, [0, 1, 0], IPE | {"EIz": 0.0}),
            beam(x, [0, np.nan, 0]),
            beam([5, 5], [1, 1]),
            beam(x, [0, 1, 0], height=150),
        ]
    )
    assert found[:2] == pytest.approx([uniform_mcr(IPE, L), np.inf], rel=1e-3)
    assert np.isnan(found[2:-1]).all()
    assert found[-1] == pytest.approx(factor(x, [0, 1, 0], height=150))


@pytest.mark.parametrize(
    ("My", "integral", "loads", "height", "zj"),
    [
        ([0, 0.5, 1], 1 / 20, 0, 0, 0),
        ([0, 1, 0], 3 / 40, 1, 0, 0),
        ([0, 1, 0], 3 / 40, 1, 150, 0),
        ([0, -1, 0], 3 / 40, 1, -150, 0),
        ([0, 1, 0], 3 / 40, 0, -150, 0),
        ([0, -1, 0], 3 / 40, 0, 0, 50),
    ],
)
def test_the_lower_bound_is_its_closed_form(My, integral, loads, height, zj):
    """With the integral of M² ξ (1 - ξ), and the moment from the loads that tip the beam."""
    wave = (np.pi / L) ** 2
    torsion, linear = IPE["GIt"] + IPE["EIw"] * wave, loads * abs(height) + 2 * zj
    inverse = max(np.roots([torsion, -linear, -(np.pi**2) * integral / (IPE["EIz"] * wave)]))
    one = beam([0, L / 2, L], My, IPE | {"zj": zj}, height=height)
    assert solve([one], lower_bound) == pytest.approx([0.999 / inverse])


def test_two_loads_close_together_are_no_couple():
    """Only a hair between two long intervals is read as one."""
    x, My = [0, 1990, 1995, 2000, 2005, 2010, L], [0, 1, 1, 1.1, 1, 1, 0]
    one = beam(x, My, height=150, unsigned=True)
    assert solve([one]) == pytest.approx([fine_factor(**one)], rel=0.01)
