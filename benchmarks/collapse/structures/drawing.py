"""A scenario under construction, and the random choices that the kinds of structure share."""

import math
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from random import Random

import sizer

from .structure import Scenario

TUBES = ("SHS hot", "CHS hot", "SHS cold", "CHS cold")
CANDIDATES = 12  # for each group, which bounds the search's effort


@cache
def compact(family: str, fy: int) -> list:
    """The sections of class 1 or 2 in compression (EN 1993-1-1 table 5.2), lightest first.

    The collapse analysis has no local buckling.
    """
    epsilon = math.sqrt(235 / fy)

    def is_compact(s) -> bool:
        if s.shape == "CHS":
            return s.h / s.t <= 70 * epsilon**2
        if s.shape == "RHS":
            return s.h / s.t - 3 <= 38 * epsilon
        outstand = (s.b - s.tw - 2 * s.r) / 2 / s.tf <= 10 * epsilon
        # An IPE serves as a beam, so its web is in bending.
        return outstand and (family == "IPE" or (s.h - 2 * s.tf - 2 * s.r) / s.tw <= 38 * epsilon)

    return sorted(filter(is_compact, sizer.section(family)), key=lambda s: s.mass_kg_m)


class Drawing(Random):
    """Draws random numbers, and a structure with them."""

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.fy = self.choice((235, 275, 355, 355))
        self.tube = self.choice((*TUBES, "SHS hot"))
        self.loads: list[dict] = []
        self.scenario: Scenario = {
            "title": title,
            "code": self.choice(("EN1993", "EN1993", "CE", "CTE")),
            "steel": f"S{self.fy}",
            "nodes": {},
            "supports": {},
            "groups": {},
            "members": [],
            "load_cases": {"design": {"kind": "design", "loads": self.loads}},
        }

    def spread(self, low: float, high: float) -> float:
        """Uniform in the logarithm, to three figures."""
        return float(f"{low * (high / low) ** self.random():.3g}")

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def group(self, name: str, family: str = "", **keys: object) -> None:
        """Its candidates are spread evenly over the logarithm of the mass."""
        sections = compact(family or self.tube, self.fy)
        ratio = sections[-1].mass_kg_m / sections[0].mass_kg_m
        bands: dict[int, list] = {}
        for s in sections:
            band = int(0.999 * CANDIDATES * math.log(s.mass_kg_m / sections[0].mass_kg_m, ratio))
            bands.setdefault(band, []).append(s)
        names = [
            self.choice(sorted(band, key=lambda s: s.h)[len(band) // 2 :]).name for band in bands.values()
        ]
        self.scenario["groups"][name] = {"candidates": names, **keys}

    def held_group(self, name: str, family: str) -> None:
        """I sections that are held sideways, since the collapse analysis has no warping."""
        self.group(name, family, restraints="continuous")

    def node(self, name: str, *coordinates: float) -> str:
        self.scenario["nodes"][name] = [round(float(value), 4) for value in coordinates]
        return name

    def row(self, prefix: str, points: Iterable[tuple[float, ...]]) -> list[str]:
        return [self.node(f"{prefix}{i}", *point) for i, point in enumerate(points)]

    def bar(self, group: str, start: str, end: str, **keys: object) -> dict:
        if group not in self.scenario["groups"]:
            self.group(group)
        if self.is_truss:
            keys.pop("hinges", None)
        member = {"name": f"{start}-{end}", "group": group, "nodes": [start, end], **keys}
        self.scenario["members"].append(member)
        return member

    def chain(self, group: str, nodes: list[str], **keys: object) -> list[dict]:
        return [self.bar(group, start, end, **keys) for start, end in pairwise(nodes)]

    def support(self, nodes: str | Iterable[str], held: str | list[str]) -> None:
        self.scenario["supports"] |= dict.fromkeys([nodes] if isinstance(nodes, str) else nodes, held)

    def spring(self, node: str, **stiffness: float) -> None:
        self.scenario.setdefault("springs", {})[node] = {key: round(k, 2) for key, k in stiffness.items()}

    def hold(self, nodes: Iterable[str]) -> None:
        self.scenario["held_out_of_plane"] = list(dict.fromkeys(nodes))

    def load(self, **keys: object) -> None:
        self.loads.append({key: round(v, 4) if isinstance(v, float) else v for key, v in keys.items()})

    @property
    def is_truss(self) -> bool:
        return self.scenario.get("model") == "truss"

    def web_joints(self, *models: str) -> str:
        """Chooses among pins everywhere, continuous chords with a hinged web, and rigid joints.

        Returns the web's `hinges`.
        """
        model = self.choice(models or ("truss", "hinged", "rigid"))
        if model == "truss":
            self.scenario["model"] = "truss"
        return "none" if model == "rigid" else "both"
