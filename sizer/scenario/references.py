"""What no single table of a structure can check: that its names exist and its keys suit each other."""

from collections.abc import Collection, Iterable

from sizer.errors import InputError, did_you_mean
from sizer.scenario.members import MemberKeys
from sizer.scenario.model import Scenario
from sizer.scenario.structure import AREA_LOADS, MAX_MEMBERS, SELF_WEIGHT, Load

OUT_OF_PLANE_LOADS = ("Fy", "Mx", "Mz", "qy", "py")


def is_plane(scenario: Scenario) -> bool:
    return len(next(iter(scenario.nodes.values()))) == 2


def load_place(case: str, index: int) -> str:
    return f"load_cases.{case}.loads[{index + 1}]"


def check_references(scenario: Scenario) -> None:
    """Raise InputError for the first fault of a structure that is given as plain nodes and members."""
    _check_nodes(scenario)
    _check_members(scenario)
    names = _Names(scenario)
    for key in ("supports", "springs", "held_out_of_plane"):
        names.nodes(getattr(scenario, key) or (), key)
    if scenario.held_out_of_plane is not None and not is_plane(scenario):
        raise InputError(
            "this is for a plane model; in space, members and supports hold", "held_out_of_plane"
        )
    for index, limit in enumerate(scenario.limits):
        names.nodes(limit.nodes or (), f"limits[{index + 1}].nodes")
        if set(limit.directions) == {"uy"} and is_plane(scenario):
            raise InputError(
                "a plane model does not move along y; z is up", f"limits[{index + 1}].directions"
            )
    _check_cases(scenario)
    for name, case in scenario.load_cases.items():
        for index, load in enumerate(case.loads):
            _check_load(scenario, names, load, load_place(name, index))


def _known(names: Iterable[str], known: Collection[str], kind: str, place: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f'unknown {kind} "{name}"{did_you_mean(name, known)}', place)


class _Names:
    def __init__(self, scenario: Scenario) -> None:
        self.declared = scenario.nodes
        self.used = {node for member in scenario.members for node in member.nodes or ()}
        self.members = dict.fromkeys(member.name for member in scenario.members)
        self.groups = dict.fromkeys(member.group or member.name for member in scenario.members)

    def nodes(self, names: Collection[str], place: str) -> None:
        _known(names, self.declared, "node", place)
        for name in names:
            if name not in self.used:
                raise InputError(f'node "{name}" is unused: no member is joined to it', place)


def _check_nodes(scenario: Scenario) -> None:
    if not scenario.nodes:
        raise InputError("loads and supports need a structure: give nodes, truss or portal", "nodes")
    first = next(iter(scenario.nodes))
    for name, point in scenario.nodes.items():
        if len(point) != len(scenario.nodes[first]):
            cause = f'it has {len(point)} coordinates and "{first}" has {len(scenario.nodes[first])}'
            raise InputError(
                f"{cause}; give every node as [x, z], or every node as [x, y, z]", f"nodes.{name}"
            )


def _check_members(scenario: Scenario) -> None:
    if not 0 < len(scenario.members) <= MAX_MEMBERS:
        cause = f"a structure takes 1 to {MAX_MEMBERS} members, and this has {len(scenario.members)}"
        raise InputError(cause, "members")
    _check_not_loose(scenario.defaults, "defaults")
    used = {member.group or member.name for member in scenario.members}
    for name, keys in scenario.groups.items():
        if name not in used:
            raise InputError("no member is in this group" + did_you_mean(name, used), f"groups.{name}")
        _check_not_loose(keys, f"groups.{name}")
    for member in scenario.members:
        place = f'members["{member.name}"]'
        if member.nodes is None:
            raise InputError("a member of a structure needs nodes", place)
        _known(member.nodes, scenario.nodes, "node", f"{place}.nodes")
        _check_not_loose(member, place)


def _check_not_loose(keys: MemberKeys, place: str) -> None:
    if keys.forces is not None:
        raise InputError("in a structure the forces come from load_cases", f"{place}.forces")
    if keys.length is not None:
        raise InputError("in a structure the length comes from the nodes", f"{place}.length")


def _check_cases(scenario: Scenario) -> None:
    if scenario.self_weight and SELF_WEIGHT in scenario.load_cases:
        cause = "the sections' own weight has this name; rename the case, or set self_weight = false"
        raise InputError(cause, f"load_cases.{SELF_WEIGHT}")
    if not scenario.self_weight and not scenario.load_cases:
        raise InputError(
            "the structure carries nothing: give a load case, or leave self_weight on", "load_cases"
        )
    cases = [*scenario.load_cases, *([SELF_WEIGHT] if scenario.self_weight else [])]
    for kind, rows in scenario.combinations:
        for name, factors in rows.items():
            _known(factors, cases, "load case", f"combinations.{kind}.{name}")


def _check_load(scenario: Scenario, names: _Names, load: Load, place: str) -> None:
    names.nodes(load.node or (), f"{place}.node")
    _known(load.member or (), names.members, "member", f"{place}.member")
    _known(load.group or (), names.groups, "group", f"{place}.group")
    if scenario.spacing is None and (area := load.given(*AREA_LOADS)):
        raise InputError(
            "an area load needs spacing, the distance between trusses or frames", f"{place}.{area[0]}"
        )
    acting = [key for key in load.given(*OUT_OF_PLANE_LOADS, "My") if getattr(load, key)]
    for key in acting:
        if is_plane(scenario) and key in OUT_OF_PLANE_LOADS:
            raise InputError(
                "this acts out of the plane of the model, which is x-z with z up", f"{place}.{key}"
            )
        if scenario.model == "truss" and key.startswith("M"):
            raise InputError("the node of a truss takes no moment", f"{place}.{key}")
