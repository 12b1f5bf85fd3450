"""Where a force, a length or a combination may have been missed, nothing passes until a key settles it."""

import numpy as np
import pytest
from pytest import approx

import sizer
from tests.tables import helpers as h

STRONG = {"defaults": {"section": "HEB 400"}}
ETABS = "Story,Column,Unique Name,Output Case,Station,P\n,,,,m,kN\nS1,C1,1,U,0,-5\nS1,C1,1,U,3,-5\n"
CO1, CO2 = h.rfem_sheet(1), h.rfem_sheet(2)
DOUBTS = [
    ("envelopes", "member,case,length,N,My\na,U Max,4,9,5\na,U Min,4,-9,-5\n", {}),
    ("unfactored", "member,case,length,N\na,Dead,4,9\nb,ULS,4,9\n", {"cases": "Dead, ULS"}),
    ("peaks", "member,x,Vz,My\na,0,60,0\na,6,-60,0\n", {}),
    ("stations", "member,x,length,My\na,0,6,0\na,2,6,40\n", {}),
    ("lengths", ETABS, {"length_from_stations": True}),
    ("columns", "member,length,N,Biegemoment\n" + "a,4,9,0\n" * 150 + "b,4,9,7\n", {"ignore": "Biege*"}),
    ("columns", "member,length,N,Werkstoff\na,4,9,S235JR\n", {"ignore": "Werkstoff"}),
    ("columns", "member,length,,N\na,4,-7.5,9\n", {"ignore": "#3"}),
    ("columns", "member,length,Vz\na,4,9\n", {}),
    ("sheets", {"A": h.PLAIN, "B": [["Stab", "Kraft"], [1, -1500]]}, {"sheets": "A"}),
    ("sheets", {"A": h.PLAIN, "B": [["member", "steel"], ["1", "S355"]]}, {"sheets": "A"}),
    ("peaks", "member,x,Vz,My\na,0,60,0\na,6,60,0\n", {}),
    ("peaks", "member,length,Vz,My\na,6,60,0\n", {}),
    ("unfactored", "member,case,length,N\na,G,4,9\na,Q,4,9\na,Wind X,4,9\n", {"cases": "*"}),
    ("unfactored", "member,case,length,N\na,Carga permanente,4,9\na,Nieve,4,9\n", {}),
    ("unfactored", "member,case,length,N\na,ELS 1,4,9\n", {}),
    ("lengths", "member,x,N\na,0,-9\na,1,-9\nb,0,-9\nb,1,-9\n", {"length_from_stations": True}),
    ("columns", "member,length,N,Unbraced [m]\na,4,-9,8\n", {"ignore": "Unbraced*"}),
    ("columns", "member,length,N,Remark\na,4,-9,plus 40 kNm\n", {}),
    ("columns", "member,length,N,Tipo\na,4,-9,A-37b\n", {}),
    ("columns", "member,length,,N\na,4,40,-9\n", {"ignore": "#3"}),
    ("rows", "b,4,-900\nmember,length,N\na,4,-9\n", {}),
    ("rows", "Pilar,N,My\nb,-900,4\n\nmember,case,x,length,N\na,U,0,4,-9\na,U,4,4,-9\n", {}),
    ("steel", "Hall in S235JR\nmember,length,N\na,4,-9\n", {}),
    ("steel", {"Cover": [["Steel", "St 37"]], "A": h.PLAIN}, {}),
    ("sheets", {"CO1": [CO1[0], ["a note"], *CO1[1:]], "CO2": CO2}, {"sheets": "CO2"}),
    ("sheets", {"CO1": CO1[1:], "CO2": CO2}, {"sheets": "CO2"}),
    ("sheets", {"CO1": CO1[:2], "CO2": CO2}, {"sheets": "CO2"}),
    ("columns", "Member/Node/Case;MY (kNm);Length (m)\n1/ 1/ 1 (C);5;4\n1/ 2/ 1 (C);9;4\n", {}),
    *(
        ("signs", f"{remark}\nmember,length,N\na,4,9\n", {"positive": "compression"})
        for remark in (
            "Compression is positive",
            "Axil: compresión (+)",
            "(+) = compression",
            "Tracción negativa",
        )
    ),
    ("steel", "member,length,N\na,4,-9\n# All in ST-37\n", {}),
    ("sheets", {"A": h.PLAIN, "B": [["Extra N [kN]", -900]]}, {"sheets": "A"}),
    ("cases", h.sap2000()[:-3], {"members": "1..2"}),
]


