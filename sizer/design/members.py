"""Members' keys as the columns that the rules read."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.design.setup import place_of
from sizer.errors import InputError
from sizer.rules.lines import Connection, Details
from sizer.scenario.members import Member
from sizer.units import KNM, M

LEVELS = {"top": 1.0, "centre": 0.0, "bottom": -1.0}

# A key that would be ignored without another.
NEEDS = {
    "holes": ("hole_diameter",),
    "hole_diameter": ("holes", "bolts"),
    "bolts": ("hole_diameter",),
    "pitch": ("bolts",),
    "edge": ("bolts",),
    "connected_leg": ("connection", "bolts"),
}
FORMULA_KEYS = ("C1", "C2", "k", "kw")


def _connection(member: Member) -> Connection:
    return Connection[member.connection.upper()] if member.connection else Connection(2 * bool(member.bolts))


def _check_keys(member: Member) -> None:
    for key, others in NEEDS.items():
        if getattr(member, key) is not None and all(getattr(member, other) is None for other in others):
            raise InputError(f"{key} needs {' or '.join(others)}", place_of(member, key))
    if (_connection(member) == Connection.BOLTED) != bool(member.bolts):
        raise InputError('connection = "bolted" and bolts go together', place_of(member, "connection"))
    if not (member.bolts and member.hole_diameter):
        return
    key, least = ("edge", 1.2) if member.bolts == 1 else ("pitch", 2.2)  # EN 1993-1-8 table 3.3
    if getattr(member, key) is None:
        raise InputError(f"{key} is needed with {member.bolts} in line", place_of(member, "bolts"))
    if getattr(member, key) < least * member.hole_diameter - 1e-9:
        raise InputError(f"must be at least {least} times the hole's diameter", place_of(member, key))


def details_of(members: Sequence[Member]) -> Details:
    given = set().union(*(member.model_fields_set for member in members))
    if given & {*NEEDS, "connection"}:
        for member in members:
            _check_keys(member)

    def values(key: str) -> list[Any]:
        return [getattr(member, key) for member in members] if key in given else [None] * len(members)

    def number(key: str, unit: float = 1.0, default: float = np.nan) -> Array:
        if key not in given:
            return np.full(len(members), default)
        return np.array([default if value is None else value * unit for value in values(key)], dtype=float)

    def equals(key: str, wanted: object) -> Array:
        return np.array([value == wanted for value in values(key)], dtype=bool)

    heights = values("load_height")
    Mcr = number("Mcr", KNM)
    by_formula = np.isnan(Mcr) & np.any([~np.isnan(number(key)) for key in FORMULA_KEYS], axis=0)
    connected = bool(given & {"connection", "bolts"})
    return Details(
        **{key: number(key, M) for key in ("Lcr_y", "Lcr_z", "Lcr_T", "pack_spacing")},
        **{key: number(key) for key in ("beta_y", "beta_z", "C2", "kc", "Cmy", "Cmz", "CmLT")},
        **{
            key: number(key)
            for key in ("bolts", "pitch", "edge", "holes", "hole_diameter", "load_eccentricity")
        },
        Mcr=Mcr,
        C1=np.where(by_formula, number("C1", default=1.0), np.nan),
        k=number("k", default=1.0),
        kw=number("kw", default=1.0),
        load_level=np.array([np.nan if height is None else LEVELS.get(height, 0.0) for height in heights]),
        load_offset=np.array(
            [height if isinstance(height, float | int) else 0.0 for height in heights], dtype=float
        ),
        variable_axial=equals("variable_axial", True),
        continuous=equals("restraints", "continuous"),
        bracing=equals("role", "bracing"),
        short_leg=equals("connected_leg", "short"),
        connection=np.array([_connection(m) for m in members]) if connected else np.zeros(len(members), int),
    )
