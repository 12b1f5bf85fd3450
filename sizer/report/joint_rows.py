"""The joints of a result as tables."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from sizer.design.joints.result import Joint, Plate, Weld
from sizer.notes import Note
from sizer.report.language import Language
from sizer.report.tables import Cell, CheckId, Number, Row, Table, Use
from sizer.result import Result

WORDS = {
    word.template: word
    for word in (
        *(Note("web"), Note("gusset"), Note("splice"), Note("division"), Note("cap"), Note("pack")),
        *(Note("gap"), Note("overlap"), Note("sides")),
    )
} | {"toe": Note("obtuse toe")}


def type_text(joint: Joint, say: Language) -> str:
    return " ".join(say(WORDS[word]) if word in WORDS else word for word in joint.type.split())


def _sizes(sizes: Iterable[float], say: Language) -> str:
    return " × ".join(say.number(size) for size in sizes)


def plate_text(plate: Plate, say: Language) -> str:
    sizes = _sizes((plate.length, plate.height, plate.thickness), say)
    throat = f", a = {say.number(plate.throat)}" if plate.throat else ""
    return f"{say(WORDS[plate.role])} {sizes}{throat}"


def preparation_text(weld: Weld, say: Language) -> str:
    """What a bar's end needs besides its fillets."""
    parts = []
    if weld.slot_width:
        parts.append(say("slot {width:g} × {length:g}", width=weld.slot_width, length=weld.slot_length))
    if weld.butt:
        parts.append(say("butt weld: {parts}", parts=", ".join(say(WORDS[part]) for part in weld.butt)))
    return "; ".join(parts)


def layout_text(joint: Joint, say: Language) -> str:
    """The plates, and how the tubes are spaced."""
    parts = [plate_text(plate, say) for plate in joint.plates]
    parts += [f"{'g' if gap >= 0 else 'q'} = {say.number(abs(gap), 0)}" for gap in joint.gaps]
    if joint.gaps and joint.eccentricity is not None:
        parts.append(f"e = {say.number(joint.eccentricity, 0)}")
    return "; ".join(parts)


def _joint_row(node: str, joint: Joint, limit: float, say: Language) -> Row:
    check = joint.checks.get(joint.governing or "")
    governing: Cell = say(check.reason) if check and check.reason else CheckId(joint.governing or "")
    return node, type_text(joint, say), layout_text(joint, say), Use(joint.utilisation, limit), governing


def _lengths(weld: Weld, say: Language) -> tuple[Cell, ...]:
    if weld.heel is None or weld.toe is None or weld.setback is None:
        return say("all round"), "", ""
    return Number(weld.heel, 0), Number(weld.toe, 0), Number(weld.setback, 0)


def _weld_rows(result: Result, prepared: bool, say: Language) -> Iterator[Row]:
    for node, joint in result.joints.items():
        for name, weld in joint.welds.items():
            forces = result.members[name].forces
            extremes = Number(forces.N_min, 1), Number(forces.N_max, 1)
            yield (
                node,
                name,
                result.members[name].section or "",
                *extremes,
                Number(weld.throat),
                *_lengths(weld, say),
                *[preparation_text(weld, say)] * prepared,
            )


def _plate_rows(result: Result, say: Language) -> Iterator[Row]:
    """A cutting list: each kind of plate or pack, and where it goes."""
    kinds: dict[tuple[str, float, float, float], Counter[str]] = defaultdict(Counter)
    for node, joint in result.joints.items():
        for plate in joint.plates:
            kinds[plate.role, plate.length, plate.height, plate.thickness][node] += 1
    for member, packs in result.joint_steel.packs.items():
        kinds["pack", packs.length, packs.height, packs.thickness][member] = packs.count
    for (role, *sizes), places in sorted(kinds.items()):
        by_count: dict[int, list[str]] = defaultdict(list)
        for name, count in places.items():
            by_count[count].append(name)
        for count, names in sorted(by_count.items()):
            where = ", ".join(names)
            if role == "pack":
                where = say("{count} in each of {names}", count=count, names=where)
            yield say(WORDS[role]), _sizes(sizes, say), Number(count * len(names), 0), where


def _steel_rows(result: Result, say: Language) -> Iterator[Row]:
    steel = result.joint_steel
    lines = [(say("gusset plates"), steel.plates_kg), (say("packs"), steel.packs_kg)]
    if steel.added_kg is not None:
        lines = [
            (say("lightest truss without joints"), steel.mass_without_joints_kg),
            (say("heavier bars"), steel.added_kg - steel.plates_kg - steel.packs_kg),
            *lines,
            (say("added by the joints"), steel.added_kg),
        ]
    return ((name, Number(mass, 1)) for name, mass in lines)


def joint_tables(result: Result, lang: str = "en") -> list[Table]:
    say = Language(lang)
    joints = [_joint_row(node, joint, result.max_utilisation, say) for node, joint in result.joints.items()]
    joint_header = (
        say("node"),
        say("type"),
        say("plates and spacing, mm"),
        say("utilisation"),
        say("governing"),
    )
    prepared = any(w.slot_width or w.butt for joint in result.joints.values() for w in joint.welds.values())
    plate_header = say("plate"), say("size, mm"), say("number"), say("where")
    weld_header = (
        *(say("node"), say("member"), say("section"), "Nmin kN", "Nmax kN"),
        *(say("throat"), say("heel"), say("toe"), say("setback")),
        *[say("end")] * prepared,
    )
    tables = (
        Table(say("Joints"), joint_header, joints),
        Table(say("Welds, mm"), weld_header, list(_weld_rows(result, prepared, say))),
        Table(say("Plates to cut"), plate_header, list(_plate_rows(result, say))),
        Table(say("What the joints weigh"), ("", say("mass kg")), list(_steel_rows(result, say))),
    )
    return [table for table in tables if table.rows]
