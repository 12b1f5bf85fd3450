import pytest

from sizer import InputError
from sizer.rules.steel import steel_name
from tests.helpers import checked, value


@pytest.mark.parametrize("text", ["S275", "s 275 jr", "S275J0H", "275", "S275J2+N"])
def test_spellings(text):
    assert steel_name(text) == "S275"


def test_fine_grain_steel_is_weaker_at_fracture():
    tie = checked("IPE 200", {"N": 100}, steel="S355M", holes=2, hole_diameter=20)
    assert value(tie, "tension", "fu") < 490


def test_unknown_grade_lists_the_known():
    with pytest.raises(InputError, match=r"S690.*S235, S275"):
        steel_name("S690")


@pytest.mark.parametrize(("code", "fy", "gamma"), [("EN1993", 275, 1), ("CE", 275, 1.05), ("CTE", 265, 1.05)])
def test_each_code_has_its_table_and_factor(code, fy, gamma):
    assert value(checked("HEB 300", {"N": 100}, code=code), "tension") == pytest.approx(
        14910 * fy / gamma / 1e3, 1e-3
    )


def test_plate_beyond_the_tables_is_not_verified():
    slab = {"slab": {"shape": "welded-I", "h": 900, "b": 600, "tw": 60, "tf": 160}}
    member = checked("slab", {"My": 10}, sections=slab)
    assert member.utilisation is None
    assert "150 mm" in member.checks[member.governing].reason
