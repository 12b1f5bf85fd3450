"""Seeded members of every shape under every kind of force, which between them reach every written formula."""

import random
from functools import cache

import sizer

SECTIONS = (
    *("IPE 200", "IPE 600", "HEA 300", "HEB 200", "UPN 200", "2UPN 160 box", "1/2 IPE 200", "1/2 HEA 300"),
    *("T-long IPE 200", "L 80x8", "L 100x6", "L 100x50x6", "2L 60x6", "2L 100x50x6", "CHS 114.3x5 hot"),
    *("SHS 100x5 cold", "SHS 200x5 hot", "RHS 200x100x5 hot", "girder", "thin tube", "class 3 tube"),
)
OWN = {
    "girder": {"shape": "welded-I", "h": 900, "b": 300, "tw": 6, "tf": 10, "a": 4},
    "thin tube": {"shape": "CHS cold", "D": 500, "t": 3},
    "class 3 tube": {"shape": "CHS hot", "D": 330, "t": 5},
}
RULES = (
    {"code": "EN1993"},
    {"code": "CE", "rules": {"ltb": "general"}, "steel": "S355"},
    {"code": "CTE"},
    {"code": "EN1993", "rules": {"interaction": "A"}},
    {"code": "CTE", "rules": {"ltb": "rolled"}},
    {
        "code": "allowable-stress",
        "material": {"E": 210_000, "density": 7850, "tension": 160, "compression": 120},
    },
)
DETAILS = (
    *({}, {}, {"restraints": "continuous"}, {"restraints": [0.4]}, {"C1": 1.3}, {"Mcr": 80.0}),
    *(
        {"C1": 1.1, "C2": 0.4, "k": 0.7, "kw": 0.8},
        {"ends": ["fixed", "free"]},
        {"beta_y": 0.7, "beta_z": 0.8},
    ),
    *({"Cmy": 0.8, "Cmz": 0.7, "CmLT": 0.6, "kc": 0.9}, {"deflection_limit": 300}),
    {"holes": 2, "hole_diameter": 14},
)
OF_ANGLES = (
    {"connection": "welded", "connected_leg": "short"},
    {"connection": "welded", "beta_y": 0.8, "beta_z": 0.8},
    {"bolts": 1, "edge": 20, "hole_diameter": 14},
    {"bolts": 2, "pitch": 45, "hole_diameter": 14},
    {"bolts": 3, "pitch": 100, "hole_diameter": 14},
    {"pack_spacing": 0.5},
)

UDL = {"ends": [0, 0], "mid": 8}
# What chance seldom draws.
RARE = (
    {"section": "1/2 HEB 160", "forces": [{"N": -60, "My": [2, -1]}]},
    {"section": "1/2 HEB 160", "forces": [{"N": -60, "My": -2, "Mz": 1, "T": 0.1}]},
    {"section": "UPN 200", "forces": [{"N": -40, "My": UDL, "Mz": [-1, 0.5], "T": [0.1, -0.1]}]},
    {"section": "UPN 200", "forces": [{"My": UDL}], "restraints": [1.0]},
    {"section": "IPE 200", "forces": [{"My": [-9, 0], "T": 0.3}], "ends": ["fixed", "free"]},
    {"section": "IPE 200", "forces": [{"N": 60, "My": 20}]},
    {"section": "IPE 200", "forces": [{"N": -90, "My": [9, 0], "Mz": UDL}], "Lcr_y": 1.0, "Lcr_z": 1.0},
    {"section": "HEB 200", "forces": [{"N": -900, "My": [-20, 20, -20]}]},
    {"section": "IPE 200", "forces": [{"N": -250, "Vz": 190, "My": 10}]},
    {"section": "L 80x8", "forces": [{"N": -9}], "connection": "welded", "ends": ["fixed", "free"]},
    {"section": "IPE 200", "forces": [{"My": 20}], "C1": 1.1},
    {"section": "UPN 200", "forces": [{"N": -20, "My": 30}], "length": 0.6},
    {"section": "2L 60x6", "forces": [{"N": -50}], "pack_spacing": 0.5},
    {"section": "thin tube", "forces": [{"N": 100, "T": 5}]},
)


def _moment(rng, size):
    a, b, c = (size * rng.uniform(-1, 1) for _ in range(3))
    return rng.choice(
        [a, [a, b], [a, c, b], [0, c, 0], {"ends": [a, b], "mid": c}, {"ends": [0, 0], "mid": c}]
    )


@cache
def _area(name):
    return 5000 if name in OWN else sizer.section(name).A_cm2 * 100


def _member(rng, index):
    name = SECTIONS[index % len(SECTIONS)]
    area = _area(name)
    force = area * 0.2 * rng.choice([0.05, 0.3, 0.3, 1.5])  # kN; the last fails
    forces = {"N": force * rng.choice([-1, -1, -1, 1, 0])}
    for key, chance, size in (("My", 0.7, 0.08), ("Mz", 0.35, 0.02)):
        if rng.random() < chance:
            forces[key] = _moment(rng, force * size)
    for key, chance, size in (
        ("Vz", 0.15, area * 0.07),
        ("Vy", 0.1, area * 0.07),
        ("T", 0.12, force * 0.003),
    ):
        if rng.random() < chance:
            forces[key] = size * rng.uniform(0.5, 1.1)
    details = rng.choice(DETAILS + OF_ANGLES * 2 * ("L " in name))
    if details.get("connected_leg"):
        forces["N"] = abs(force)
    return {
        "name": f"M{index}",
        "section": name,
        "length": rng.uniform(0.8, 6),
        "forces": [forces],
        **details,
    }


@cache
def _scenarios():
    rng = random.Random(8)
    rare = [{"name": f"R{index}", "length": 2.5, **keys} for index, keys in enumerate(RARE)]
    return [
        {
            **rules,
            "sections": OWN,
            "members": [_member(rng, index) for index in range(7 * len(SECTIONS))] + rare,
        }
        for rules in RULES
    ]


@cache
def result_by(rules):
    """Under the rules with this index."""
    return sizer.check(_scenarios()[rules])
