"""A scenario of plain nodes and members with given sections, read as a structure in space."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from .fibres import NotCovered, Section, section

Scenario = dict[str, Any]

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
LINE_LOADS = ("qx", "qy", "qz")
NAMED_SUPPORTS = {"pinned": FREEDOMS[:3], "fixed": FREEDOMS, "roller": ("uz",)}
DESIGN_WEIGHT = 1.35 * 7.85 * 9.81  # kN/m³
KINK = np.sin(np.radians(3))


@dataclass(eq=False)
class Member:
    name: str
    group: str
    start: int
    end: int
    length: float
    axes: np.ndarray  # its x, y and z, as rows
    section: Section
    fy: float
    hinged: tuple[bool, bool]
    rod: bool
    continuous: bool  # held sideways all along
    restraints: list[float]  # as fractions of the length


@dataclass
class Structure:
    nodes: np.ndarray
    members: list[Member]
    plane: bool
    fixed: np.ndarray  # by node and freedom
    springs: np.ndarray  # the same
    forks: dict[int, np.ndarray]  # the axis about which a node cannot twist
    supported: set[int]


@dataclass
class Loading:
    nodal: np.ndarray  # by node and freedom
    line: np.ndarray  # by member and direction
    points: list[tuple[int, float, np.ndarray]]  # the member, the fraction of its length, the six forces


def read(scenario: Scenario) -> Structure:
    index = {name: i for i, name in enumerate(scenario["nodes"])}
    nodes = np.array(list(scenario["nodes"].values()), float)
    plane = nodes.shape[1] == 2
    if plane:
        nodes = np.insert(nodes, 1, 0, axis=1)
    members = [_member(scenario, entry, index, nodes) for entry in scenario["members"]]
    if not plane and any(m.continuous or m.restraints for m in members):
        raise NotCovered("in space, restraints must be drawn as members or springs")
    fixed, springs = np.zeros((len(nodes), 6), bool), np.zeros((len(nodes), 6))
    for name, held in scenario.get("supports", {}).items():
        for freedom in NAMED_SUPPORTS[held] if isinstance(held, str) else held:
            fixed[index[name], FREEDOMS.index(freedom)] = True
    for name, stiffness in scenario.get("springs", {}).items():
        springs[index[name]] = [stiffness.get(freedom, 0) for freedom in FREEDOMS]
    supported = set(np.flatnonzero(fixed.any(axis=1) | springs.any(axis=1)).tolist())
    forks = {}
    for name, i in index.items():
        axes = np.array([m.axes[0] for m in members if i in (m.start, m.end)])
        in_line = np.linalg.norm(np.cross(axes, axes[0]), axis=1).max() < KINK
        listed = name in scenario["held_out_of_plane"] if "held_out_of_plane" in scenario else not in_line
        if plane and (listed or i in supported) and not springs[i, 1]:
            fixed[i, 1] = True
            if in_line:
                forks[i] = axes[0]
    return Structure(nodes, members, plane, fixed, springs, forks, supported)


def member_keys(scenario: Scenario, entry: dict) -> dict:
    group = entry.get("group", entry["name"])
    return scenario.get("defaults", {}) | scenario.get("groups", {}).get(group, {}) | entry | {"group": group}


def _member(scenario: Scenario, entry: dict, index: dict[str, int], nodes: np.ndarray) -> Member:
    keys = member_keys(scenario, entry)
    if undrawn := keys.keys() & {"ends", "purlins", "stays", "haunch"}:
        raise NotCovered(f"member {keys['name']} has {', '.join(sorted(undrawn))}")
    start, end = (index[name] for name in keys["nodes"])
    length = float(np.linalg.norm(nodes[end] - nodes[start]))
    x = (nodes[end] - nodes[start]) / length
    y = np.cross((1, 0, 0) if np.hypot(x[0], x[1]) < 1e-6 else (0, 0, 1), x)
    y /= np.linalg.norm(y)
    turn = np.radians(keys.get("rotation", 0))
    y = np.cos(turn) * y + np.sin(turn) * np.cross(x, y)
    hinges = "both" if scenario.get("model") == "truss" else keys.get("hinges", "none")
    if "joints" in scenario:  # welded, whatever the analysis assumed
        hinges = "none"
    profile = section(keys["section"])
    fy = float(re.findall(r"\d{3}", keys.get("steel", scenario.get("steel", "S275")))[0])
    if scenario.get("code") == "CTE" and profile.thickness > 0.016:
        fy -= 10
    restraints = keys.get("restraints", [])
    return Member(
        keys["name"],
        keys["group"],
        start,
        end,
        length,
        np.array([x, y, np.cross(x, y)]),
        profile,
        fy * 1e3,
        hinged=(hinges in ("start", "both"), hinges in ("end", "both")),
        rod=keys.get("tension_only", False),
        continuous=restraints == "continuous",
        restraints=[] if restraints == "continuous" else [at / length for at in restraints],
    )


def loading(scenario: Scenario, structure: Structure, case: dict) -> Loading:
    """A design case with its self-weight."""
    if case["kind"] != "design" or "combinations" in scenario:
        raise NotCovered('every load case must have kind = "design", and act alone')
    names, members = list(scenario["nodes"]), structure.members
    nodal, line, points = np.zeros((len(names), 6)), np.zeros((len(members), 3)), []
    if scenario.get("self_weight", True):
        line[:, 2] = [-DESIGN_WEIGHT * m.section.A for m in members]
    for load in case["loads"]:
        known = load.keys() <= {"node", "member", "group", "at", "on_plan", *FORCES, *LINE_LOADS}
        if not known or any(isinstance(load.get(key), list) for key in LINE_LOADS):
            raise NotCovered(f"the load {load} is neither a point load nor a uniform one")
        on = {key: np.ravel(load.get(key, [])).tolist() for key in ("node", "member", "group")}
        forces = np.array([load.get(key, 0.0) for key in FORCES])
        for name in on["node"]:
            nodal[names.index(name)] += forces
        for i, m in enumerate(members):
            if m.name in on["member"] or m.group in on["group"]:
                projection = np.hypot(*m.axes[0, :2]) if load.get("on_plan") else 1
                line[i] += [projection * load.get(key, 0) for key in LINE_LOADS]
                if "at" in load:
                    points.append((i, load["at"] / m.length, forces))
    for i, m in enumerate(members):
        if m.rod or scenario.get("model") == "truss":
            nodal[[m.start, m.end], :3] += line[i] * m.length / 2
            line[i] = 0
    return Loading(nodal, line, points)
