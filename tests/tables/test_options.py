"""Diagrams, member keys, and what a scenario adds to a table."""

import pytest

import sizer
from tests.tables import helpers as h


def keys_of(scenario):
    return {m.name: m.model_dump(exclude_none=True, exclude={"name"}) for m in scenario.members}


def test_a_list_of_bars_needs_no_stations_or_cases(tmp_path):
    scenario = h.load(tmp_path, "Barra;Longitud;Compresión\n007;1,12;128,6\nNA;2;0\n")
    assert h.diagram(scenario, "007") == {"x": [0, 1.12], "N": [-128.6, -128.6]}
    assert scenario._table.members == ("007", "NA")
    assert "short" not in h.warnings(scenario)


@pytest.mark.parametrize("order", [1, -1])
def test_a_jump_keeps_its_sides_whichever_way_the_stations_run(tmp_path, order):
    rows = [["a", 0, 5, 0], ["a", 2, 5, 10], ["a", 2, -5, 10], ["a", 4, -5, 0]]
    scenario = h.load(tmp_path, [["member", "x", "Vz", "My"], *rows[::order]])
    assert h.diagram(scenario, "a")["Vz"] == [5, 5, -5, -5]
    assert not h.warnings(scenario)


def test_a_diagram_that_stops_short_is_warned_about(tmp_path):
    assert "short of the ends of 3;" in h.warnings(h.load(tmp_path, h.PLAIN[:-1]))


def test_unlabelled_envelope_rows_are_warned_about(tmp_path):
    assert "act together: U." in h.warnings(
        h.load(tmp_path, "member,case,x,N\na,U,0,9\na,U,0,-5\na,U,3,9\na,U,3,-5\n")
    )


def test_a_rounded_last_station_is_the_end(tmp_path):
    scenario = h.load(tmp_path, "member,x,length,N\na,0,3.333,1\na,3.33,3.333,1\n")
    assert (h.diagram(scenario, "a")["x"], h.warnings(scenario)) == ([0, 3.333], "")


def test_a_point_load_on_a_station_hides_no_peak(tmp_path):
    assert not h.warnings(h.load(tmp_path, "member,x,Vz,My\na,0,40,0\na,3,40,120\na,6,-40,0\n"))


def test_torsion_reaches_the_checks(tmp_path):
    def result(T):
        return sizer.check(h.load(tmp_path, f"member,length,N,T,section\na,4,10,{T},IPE 200\n"))

    assert result(0).ok
    assert not result(50).ok


def test_member_keys_as_columns(tmp_path):
    scenario = h.load(
        tmp_path,
        "member;x;N;Grupo;βz;Lcr_y [mm];restraints;ends;variable_axial;candidates;load_height;holes\n"
        "a;0;1;G;0,7;2500;1,5 3;Fixed, free;sí;IPE, SHS 40x2,5 cold;Centre;2\n"
        "a;4;1;;;;;;;;;\nb;0;1;;;;continuous;;no;;-50;\nb;2;1;;;;continuous;;;;;\n",
    )
    assert keys_of(scenario) == {
        "a": {
            "length": 4,
            "group": "G",
            "beta_z": 0.7,
            "Lcr_y": 2.5,
            "restraints": (1.5, 3),
            "ends": ("fixed", "free"),
            "variable_axial": True,
            "load_height": "centre",
            "holes": 2,
            "candidates": ("IPE", "SHS 40x2,5 cold"),
        },
        "b": {"length": 2, "restraints": "continuous", "variable_axial": False, "load_height": -50},
    }


def test_options_override_what_was_recognised(tmp_path):
    table = "member;length;N [kN];Vz;My;Mz\na;4000;1,200;3;2000;1000\n"
    scenario = h.load(tmp_path, table, units="N, mm", positive="compression, hogging", decimal="point")
    first = {key: values[-1] for key, values in h.diagram(scenario, "a").items()}
    assert first == pytest.approx({"x": 4, "N": -1.2, "Vz": -0.003, "My": -0.002, "Mz": 0.001})
    assert "says kN, but N was asked for" in h.warnings(scenario)
    unflipped = h.load(tmp_path, h.text(h.robot(), ";"), positive="tension")
    assert h.diagram(unflipped, "3")["N"][0] == -600


BARS = "member,length,N,beta_z\nC1,3,-9,2\nC2,3,-9,2\nB9,5,1,\nB10,5,1,\nB[1],5,1,\n"


def test_a_scenario_adds_keys_by_name_or_pattern(tmp_path):
    members = [
        {"name": "c*", "group": "columns"},
        {"name": "C2", "Lcr_z": 1.5},
        {"name": "B2..B9, B[1]", "section": "IPE 200"},
    ]
    assert keys_of(h.load(tmp_path, BARS, {"members": members})) == {
        "C1": {"length": 3, "beta_z": 2, "group": "columns"},
        "C2": {"length": 3, "Lcr_z": 1.5, "group": "columns"},
        "B9": {"length": 5, "section": "IPE 200"},
        "B10": {"length": 5},
        "B[1]": {"length": 5, "section": "IPE 200"},
    }


@pytest.mark.parametrize(
    ("keys", "source", "cause"),
    [
        ({"members": [{"name": "D*", "beta_z": 2}]}, {}, 'no member of the source matches "D*"'),
        ({"members": [{"name": "C1", "forces": [{"N": 1}]}]}, {}, "comes from the source"),
        ({"nodes": {"A": [0, 0]}}, {}, "not both"),
        ({}, {"cases": "ULS*"}, 'no case matches "ULS*"'),
        ({}, {"service": "*"}, "no case is left"),
        ({}, {"units": "furlong"}, "unknown unit"),
        ({}, {"positive": "tension, compression"}, "both senses"),
        ({}, {"layout": "saf"}, "not a SAF workbook"),
    ],
)
def test_a_scenario_that_does_not_suit_its_table(tmp_path, keys, source, cause):
    assert cause in h.refusal(tmp_path, BARS, keys, **source)


def test_cases_can_be_chosen_and_kept_for_deflection(tmp_path):
    table = "member,case,length,My\na,ULS 1,4,9\na,ULS 2,4,8\na,SLS,4,6\na,Dead,4,1\n"
    assert "as they stand: SLS, Dead." in h.warnings(h.load(tmp_path, table))
    scenario = h.load(tmp_path, table, cases="ULS*", service="SLS")
    assert (scenario._table.cases, scenario._table.service) == (("ULS 1", "ULS 2", "SLS"), {"SLS"})
    assert "left out: Dead" in h.assumptions(scenario)
    marked = h.load(tmp_path, "member,case,length,My,service\na,U,4,9,no\na,S,4,6,yes\n")
    assert marked._table.service == {"S"}


def test_no_member_drops_out_with_its_cases(tmp_path):
    assert "design for in b" in h.refusal(tmp_path, "member,case,length,N\na,1,4,9\nb,2,4,8\n", cases="1")


def test_the_table_is_found_beside_its_scenario(tmp_path, monkeypatch):
    (tmp_path / "job" / "data").mkdir(parents=True)
    h.saved(tmp_path / "job" / "data", {"A": h.PLAIN, "B": [h.HEADER, ["z", *h.ROWS[2][1:]]]})
    (tmp_path / "job" / "job.toml").write_text("[source]\nfile = 'data\\forces.xlsx'\nsheets = 'A'\n")
    monkeypatch.chdir(tmp_path)
    h.assert_is_the_job(sizer.load("job/job.toml"))
