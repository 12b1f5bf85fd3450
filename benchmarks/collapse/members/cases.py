"""Seeded members, each described twice: as a member of a scenario, and as loads for the analysis."""

import random
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

import sizer
from benchmarks.collapse.members.fibres import Section, joined, section_of
from benchmarks.collapse.members.model import E, Member

# The families of each kind, and the depths that are drawn from them. A pair of families is welded together.
KINDS = {
    "I": (("IPE", "HEA", "HEB"), 100, 600),
    "channel": (("UPE",), 80, 400),
    "tee": (("1/2 IPE", "1/2 HEA", "1/2 HEB", "T-long IPE"), 50, 250),
    "angle": (("L", "L unequal"), 40, 200),
    "two angles": (("2L", "2L unequal"), 40, 200),
    "tube": (("SHS hot", "RHS hot", "CHS hot"), 60, 300),
    "boxed channels": (("2UPN box",), 80, 300),
    "monosymmetric I": (("1/2 IPE", "1/2 HEA", "1/2 HEB"), 70, 250),
    "Z": (("L", "L unequal"), 60, 150),
}
RULES = (
    *[{"code": "EN1993"}] * 3,
    {"code": "EN1993", "rules": {"ltb": "general"}},
    {"code": "EN1993", "rules": {"interaction": "A"}},
    {"code": "CTE"},
)
STATIONS = 20


@dataclass(frozen=True)
class Case:
    kind: str
    seed: int
    member: Member
    keys: dict  # of the scenario's member, but for its forces
    sections: dict
    rules: dict

    @property
    def partial_factor(self) -> float:
        return 1.05 if self.rules["code"] == "CTE" else 1.0

    def entry(self, factor: float) -> dict:
        return {
            "name": f"{self.kind} {self.seed}",
            **self.keys,
            "forces": [forces_of(self.member.scaled(factor))],
        }


def forces_of(m: Member) -> dict:
    """The diagrams by statics, in kN and m."""
    if m.at is None:
        xi = passed = np.linspace(0, 1, STATIONS + 1)
        lever, centre = xi**2 / 2, 0.5
    else:
        xi, passed = np.array([[0, m.at, m.at, 1], [0, 0, 1, 1]])[:, : 4 if m.at < 1 else 2]
        lever, centre = np.maximum(xi - m.at, 0), m.at
    reaction = 1.0 if m.cantilever else 1 - centre
    moment = m.length * (reaction * xi - lever - centre * m.cantilever)
    diagrams = {
        "My": m.My[0] + (m.My[1] - m.My[0]) * xi + m.down * moment,
        "Mz": m.Mz[0] + (m.Mz[1] - m.Mz[0]) * xi + m.across * moment,
        "T": m.torque * (reaction - passed),
    }
    listed = {key: (values / 1e6).round(9).tolist() for key, values in diagrams.items() if values.any()}
    return {"x": (xi * m.length / 1e3).tolist(), "N": m.N / 1e3, **listed}


@cache
def _family(name: str, least: float, most: float) -> list[dict]:
    every = [each.to_dict() for each in sizer.section(name)]
    return [d for d in every if least <= d["h"] <= most and d.get("tf", d.get("t")) <= 16]


def _section(kind: str, seed: int, draw: random.Random) -> tuple[Section, str, dict]:
    families, least, most = KINDS[kind]
    one, other = (draw.choice(_family(draw.choice(families), least, most)) for _ in range(2))
    if kind not in ("monosymmetric I", "Z"):
        return section_of(one), one["name"], {}
    pair = (one, one if kind == "Z" else other)
    section, placings = joined(*pair)
    parts = [
        {"section": d["name"], "y": at.real, "z": at.imag, "rotation": rotation}
        for d, (at, rotation) in zip(pair, placings, strict=True)
    ]
    return section, f"own {seed}", {f"own {seed}": {"shape": "built-up", "parts": parts}}


def case_of(kind: str, seed: int) -> Case:
    """Forces are in proportion to what the section yields at; their level is found later."""
    draw = random.Random(f"{kind} {seed}")
    section, name, sections = _section(kind, seed, draw)
    fy = draw.choice([235, 275, 355])
    fields, area = section.fields()
    inertia = fields[1:] * area @ fields[1:].T
    radius = (np.linalg.eigvalsh(inertia)[0] / area.sum()) ** 0.5
    Mz, My = fy * np.diag(inertia) / np.abs(fields[1:]).max(axis=1)

    def some(chance: float, size: float) -> float:
        return size * draw.uniform(0.1, 1) * draw.choice([-1, 1]) * (draw.random() < chance)

    support = draw.choices(["forks", "cantilever", "restrained", "held"], [12, 2, 2, 2])[0]
    N = -abs(some(0.65, 0.7 * fy * area.sum())) or abs(some(0.15, 0.5 * fy * area.sum()))
    slenderness = draw.uniform(0.3, 2.0 if N < 0 else 3.0)
    length = round(
        slenderness * np.pi * (E / fy) ** 0.5 * radius * (0.5 if support == "cantilever" else 1), -1
    )
    bays, free = draw.choice([2, 3]) if support == "restrained" else 1, support in ("forks", "cantilever")
    length *= 1.6 if bays > 1 else 1
    at = draw.choice([None, 1.0] if support == "cantilever" else [None, None, 0.5, 0.25])
    member = Member(
        section, length, fy, N, at=at, cantilever=support == "cantilever", bays=bays, held=support == "held"
    )

    def diagram(size: float) -> tuple[tuple[float, float], float]:
        """End moments and a load."""
        ratio = 1 if member.cantilever else draw.choice([1, 1, 0.5, 0, -0.5, -1])
        load = size / length * (1 if member.cantilever else 5)
        return draw.choice(
            [((size, ratio * size), 0.0), ((0.0, 0.0), load), ((-size, -ratio * size), 1.5 * load)]
        )

    about_z = some(0.35 * free, Mz)
    (ends_y, down), (ends_z, across) = diagram(some(0.85 if about_z else 1, My)), diagram(about_z)
    if bays > 1 and kind in (
        "angle",
        "Z",
    ):  # a restraint would bend these sideways, which the diagrams leave out
        member, bays = replace(member, bays=1), 1
    torque = some(0.3 * free, draw.choice([0.1, 1]) * section.Wt * fy / 3**0.5)
    level = draw.choice(["top", "top", "centre"]) if kind != "monosymmetric I" else "top"
    centre = section.parts[0].junction.imag if len(section.parts) == 1 else 0.0
    height = section.top if level == "top" else centre
    member = replace(member, My=ends_y, Mz=ends_z, down=down, across=across, torque=torque, height=height)

    keys = {"section": name, "steel": f"S{fy}", "length": length / 1e3, "load_height": level}
    if member.cantilever:
        keys["ends"] = ["fixed", "free"]
    if member.held or bays > 1:
        keys["restraints"] = (
            "continuous" if member.held else [length / 1e3 * n / bays for n in range(1, bays)]
        )
    return Case(kind, seed, member, keys, sections, draw.choice(RULES))
