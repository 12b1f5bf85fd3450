"""The structure in a workbook, as a scenario's keys."""

from typing import Any

import numpy as np
from pydantic import ValidationError

from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.scenario.members import Member
from sizer.scenario.model import Scenario
from sizer.scenario.saf.book import MEMBERS, Saf
from sizer.scenario.saf.cases import Cases
from sizer.scenario.saf.geometry import SAME_POINT, Bar, Space, bar_of
from sizer.scenario.saf.holds import hinges_of, supports_of
from sizer.scenario.saf.loads import Load, loads_of
from sizer.scenario.saf.sections import Stock
from sizer.scenario.source import Offset, Source
from sizer.scenario.structure import SELF_WEIGHT, Combinations, StructureKeys
from sizer.scenario.tables.members import Keys, keys_by_member, member_of
from sizer.scenario.tables.reading import Findings

BEHAVIOURS = {"": "beam", "standard": "beam", "axialforceonly": "bar", "tensiononly": "tie"}
ECCENTRICITIES = [
    (f"Eccentricity e{axis}", *(f"Analysis {axis} Eccentricity of {end} Node" for end in ("Beg", "End")))
    for axis in "YZ"
]
SYSTEM_LINES = ("centre", "center", *(a + b for a in ("", "top", "bottom") for b in ("", "left", "right")))
IN_PLANE = ("ux", "uz", "ry")
OUT_OF_PLANE_LOADS = {"Fy", "qy", "Mx", "Mz"}


def structure_of(scenario: Scenario, source: Source, saf: Saf, findings: Findings) -> dict[str, Any]:
    space, bars = _bars(saf, source, findings)
    supports = supports_of(saf, space, bars)
    loads = loads_of(saf, space, bars)
    used = {name for bar in bars.values() for _, name in bar.nodes} | supports.keys()
    used.update(load["node"] for case in loads.values() for load in case if "node" in load)
    nodes = {name: point for name, point in space.nodes.items() if name in used}
    plane = _is_plane(np.array(list(nodes.values())), supports, loads)
    if plane:
        supports = {node: {d: k for d, k in held.items() if d in IN_PLANE} for node, held in supports.items()}
        findings.assumptions.append(Note("The model lies in one plane and was analysed in it."))

    behaviour = {name: bar.record.choice("Behaviour in analysis", BEHAVIOURS) for name, bar in bars.items()}
    hinges = hinges_of(saf, bars, plane, findings)
    for name, bar in bars.items():
        ends = hinges.get(name, set()) if behaviour[name] == "beam" else {"start", "end"}
        own = {
            "hinges": "both" if len(ends) == 2 else "".join(ends),
            "rotation": bar.rotation() + 180 * (name in findings.upside_down),
            "tension_only": behaviour[name] == "tie",
        }
        findings.keys[name] |= {key: value for key, value in own.items() if value}
    keys = keys_by_member(scenario, tuple(bars), findings)
    _weigh_offsets(bars, findings)
    for name in findings.flat:
        keys[name]["rotation"] = keys[name].get("rotation", 0.0) + 90
    if mirrored := [
        name for name in findings.as_drawn if name in findings.skew and behaviour[name] == "beam"
    ]:
        note = Note(
            "The form code turns or mirrors the angles of {members}, which is not followed.",
            members=listed(mirrored),
        )
        findings.doubt("axes", note)

    read = Cases(saf, loads, findings).keys() | {
        "model": "frame" if "beam" in behaviour.values() else "truss",
        "nodes": {name: (point[::2] if plane else point).tolist() for name, point in nodes.items()},
        "supports": {
            n: rigid for n, held in supports.items() if (rigid := [d for d in held if held[d] == np.inf])
        },
        "springs": {
            n: soft for n, held in supports.items() if (soft := {d: k for d, k in held.items() if k < np.inf})
        },
    }
    members = tuple(member for name, bar in bars.items() for member in _parts(bar, keys[name]))
    return _under(scenario, read, findings) | {"members": members}


def _bars(saf: Saf, source: Source, findings: Findings) -> tuple[Space, dict[str, Bar]]:
    space, stock, records = Space(saf), Stock(saf), saf.by_name(MEMBERS)
    if others := [name for name, record in records.items() if not stock.is_steel(record)]:
        materials = dict.fromkeys(stock.material_of(records[name]).text("Type") for name in others)
        raise records[others[0]].unsupported(
            "Cross section", f"a model with members of {', '.join(materials)} ({listed(others)})"
        )
    bars = {}
    for name, record in records.items():
        stock.describe(record, source.group_by, findings)
        bars[name] = bar_of(record, space)
    if not bars:
        raise InputError(f"there are no members: sheet {MEMBERS} is missing or empty")
    if space.axes_unstated:
        findings.assumptions.append(
            Note(
                "Every member has the same y vector, as RFEM writes it, so webs stand upright before their rotation."
            )
        )
    return space, bars