@pytest.mark.parametrize(("kind", "content", "settled"), DOUBTS, ids=[each[0] for each in DOUBTS])
def test_a_doubt_is_no_pass_until_it_is_accepted_or_settled(tmp_path, kind, content, settled):
    result = sizer.check(h.load(tmp_path, content, STRONG))
    assert not result.ok
    assert f"--accept {kind}" in result.warnings[0]
    accepted = sizer.check(h.load(tmp_path, content, STRONG, accept=kind))
    assert accepted.ok and result.warnings[0].values["doubt"] in accepted.warnings
    if settled:
        assert sizer.check(h.load(tmp_path, content, STRONG, **settled)).ok


@pytest.mark.parametrize(
    "content",
    [
        "member,case,length,N\na,U Max,4,9\na,U Min,4,-9\n",
        "member,case,length,N,My\na,U Max,4,9,5\na,U Min,4,9,5\n",
        "member,case,length,N\na,Dead,4,9\na,ULS,4,14\n",
        "No,member,length,N,Storey,A [cm2],Spare\n1,a,4,9,2,28.5,0\n",
        {"Cover": [["Job", 1234], ["By", "A"]], "A": h.PLAIN},
        {"CO1": CO1, "CO1 Surfaces": [["Surface", "m_x", "m_y", "v_x", "v_y", "n_x"], [1, 2, 3, 4, 5, 6]]},
        "MEMBER/NODE/CASE;FX (KN);FY (KN);LENGTH (M);VY (CM)\n1/ 1/ 1 (C);5;0;4;8\n1/ 2/ 1 (C);9;0;4;8\n",
        *(
            f"{remark}\nmember,length,N\na,4,9\n"
            for remark in (
                "Tension positive; compression negative",
                "tracción (+) compresión (-)",
                "Tension + / compression -",
            )
        ),
        "member,case,length,N\na,Snow,4,9\na,Wind,4,14\n",
        "member,length,N,h [mm],Node i\na,4,9,300,7\n",
        "member,length,Vz,My\na,6,60,90\n",
        "member,x,Vz,My\na,0,60,-360\na,6,60,0\n",
        "Job 1234,2024,3\nHall in S355\nmember,length,N,My\na,4,-9,0\n",
        "Hall in S235\nmember,length,N,steel\na,4,-9,S235\n",
    ],
)
def test_what_can_hide_nothing_leaves_no_doubt(tmp_path, content):
    assert not h.doubts(h.load(tmp_path, content))


def beam(tmp_path, stations, V, M):
    scenario = h.load(tmp_path, [["member", "x", "Vz", "My"], *(["a", x, V(x), M(x)] for x in stations)])
    found = h.diagram(scenario, "a")
    return h.doubts(scenario), np.array(found["x"]), np.array(found["My"]), found["Vz"]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_beam_given_by_its_ends_takes_its_parabola(tmp_path, sign):
    doubts, x, My, _ = beam(tmp_path, (0, 6), lambda x: sign * 20 * (3 - x), lambda x: 0)
    assert doubts == {"peaks"} and len(x) > 6
    assert abs(My) == approx(20 * x * (6 - x) / 2)


def test_a_load_that_shows_in_the_next_interval_gives_the_peak_without_doubt(tmp_path):
    doubts, _, My, _ = beam(tmp_path, range(6), lambda x: 8 * (2.5 - x), lambda x: 4 * x * (5 - x))
    assert not doubts and My.max() == approx(8 * 5**2 / 8)


def test_a_point_load_between_the_ends(tmp_path):
    """100 kN at 1 m of 6 m. The overhang shows the sign of the shear."""
    doubts, x, My, Vz = beam(tmp_path, (0, 6, 7), lambda x: -20 if x else 80, lambda x: x and 100 - 20 * x)
    assert doubts == {"peaks"}
    assert My == approx(np.minimum(80 * x, 100 - 20 * x))
    assert [V for V, at in zip(Vz, x, strict=True) if at == approx(1)] == [80, -20]


def test_a_shear_of_unknown_sign_is_taken_the_worse_way(tmp_path):
    for sign in (1, -1):
        assert beam(tmp_path, (0, 6), lambda x, s=sign: s * 20 * (3 - x), lambda x: 100)[2].max() == approx(
            190
        )


def test_the_weight_of_a_truss_bar_takes_its_bound_without_doubt(tmp_path):
    doubts, _, My, _ = beam(tmp_path, (0, 3), lambda x: -0.2 if x else 0.2, lambda x: 0)
    assert not doubts and My.max() == approx(0.2 * 1.5)


def test_both_moments_may_peak_in_one_interval(tmp_path):
    table = "member,x,Vz,My,Vy,Mz\nb,0,0,0,0,0\nb,1,0,0,0,0\na,0,60,0,8,0\na,6,-60,0,-2,-2\n"
    found = h.diagram(h.load(tmp_path, table), "a")
    assert (max(found["My"]), max(map(abs, found["Mz"]))) == approx((90, 11.2))
    assert found["x"] == sorted(found["x"])
