"""The section, steel and group that the file gives each member."""

import re

from sizer.scenario.saf.book import MATERIALS, SECTIONS, Record, Saf
from sizer.scenario.tables.reading import Findings

# By "Description ID of the profile": the generic cold-formed tubes, and the brands of each finish.
FINISHES = dict.fromkeys(("21", "27", "74", "84", "87", "90", "93", "94", "95"), "cold")
FINISHES |= dict.fromkeys(("82", "83", "85", "86", "88", "89", "103"), "hot")
# A parametric shape: ours, its parameters in order, and those that name it.
PARAMETRIC = {
    "tube": ("RHS", ("h", "b", "t", "r", "ri"), 3),
    "pipe": ("CHS", ("D", "t"), 2),
    "angle": ("angle", ("h", "b", "t", "r", "r2"), 3),
    "channel": ("channel", ("h", "b", "tf", "tw", "r"), 4),
    "ttee": ("tee", ("h", "b", "tf", "tw", "r"), 4),
    "irolled": ("I", ("h", "b", "tf", "tw", "r"), 4),
}
# Form codes: a tee's flange down and a channel open to the left; angles that face otherwise than ours.
HALF_TURNED, MIRRORED = ("6", "13"), ("10", "11", "12")
GRADE = re.compile(r"(?<![A-Z])S ?\d{3}(?!\d)(?: ?(?:NL|ML|N|M)H?\b)?")


class Stock:
    def __init__(self, saf: Saf) -> None:
        self.sections, self.materials = saf.by_name(SECTIONS), saf.by_name(MATERIALS)

    def section_of(self, member: Record) -> Record:
        return member.find("Cross section", self.sections)

    def material_of(self, member: Record) -> Record:
        section = self.section_of(member)
        found = [section.find("Material", self.materials, name) for name in section.names("Material") or [""]]
        return next((each for each in found if each.word("Type") != "steel"), found[0])

    def is_steel(self, member: Record) -> bool:
        return self.material_of(member).word("Type") == "steel"

    def describe(self, member: Record, group_by: str | None, findings: Findings) -> None:
        name, section = member.name, self.section_of(member)
        findings.drawn[name] = _drawn(section, findings)
        findings.grades[name] = grade_of(self.material_of(member))
        if not findings.grades[name] and re.search(r"\d", self.material_of(member).text("Quality")):
            findings.strange_grades.add(name)
        group = {"layer": member.text("Layer"), "member": name}.get(group_by or "", section.name)
        findings.keys[name] = {"group": group or name}
        if section.text("Form code") in HALF_TURNED:
            findings.upside_down.add(name)
        elif section.text("Form code") in MIRRORED:
            findings.skew.add(name)


def grade_of(material: Record) -> str:
    found = GRADE.search(material.text("Quality").upper()) or GRADE.search(material.name.upper())
    return found[0].replace(" ", "") if found else ""


def _drawn(section: Record, findings: Findings) -> str:
    """A name for the library to look up. One that it cannot know is refused there, if it is ever needed."""
    kind = section.word("Cross-section type")
    if kind == "manufactured":
        named = re.search(r"\b(hot|cold)$", section.name)
        finish = FINISHES.get(section.text("Description ID of the profile")) or (named[1] if named else "")
        profile, bar, standard = section.required("Profile").partition(" |")
        return f"{profile} {finish}".strip() + bar + standard
    if kind == "parametric" and section.word("Shape") in PARAMETRIC:
        shape, keys, naming = PARAMETRIC[section.word("Shape")]
        sizes = section.numbers("Parameters", "size", len(keys)).tolist()
        name = f"{shape} " + "x".join(f"{size:g}" for size in sizes[:naming])
        findings.shapes[name] = {"shape": shape, **dict(zip(keys, sizes, strict=True))}
        findings.shapes[name].pop("r2", None)  # the toes take the usual radius
        return name
    findings.unsupported[section.name] = " ".join(
        filter(None, map(section.text, ("Cross-section type", "Shape")))
    )
    return section.name
