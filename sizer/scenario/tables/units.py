"""Units as headers spell them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from sizer.errors import InputError

KGF, LBF = 9.80665e-3, 4.4482216152605e-3

# In kN and in m.
FORCES = {"kn": 1.0, "n": 1e-3, "dan": 1e-2, "mn": 1e3}
FORCES |= dict.fromkeys(("kgf", "kg", "kp"), KGF) | dict.fromkeys(("tonf", "ton", "tf", "t"), 1e3 * KGF)
FORCES |= dict.fromkeys(("lbf", "lb", "lbs"), LBF) | dict.fromkeys(("kip", "kips"), 1e3 * LBF)
LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "ft": 0.3048, "in": 0.0254}
MOMENTS = {force + arm: FORCES[force] * LENGTHS[arm] for force in FORCES for arm in LENGTHS}
MOMENTS |= {arm + force: MOMENTS[force + arm] for arm, force in (("m", "kn"), ("m", "t"), ("ft", "kip"))}
KINDS = dict.fromkeys(("N", "Vy", "Vz", "compression", "tension"), "force")
KINDS |= dict.fromkeys(("My", "Mz", "T"), "moment") | dict.fromkeys(("x", "length"), "length")
SCALES = {"force": FORCES, "moment": MOMENTS, "length": LENGTHS}


class Unit(NamedTuple):
    name: str
    kind: str  # force, moment or length
    scale: float  # to kN, kNm or m


DEFAULTS = {
    "force": Unit("kN", "force", 1),
    "moment": Unit("kNm", "moment", 1),
    "length": Unit("m", "length", 1),
}


def unit_of(text: str) -> Unit | None:
    name = text.strip("[]() ")
    bare = re.sub(r"[\s.*·⋅×_-]", "", name).lower()
    return next((Unit(name, kind, known[bare]) for kind, known in SCALES.items() if bare in known), None)


def chosen_units(names: Iterable[str]) -> dict[str, Unit]:
    """The user's units by kind. A moment that is not named is the force times the length."""
    chosen: dict[str, Unit] = {}
    for name in names:
        unit = unit_of(name)
        if unit is None:
            raise InputError(
                f'unknown unit "{name}"; write for example "kN, kNm, m" or "N, mm"', "source.units"
            )
        if chosen.setdefault(unit.kind, unit) is not unit:
            raise InputError(f"two units of {unit.kind} are given", "source.units")
    if "force" in chosen:
        force, arm = chosen["force"], chosen.get("length", DEFAULTS["length"])
        chosen.setdefault("moment", Unit(force.name + arm.name, "moment", force.scale * arm.scale))
    return chosen
