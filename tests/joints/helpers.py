"""One joint under chosen forces, and standard trusses with joints."""

import math
import re
from functools import cache

import sizer
from sizer.report.formulas import joints, tube_joints
from sizer.report.working import working_of
from tests.report.arithmetic import slips

LONG = 2.0  # m
WEIGHTLESS = {"model": "truss", "self_weight": False, "rules": {"second_order": False}}
FORMULAS = joints.FORMULAS | tube_joints.FORMULAS


@cache
def _dimensions(name):
    """Of a tube that no catalogue lists, so that a test can have round figures."""
    try:
        sizer.section(name)
    except sizer.InputError:
        shape, sizes, finish = name.split()
        *outer, t = map(float, sizes.split("x"))
        if shape == "CHS":
            return {"shape": f"CHS {finish}", "D": outer[0], "t": t}
        return {"shape": f"RHS {finish}", "h": outer[0], "b": outer[-1], "t": t}
    return None


def with_tubes(scenario):
    names = {member["section"] for member in scenario["members"]}
    return scenario | {"sections": {name: _dimensions(name) for name in sorted(names) if _dimensions(name)}}


def rig(chord, braces, N0=0.0, steel="S355", code="EN1993", joints=None, left=None, **keys):
    """A level chord through node J, with `N0` to the right of it, and braces as (section, degrees from x, N).

    A stay square to each brace holds its far end, so that a load along the brace stays in it.
    """
    nodes = {"J": [0, 0], "L": [-LONG, 0], "R": [LONG, 0]}
    supports = {"J": "pinned", "L": ["uz"], "R": ["uz"]}
    members = [
        {"name": "left", "nodes": ["L", "J"], "section": left or chord, "group": "left chord"},
        {"name": "right", "nodes": ["J", "R"], "section": chord, "group": "right chord"},
    ]
    pull = N0 + sum(N * math.cos(math.radians(angle)) for _, angle, N in braces)
    loads = [{"node": "R", "Fx": N0}, {"node": "L", "Fx": -pull}]
    for index, (section, angle, N) in enumerate(braces, 1):
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        tip, foot = f"tip {index}", f"foot {index}"
        nodes |= {tip: [LONG * cos, LONG * sin], foot: [LONG * cos - 0.1 * sin, LONG * sin + 0.1 * cos]}
        supports[foot] = "pinned"
        members.append({"name": str(index), "nodes": ["J", tip], "section": section})
        members.append({"name": f"stay {index}", "nodes": [tip, foot], "section": section})
        loads.append({"node": tip, "Fx": N * cos, "Fz": N * sin})
    skip = [name for name in nodes if name.startswith("tip")]
    scenario = WEIGHTLESS | {
        "code": code,
        "steel": steel,
        "nodes": nodes,
        "supports": supports,
        "members": members,
        "joints": {"skip": skip, **(joints or {})},
        "load_cases": {"P": {"kind": "design", "loads": loads}},
        **keys,
    }
    return with_tubes(scenario)


def assert_written_formulas_agree(found):
    for key, check in found.checks.items():
        if check.formula:
            working = working_of(
                FORMULAS[check.formula], key, {**check.values, "utilisation": check.utilisation}
            )
            assert working.lines[-1].key == "utilisation" and slips(working) == []
            assert all(working.symbol(each).text for each in working.data)


def joint_of(scenario, node="J"):
    """Whatever else a test asks of it, its printed working must give its figures."""
    found = sizer.check(scenario).joints[node]
    assert_written_formulas_agree(found)
    return found


def joint(*arguments, **keys):
    return joint_of(rig(*arguments, **keys))


def resistance(found, check):
    return found.checks[check].values["resistance"]


def reason(found):
    return found.checks["range"].reason if "range" in found.checks else None


def roof(type, shape, chord, web, bottom=None, span=12.0, panels=4, load=1.0, joints=None, **truss):
    """Under snow, and a wind that lifts it. A list is candidates, and a string is a section."""

    def group(sections):
        return {"section": sections} if isinstance(sections, str) else {"candidates": sections}

    def on_roof(kind, **pressure):
        return {"kind": kind, "loads": [{"group": "top_chord", **pressure}]}

    depth = span / (8 if shape == "parallel" else 5)
    sections = {"top_chord": chord, "bottom_chord": bottom or chord, "diagonals": web, "posts": web}
    return {
        "steel": "S275",
        "model": "truss",
        "spacing": 5.0,
        "truss": {"type": type, "shape": shape, "span": span, "depth": depth, "panels": panels}
        | {"bottom_restraint_every": 1, **truss},
        "groups": {name: group(each) for name, each in sections.items()},
        "load_cases": {
            "roof": on_roof("permanent", pz=-0.4 * load),
            "snow": on_roof("snow", pz=-0.7 * load),
            "wind": on_roof("wind", pn=0.5 * load),
        },
        "joints": {"slotted": True} if joints is None else joints,
    }


def hung(chord, brace, load, degrees=25, N0=0.0, steel="S355", code="EN1993", support=None, **keys):
    """A chord with `N0` in it, whose node J hangs from two braces and carries `load` downwards."""
    x, z = LONG * math.cos(math.radians(degrees)), LONG * math.sin(math.radians(degrees))
    bars = {"left": ("L", chord), "right": ("R", chord), "1": ("A", brace), "2": ("B", brace)}
    loads = [{"node": "J", "Fz": -load}, {"node": "R", "Fx": N0}, {"node": "L", "Fx": -N0}]
    scenario = WEIGHTLESS | {
        "code": code,
        "steel": steel,
        "nodes": {"J": [0, 0], "L": [-LONG, 0], "R": [LONG, 0], "A": [x, z], "B": [-x, z]},
        "supports": {"A": "pinned", "B": "pinned", "L": "roller", "R": "roller"}
        | ({"J": support} if support else {}),
        "members": [{"name": name, "nodes": ["J", end], "section": s} for name, (end, s) in bars.items()],
        "joints": {"slotted": True, **keys},
        "load_cases": {"P": {"kind": "design", "loads": loads}},
    }
    return joint_of(with_tubes(scenario))


def heel(rafter, tie, load, rise=1.0, **keys):
    """Two rafters and a tie, 4 m long, with `load` upwards at the apex. The joints are A and B."""
    bars = {"left": ("AC", rafter), "right": ("CB", rafter), "tie": ("AB", tie)}
    return {
        "steel": "S275",
        "model": "truss",
        "self_weight": False,
        "nodes": {"A": [0, 0], "B": [4, 0], "C": [2, rise]},
        "supports": {"A": "pinned", "B": "roller"},
        "members": [{"name": name, "nodes": list(ends), "section": s} for name, (ends, s) in bars.items()],
        "joints": {"skip": ["C"]},
        "load_cases": {"P": {"kind": "design", "loads": [{"node": "C", "Fz": load}]}},
        **keys,
    }


def area(name):
    """Of a hot-finished tube by EN 10210-2, and of anything else from its catalogue."""
    if not name.endswith("hot"):
        return sizer.section(name).to_dict()["A_cm2"] * 100
    *outer, t = map(float, re.findall(r"[\d.]+", name))
    if name.startswith("CHS"):
        return math.pi * (outer[0] - t) * t
    return 2 * t * (outer[0] + outer[-1] - 2 * t) - (4 - math.pi) * (1.5**2 - 1) * t**2
