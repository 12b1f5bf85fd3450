"""DB SE-A 8.2(2): whatever the loads, every part of a joint resists a third of the bar that it fixes."""

import math

import pytest
from pytest import approx

from tests.joints.helpers import area, hung, joint

ROOT3 = math.sqrt(3)


def third(name):
    return area(name) * 355 / 1.05 / 3


@pytest.mark.parametrize(("angle", "limit"), [(45, 1.0), (90, 1.0), (120, 0.8)])
@pytest.mark.parametrize(
    ("chord", "brace"),
    [
        ("HEB 300", "2L 150x15"),
        ("HEB 200", "L 150x15"),
        ("2L 150x15", "2L 120x12"),
        ("T-long IPE 300", "2L 120x12"),
    ],
)
def test_a_lightly_loaded_bar_is_fixed_as_if_it_carried_a_third_of_its_strength(chord, brace, angle, limit):
    found = joint(
        chord, [(brace, angle, 1)], code="CTE", rules={"max_utilisation": limit, "second_order": False}
    )
    parts = ("block_tearing", "whitmore", "gusset_seam", "gusset_weld")
    scaled = [found.checks[part].utilisation * third(brace) / 1e3 for part in parts if part in found.checks]
    weld = found.welds["1"]
    effective = (weld.heel + weld.toe) * min(1.2 - 0.2 * weld.heel / (150 * weld.throat), 1)
    fillets = (1 + ("2L" in brace)) * weld.throat * effective * 470 / (ROOT3 * 0.9 * 1.25)
    least = found.checks["least_strength"].utilisation
    assert least == approx(max(*scaled, third(brace) / fillets))
    assert 0.85 * limit < least <= limit


def test_the_seam_holds_each_bar_alone():
    found = joint("HEB 400", [("2L 50x5", 60, 1), ("2L 150x15", 90, 1)], code="CTE")
    length, a = found.checks["gusset_seam"].values["l"], found.plates[0].throat
    # The bars cross the flange 200 / tan 60° apart, and the seam's middle is half way.
    flow = third("2L 150x15") * (1 / length + 6 * (100 / ROOT3) / length**2)
    plate, fillets = flow / (10 * 355 / 1.05), 2**0.5 * flow / (2 * a * 470 / (0.9 * 1.25))
    assert 0.8 < max(plate, fillets) <= found.checks["least_strength"].utilisation + 1e-9 <= 1


@pytest.mark.parametrize(("wall", "passes"), [(4, False), (5, True)])
def test_the_walls_of_a_tube_hold_a_third_of_a_bar_on_a_plate_through_them(wall, passes):
    found = hung(f"CHS 160x{wall} hot", "CHS 80x8 hot", 1, code="CTE")
    across, walls = third("CHS 80x8 hot") * math.sin(math.radians(25)), 2 * 5 * 355 * wall**2 * 1.5
    assert (found.utilisation <= 1) == passes == (across <= walls)
    assert passes or found.utilisation == approx(across / walls)