def _offset(bar: Bar, flat: bool) -> Offset:
    record, line = bar.record, bar.record.word("System line")
    record.choice("System line", dict.fromkeys(SYSTEM_LINES))
    y, z = (
        max(abs(record.number(column, "size", default=0.0)) for column in columns)
        for columns in ECCENTRICITIES
    )
    y, z = (y, z) if (bar.space.section_up[0] == 2) != flat else (z, y)
    sides = ("left" in line or "right" in line, "top" in line or "bottom" in line)
    return Offset(y, z, sides[flat], sides[not flat])


def _weigh_offsets(bars: dict[str, Bar], findings: Findings) -> None:
    offsets = {
        name: offset for name, bar in bars.items() if any(offset := _offset(bar, name in findings.flat))
    }
    findings.offsets.update({part: offsets[name] for name in offsets for part, *_ in bars[name].parts()})
    if offsets:
        note = Note(
            "These members are eccentric, and were analysed on the lines between their nodes, "
            "without the moments that the eccentricity adds: {members}.",
            members=listed(list(offsets)),
        )
        findings.doubt("eccentricities", note)


def _is_plane(
    points: np.ndarray, supports: dict[str, dict[str, float]], loads: dict[str, list[Load]]
) -> bool:
    """A flat model that has supports only to hold it sideways was meant as one in space."""
    sideways = any(OUT_OF_PLANE_LOADS.intersection(load) for case in loads.values() for load in case)
    braced = any(held.keys().isdisjoint(IN_PLANE) for held in supports.values())
    return np.ptp(points[:, 1]) < SAME_POINT and not sideways and not braced


def _parts(bar: Bar, keys: Keys) -> list[Member]:
    """What belongs to an end of the member, or to a place along it, goes to the part that is there."""
    members = []
    for name, (start, first), (end, last) in bar.parts():
        own = keys | {"nodes": (first, last)}
        if len(bar.nodes) > 2 and "hinges" in keys:
            outer = {"start": start == 0, "end": end == bar.length}
            own["hinges"] = next((e for e in outer if outer[e] and keys["hinges"] in (e, "both")), "none")
        if len(bar.nodes) > 2 and isinstance(keys.get("restraints"), tuple):
            own["restraints"] = tuple(
                at - start for at in keys["restraints"] if start <= at and (at <= end or end == bar.length)
            )
        members.append(member_of(name, own))
    return members


def _under(scenario: Scenario, read: dict[str, Any], findings: Findings) -> dict[str, Any]:
    """The scenario's own keys add to the file's, and replace those of the same name."""
    try:
        file = StructureKeys.model_validate(read)
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(fault["msg"], ".".join(map(str, fault["loc"]))) from None
    keys = {key: getattr(file, key) for key in read}
    for key in scenario.model_fields_set.intersection(read):
        own = getattr(scenario, key)
        if key == "combinations":
            replaced = tuple(kind.removesuffix("_by_code") for kind in own.model_fields_set)
            own = own.model_copy(
                update={k: rows for k, rows in file.combinations if not k.startswith(replaced)}
            )
        keys[key] = keys[key] | own if isinstance(own, dict) else own
    keys["combinations"] = _completed(keys["combinations"], scenario, file, keys["self_weight"])
    if not file.self_weight and "self_weight" not in scenario.model_fields_set:
        findings.warnings.append(
            Note("The workbook has no case of self-weight, so none was added; self_weight = true adds it.")
        )
    return keys


def _completed(
    combinations: Combinations, scenario: Scenario, file: StructureKeys, weighs: bool
) -> Combinations:
    """Cases that the scenario adds join the file's sets for the code. The self-weight leaves if it is switched off."""
    added = {name: 1.0 for name in scenario.load_cases if name not in file.load_cases}
    kinds = {}
    for kind, rows in combinations:
        more = (
            added if kind.endswith("by_code") and kind not in scenario.combinations.model_fields_set else {}
        )
        own = {
            n: {c: f for c, f in row.items() if weighs or c != SELF_WEIGHT} | more for n, row in rows.items()
        }
        kinds[kind] = {name: row for name, row in own.items() if row}
    return Combinations.model_validate({kind: rows for kind, rows in kinds.items() if rows})
