"""The tables of a result, made once for the terminal, the report and the workbook."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from sizer.design.offer import FILTERS
from sizer.report.language import Language, printable
from sizer.report.words import check_title, citation, rejected_title
from sizer.result import Candidate, Check, GroupResult, MemberResult, Result
from sizer.rules.member import ROUND_OFF

ROWS = 300  # the most that a table in the report has


class Number(NamedTuple):
    value: float
    decimals: int | None = None


class Use(NamedTuple):
    """A utilisation; None where the check is not verified."""

    value: float | None
    limit: float = 1.0

    @property
    def passes(self) -> bool:
        return self.value is not None and self.value <= self.limit + ROUND_OFF

    def figure(self, say: Language) -> str:
        """A failure is never rounded down to its limit."""
        if self.value is None:
            return say("not verified")
        return say.number(self.value if self.passes else max(self.value, self.limit + 0.001), 3)

    def status(self, say: Language) -> str:
        return say("passes") if self.passes else say("not verified") if self.value is None else say("fails")


class CheckId(NamedTuple):
    key: str


Cell = str | Number | Use | CheckId
Row = Sequence[Cell]


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Row]

    @property
    def numeric(self) -> set[int]:
        """The columns to set on the right."""
        return {i for row in self.rows for i, cell in enumerate(row) if isinstance(cell, Number | Use)}

    def filled(self) -> "Table":
        """Without the columns that are empty or nil throughout."""
        idle = ("", Number(0.0, 1))
        return self.without(
            *(title for i, title in enumerate(self.header) if all(row[i] in idle for row in self.rows))
        )

    def without(self, *titles: str) -> "Table":
        kept = [index for index, title in enumerate(self.header) if title not in titles]
        return Table(
            self.title, [self.header[i] for i in kept], [[row[i] for i in kept] for row in self.rows]
        )


def cell_text(cell: Cell, say: Language) -> str:
    if isinstance(cell, Number):
        return say.number(*cell)
    if isinstance(cell, Use):
        return cell.figure(say) + ("" if cell.passes or cell.value is None else " " + say("fails"))
    return printable(check_title(cell.key, say) if isinstance(cell, CheckId) else cell)


def severity(item: GroupResult | MemberResult | Check) -> float:
    """What is not verified, or has no section, comes before any failure."""
    return float("inf") if item.utilisation is None else item.utilisation


def worst_groups(result: Result, most: int | None) -> list[str]:
    """All of them in their own order; if there are too many, the most utilised."""
    if most is None or len(result.groups) <= most:
        return list(result.groups)
    return sorted(result.groups, key=lambda name: -severity(result.groups[name]))[:most]


def highest(result: Result, say: Language) -> tuple[Use, str]:
    """The highest utilisation of any group, joint or limit, and where it is; nowhere if nothing is loaded."""
    owners = [*(item for item in result.groups.items() if item[1].section), *result.joints.items()]
    found = [(each, result.max_utilisation, name, each.governing) for name, each in owners if each.governing]
    found += [(check, 1.0, check.clause, "displacement") for check in result.limits]
    if not found:
        return Use(0.0), ""
    worst, limit, name, check = max(found, key=lambda each: severity(each[0]) / each[1])
    return Use(worst.utilisation, limit), f"{name}: {check_title(check, say)}"


def _group_row(name: str, group: GroupResult, limit: float, say: Language) -> Row:
    size = Number(len(group.members), 0), Number(group.length, 2)
    if group.section is None or group.mass_kg is None:
        return name, say("nothing fits"), group.steel, *size, "", "", ""
    use = Use(group.utilisation, limit), CheckId(group.governing or "")
    return name, group.section, group.steel, *size, Number(group.mass_kg, 1), *use


def bill(result: Result, names: Iterable[str], say: Language) -> Table:
    header = (
        *(say("group"), say("section"), say("steel"), say("members"), say("length m"), say("mass kg")),
        *(say("utilisation"), say("governing")),
    )
    rows = [_group_row(name, result.groups[name], result.max_utilisation, say) for name in names]
    return Table(say("Bill of steel"), header, rows)


def order_list(result: Result, say: Language) -> Table:
    """The bill gathered by section and grade, heaviest first, with its total."""
    gathered: dict[tuple[str, str], list[GroupResult]] = {}
    for group in result.groups.values():
        if group.section:
            gathered.setdefault((group.section, group.steel), []).append(group)

    def sums(groups: Sequence[GroupResult]) -> tuple[Number, Number, Number, Number]:
        return (
            Number(sum(len(group.members) for group in groups), 0),
            Number(sum(group.length for group in groups), 2),
            Number(sum(group.surface_m2 or 0.0 for group in groups), 2),
            Number(sum(group.mass_kg or 0.0 for group in groups), 1),
        )

    summed = {key: sums(groups) for key, groups in gathered.items()}
    rows: list[Row] = [(*key, *summed[key]) for key in sorted(summed, key=lambda key: -summed[key][-1].value)]
    if steel := result.joint_steel:
        extras = ((say("gusset plates"), steel.plates_kg), (say("packs"), steel.packs_kg))
        rows += [(name, "", "", "", "", Number(mass, 1)) for name, mass in extras if mass]
    total = sums([group for groups in gathered.values() for group in groups])
    rows.append((say("total"), "", *total[:-1], Number(result.mass_kg, 1)))
    header = (
        say("section"),
        say("steel"),
        say("members"),
        say("length m"),
        say("surface m²"),
        say("mass kg"),
    )
    return Table(say("By section"), header, rows)


def _member_row(name: str, member: MemberResult, limit: float, say: Language) -> Row:
    f = member.forces
    return (
        *(name, member.section or say("nothing fits"), Number(member.length, 2)),
        Number(member.section_class, 0) if member.section_class else "",
        *(Number(force, 1) for force in (f.N_min, f.N_max, f.Vy, f.Vz, f.My, f.Mz)),
        Use(member.utilisation, limit) if member.section else "",
        CheckId(member.governing or ""),
    )


def members(result: Result, names: Iterable[str], say: Language) -> Table:
    header = (
        *(say("member"), say("section"), say("length m"), say("class")),
        *("Nmin kN", "Nmax kN", "Vy kN", "Vz kN", "My kNm", "Mz kNm", say("utilisation"), say("governing")),
    )
    rows = [_member_row(name, result.members[name], result.max_utilisation, say) for name in names]
    return Table(say("Members"), header, rows)


def check_header(say: Language) -> tuple[str, ...]:
    return say("check"), say("clause"), say("case"), say("utilisation")


def check_row(key: str, check: Check, limit: float, say: Language) -> Row:
    return CheckId(key), citation(check.clause, say), say.case(check.case), Use(check.utilisation, limit)


def _why(candidate: Candidate, say: Language) -> Cell:
    joint = getattr(candidate, "joint", None)
    key = f"{candidate.check} at {joint}" if joint else candidate.check
    return f"{check_title(key, say)}: {say(candidate.reason)}" if candidate.reason else CheckId(key)


def candidates(title: str, sections: Iterable[Candidate], limit: float, say: Language) -> Table:
    rows = [
        (
            *(each.section, Number(each.mass_kg, 1), Use(each.utilisation, limit)),
            _why(each, say),
        )
        for each in sections
    ]
    return Table(title, (say("section"), say("mass kg"), say("utilisation"), say("worst check")), rows)


def runners_up(result: Result, group: GroupResult, most: int, say: Language) -> Table:
    """The rejected sections nearest to the choice in mass: those that fail, a few that a filter kept out, and
    any that were not verified."""
    room = {"fails": most, "filtered": most // 3 + 1, "unknown": most}
    shown = []
    for each in group.rejected[::-1]:
        kind = "unknown" if each.utilisation is None else "filtered" if each.check in FILTERS else "fails"
        room[kind] -= 1
        if room[kind] >= 0:
            shown.append(each)
    title = rejected_title(result, say) if group.section else say("Heaviest sections tried")
    return candidates(title, shown, result.max_utilisation, say)


def best_of_families(result: Result, group: GroupResult, say: Language) -> Table:
    return candidates(say("Best of each family"), group.best_by_family.values(), result.max_utilisation, say)


def limits(result: Result, say: Language) -> Table:
    def figure(check: Check, key: str) -> Cell:
        return Number(check.values[key], 2) if key in check.values else ""

    rows = [
        (
            each.clause,
            say.case(each.case),
            figure(each, "displacement"),
            figure(each, "limit"),
            Use(each.utilisation),
        )
        for each in result.limits
    ]
    header = (say("where"), say("case"), say("displacement mm"), say("limit mm"), say("utilisation"))
    return Table(say("Displacement limits"), header, rows)


def reactions(result: Result, say: Language) -> Table:
    """Without the components that are nil throughout."""
    found = [
        (case, node, forces) for case, nodes in result.reactions.items() for node, forces in nodes.items()
    ]
    keys = [
        key
        for key in ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
        if any(abs(f.get(key, 0.0)) > 1e-6 for *_, f in found)
    ]
    header = (say("load case"), say("node"), *(f"{key} {'kN' if key[0] == 'F' else 'kNm'}" for key in keys))
    rows: list[Row] = [
        [say.case(case), node, *(Number(forces.get(key, 0.0), 2) for key in keys)]
        for case, node, forces in found
    ]
    return Table(say("Reactions"), header, rows)


def restraints(result: Result, say: Language) -> Table:
    rows: list[Row] = [
        [
            each.node or "",
            each.member or "",
            "" if each.at is None else Number(each.at, 2),
            *((Number(each.force, 2), "") if each.node or each.at else ("", Number(each.force, 2))),
            say.case(each.case),
        ]
        for each in result.restraints
    ]
    header = (say("node"), say("member"), "x m", "kN", "kN/m", say("case"))
    return Table(say("Restraint forces"), header, rows).filled()


def _largest(nodes: Mapping[str, Mapping[str, float]], key: str) -> tuple[Cell, Cell]:
    node = max(nodes, key=lambda name: abs(nodes[name][key]))
    return (Number(nodes[node][key], 2), node) if abs(nodes[node][key]) > 1e-6 else ("", "")


def largest_displacements(result: Result, say: Language) -> Table:
    cases = {case: nodes for case, nodes in result.displacements.items() if nodes}
    peaks = {key: [_largest(nodes, key) for nodes in cases.values()] for key in ("ux", "uy", "uz")}
    peaks = {key: column for key, column in peaks.items() if any(node for _, node in column)}
    header = (say("load case"), *(title for key in peaks for title in (f"{key} mm", say("node"))))
    rows: list[Row] = [
        [say.case(case), *chain(*cells)] for case, *cells in zip(cases, *peaks.values(), strict=True)
    ]
    return Table(say("Largest displacements"), header, rows)


def joints(result: Result, say: Language) -> list[Table]:
    if not result.joints:
        return []
    from sizer.report.joint_rows import joint_tables

    return joint_tables(result, say.lang)
