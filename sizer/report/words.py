"""The phrases that the terminal, the report and the workbook share."""

import re

from sizer.report.language import Language
from sizer.report.titles import CHECK_TITLES, WORDS_IN_CLAUSES
from sizer.result import GroupResult, MemberResult, Objective, Result


def check_title(key: str, say: Language) -> str:
    """A joint's check comes with its node, as in `chord_face at B1`."""
    check, at, node = key.partition(" at ")
    title = say(CHECK_TITLES[check]) if check in CHECK_TITLES else check
    return say("{check} at {node}", check=title, node=node) if at else title


def citation(clause: str, say: Language) -> str:
    """A clause is mostly numbers, so its few words are translated one by one."""
    if say.lang == "en":
        return clause
    phrases = {phrase.template: say(phrase) for phrase in WORDS_IN_CLAUSES}
    pattern = "|".join(rf"\b{re.escape(phrase)}\b" for phrase in sorted(phrases, key=len, reverse=True))
    return re.sub(pattern, lambda found: phrases[found[0]], clause)


def verdict_word(result: Result, say: Language) -> str:
    if result.ok:
        return say("PASSES")
    if result._figures.get("ok_but_for_doubts"):
        return say("NOT VERIFIED")
    unfit = any(group.section is None for group in result.groups.values())
    return say("NOTHING FITS") if unfit else say("FAILS")


def steels(result: Result) -> str:
    return ", ".join(dict.fromkeys(group.steel for group in result.groups.values() if group.steel))


def _objective_proof(objective: Objective, say: Language) -> str:
    value = f"{say.number(objective.value, 0)} {objective.unit}"
    if objective.optimal:
        return f"{value}, " + (
            say("proven the cheapest") if objective.name == "cost" else say("proven the least carbon")
        )
    if not objective.lower_bound:
        return value
    return say("{value}; nothing below {bound:.0f} can pass", value=value, bound=objective.lower_bound)


def proof(result: Result, say: Language) -> str:
    """What is known about better designs; nothing if the sections were given."""
    if result.ok and result.objective:
        return _objective_proof(result.objective, say)
    if result.optimal and any(group.fixed for group in result._figures["problem"].groups):
        return say("proven the lightest beside the given sections")
    if result.optimal:
        return say("proven the lightest")
    if not (result.ok and result.lower_bound_kg):
        return ""
    gap = 100 * (result.mass_kg - result.lower_bound_kg) / result.mass_kg
    return say(
        "nothing below {bound:.1f} kg can pass (gap {gap:.1f} %)", bound=result.lower_bound_kg, gap=gap
    )


def verdict_line(result: Result, say: Language) -> str:
    line = f"{verdict_word(result, say)} ({', '.join(filter(None, (result.code, steels(result))))})"
    if not result.ok:
        return line
    sections = {group.section for group in result.groups.values()}
    facts = (
        sections.pop() if len(sections) == 1 else "",
        f"{say.number(result.mass_kg, 1)} kg",
        proof(result, say),
    )
    return f"{line}: {say.comma.join(filter(None, facts))}"


def rejected_title(result: Result, say: Language) -> str:
    if result.objective is None:
        return say("Lighter sections")
    return say("Cheaper sections") if result.objective.name == "cost" else say("Sections with less carbon")


def part_of(shown: int, count: int, say: Language) -> str:
    if shown == count:
        return ""
    return say(
        "The {shown} most utilised of {count}; the .xlsx output has them all.", shown=shown, count=count
    )


def not_drawn(count: int, say: Language) -> str:
    return say("{count} more are not drawn.", count=count) if count > 0 else ""


def member_facts(group: GroupResult, member: MemberResult, say: Language) -> list[str]:
    """Of a group's governing member."""
    facts = [say("class {number}", number=member.section_class)] if member.section_class else []
    if len(group.members) > 1:
        facts.append(say("{member} governs", member=group.governing_member))
    if member.pack_spacing_mm:
        facts.append(say("one bar with packs at most {spacing:.0f} mm apart", spacing=member.pack_spacing_mm))
    return facts


def misfit(result: Result, name: str, say: Language) -> str:
    """For a group that no candidate fits, how near the best one comes."""
    closest = result.groups[name].closest
    if closest is None:
        return say("{group}: nothing fits.", group=name)
    if closest.utilisation is None:
        return say(
            "{group}: nothing fits. {section} is not verified: {reason}.",
            group=name,
            section=closest.section,
            reason=closest.reason,
        )
    return say(
        "{group}: nothing fits. The closest is {section}, over the limit by {excess:.0f} % ({check}).",
        group=name,
        section=closest.section,
        excess=100 * (closest.utilisation / result.max_utilisation - 1),
        check=check_title(closest.check, say),
    )
