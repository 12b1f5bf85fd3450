"""What only a structure can tell the rules, given to them by hand on the lines of one member."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from sizer.design.trial import Trial
from sizer.design.verdict import verdict
from sizer.rules.demands import demands_of
from tests.helpers import E, G, Millimetres, run, value


def told(result, **pieces):
    """The member's checks, with these columns of its pieces."""
    problem, choice, lines = (result._figures[key] for key in ("problem", "choice", "lines"))
    lines = replace(
        lines, pieces=replace(lines.pieces, **{key: np.array(each) for key, each in pieces.items()})
    )
    return verdict(Trial(problem, demands_of(lines)), choice).members["m"]


@pytest.mark.parametrize(("over", "Lcr", "Cm"), [(0.5, 1, 0.6), (1.019, 1.019, 0.6), (1.021, 1.021, 0.9)])
def test_a_mode_lengthens_a_span_and_may_move_its_ends(over, Lcr, Cm):
    member = told(
        run("HEB 200", {"N": -100, "My": [10, 0], "Mz": [1, 0]}, length=4), Lcr_mode=[[4000 * over], [0]]
    )
    assert [value(member, f"buckling_{axis}", "Lcr") for axis in "yz"] == approx([4 * Lcr, 4])
    assert [value(member, "interaction_y", f"Cm{axis}") for axis in "yz"] == approx([Cm, 0.6])


@pytest.mark.parametrize("keys", [{}, {"C1": 2.0}])
@pytest.mark.parametrize(("share", "flexibility"), [(0.3, 0), (0, 0.2), (0.3, 0.2)])
def test_posts_and_soft_braces_lower_the_critical_moment(keys, share, flexibility):
    """Each takes its share of the energy, which grows with the load or with its square."""
    s, wave = Millimetres("IPE 300"), (math.pi / 5000) ** 2
    result = run("IPE 300", {"My": 50}, length=5, **keys)
    member = told(result, GIt_lost=[share * G * s.It], flexibility=[flexibility])
    factor, rigid = (
        value(member, "ltb", "Mcr") / 50,
        math.sqrt(wave * E * s.Iz * (G * s.It + wave * E * s.Iw)) / 50e6,
    )
    assert (factor / rigid) ** 2 + flexibility * factor**2 + share * factor == approx(1, 1e-4)
    assert member.checks["ltb"].values.get("torsion_lost", 0) == approx(share)
    assert member.checks["ltb"].values.get("brace_flexibility") == (flexibility or None)


def test_any_loss_of_stiffness_sets_c1_aside():
    result = run("IPE 300", {"My": 50}, length=5, C1=2.0)
    assert told(result, GIt_lost=[0.1]).checks["ltb"].formula == "ltb-rolled/eigenvalue"


def test_a_strut_inside_a_span_has_its_own_compression():
    result = run("IPE 300", {"x": [0, 1, 1, 4], "N": [-500, -500, -100, -100]}, length=4, restraints=[1.0])
    lines = result._figures["lines"]
    for opens, forces in ((True, [500e3, 100e3]), (False, [500e3, 500e3])):
        pieces = replace(lines.pieces, opens_strut=np.array([[True, opens], [True, not opens]]))
        d = demands_of(replace(lines, pieces=pieces.take(np.arange(2))))
        assert (list(d.y.N), d.z.N[1]) == (approx(forces), approx(600e3 - forces[1]))


def test_each_bay_has_its_own_moments_and_its_span_the_largest():
    d = demands_of(run("IPE 300", {"My": [-1e-7, 0, 20, 5]}, length=3, restraints=[1.0])._figures["lines"])
    assert (list(d.bay_high), list(d.bay_low)) == (approx([0, 20e6]), approx([0.1, 0]))
    assert (list(d.y.moments.high), list(d.y.moments.low)) == (approx([20e6] * 2), approx([0.1] * 2))


def test_tension_lowers_the_class_only_where_it_runs_the_whole_segment():
    def class_under(N, **pieces):
        result = run("1/2 IPE 200", {"N": N, "My": -2}, length=2, restraints=[1.0])
        return told(result, **pieces).section_class

    assert class_under(300) == 1
    assert class_under([300, 0]) == class_under(300, opens_z=[True, False]) == 3


def test_tension_steadies_only_a_segment_that_it_runs_along():
    result = run("IPE 300", {"N": 100, "My": 50}, length=8, restraints=[4.0], code="CTE")
    assert (
        value(result.members["m"], "ltb", "M_ef")
        < 50
        == value(told(result, opens_z=[True, False]), "ltb", "M_ef")
    )
