"""RFEM's and RSTAB's tables of internal forces, by member or by section."""

import re

import numpy as np
import pandas as pd

from sizer.arrays import Array
from sizer.scenario.tables.body import Body, joined, matching, objects
from sizer.scenario.tables.heading import Heading
from sizer.scenario.tables.programs import EXTREME, Identity
from sizer.scenario.tables.reading import Findings
from sizer.scenario.tables.sheets import Sheet
from sizer.scenario.tables.unread import GRADE

CASE = re.compile(r"(?<![a-z])(LC|CO|RC|LG|DS|LF|LK|EK|BS|CC|CR|SP) ?\d+", re.IGNORECASE)
ENVELOPES, LOAD_CASES = ("RC", "DS", "EK", "BS", "CR", "SP"), ("LC", "LF", "CC")
# Version 6 labels the row of an extreme with the force alone.
FORCE = re.compile(r"N|[VM]_?[yzuvT]( / [VM]_?[uv])?")
PRINCIPAL = re.compile(r"[VM]_?[uv]")
SECTION = re.compile(r"(?:^|\| )(\d+ - .+?)(?: \| L : .*)?$")
LENGTH = re.compile(r"\| L : (\d+[.,]?\d*) (m|cm|mm)\b")
MATERIAL = re.compile(r".+ \| \d+ [-–] (.+)")
NOT_STEEL = re.compile(
    r"L?C ?\d\d|GL ?\d\d|D\d\d|EN AW|concrete|timber|alumin|hormig|madera|beton", re.IGNORECASE
)
REPEATS = re.compile(r"\d (cross-sections|sets? of mem)|member sets", re.IGNORECASE)
TOTAL = re.compile(r"total|sum|gesamt", re.IGNORECASE)
ROUNDING = 0.011  # of a force, in the file's unit


def case_of(sheet: Sheet, heading: Heading) -> re.Match[str] | None:
    titles = [sheet.title, *(" ".join(cells) for row, cells in sheet.head if row < heading.row)]
    return next(filter(None, map(CASE.search, titles)), None)


def without_repeats(tables: list[tuple[Sheet, Heading]]) -> list[tuple[Sheet, Heading]]:
    """The same forces are listed again by section and by set of members."""
    again = [bool(REPEATS.search(sheet.title)) or "section_number" in head.columns for sheet, head in tables]
    cases = [found and found[0] for found in (case_of(*table) for table in tables)]
    listed = {case for case, repeat in zip(cases, again, strict=True) if not repeat}
    return [
        t for t, case, repeat in zip(tables, cases, again, strict=True) if not (repeat and case in listed)
    ]


def _running_on(values: Array, given: Array) -> Array:
    return values[np.maximum.accumulate(np.where(given, np.arange(len(values)), 0))]


def _labels(body: Body) -> Array:
    """Of the rows that give an extreme, as `Max N`. Version 6 lists the largest first, and then the least."""
    label = np.full(len(body.rows), "", dtype=object)
    for texts in (body.texts("node"), *body.unheaded()):
        label = np.where(matching(texts, EXTREME.match), texts, label)
        named = matching(texts, FORCE.fullmatch)
        index = np.arange(len(texts))
        turn = index - _running_on(index, texts != np.roll(texts, 1))
        label = np.where(named, joined(objects(["Max", "Min"])[turn % 2], texts), label)
    return label


def _describe(body: Body, member: Array, material: Array, findings: Findings) -> None:
    """`Beam | 4 - HEB 200 | L : 4.000 m | a comment` gives a member's section and its length."""
    rows = pd.DataFrame({"member": member, "text": body.texts("drawn"), "material": material})
    # The table ends with the extremes of all members, which stand under the last section's title.
    rows["material"] = rows.groupby("member")["material"].transform("first")
    for name, text, made_of in rows.drop_duplicates().itertuples(index=False):
        if section := SECTION.search(text):
            findings.drawn[name] = section[1]
        elif text:
            findings.drawn.setdefault(name, text)
        if length := LENGTH.search(text):
            unit = {"m": 1, "cm": 1e2, "mm": 1e3}[length[2]]
            findings.rounded_lengths[name] = float(length[1].replace(",", ".")) / unit
        if re.match(r"\d+ - L[ U]", findings.drawn.get(name, "")):
            findings.skew.add(name)
        if grade := GRADE.search(made_of):
            findings.grades[name] = f"S{grade[1]}"
        elif NOT_STEEL.search(made_of):
            findings.not_steel.add(name)
        elif made_of:
            findings.grades[name] = ""
            findings.strange_grades.add(name)


def _drop_totals(body: Body, member: Array, total: Array) -> None:
    """They have no station, so they can only confirm that the rows before them are all there."""
    for role in body.heading.forces:
        size = pd.Series(np.abs(np.nan_to_num(body.leniently(role))))
        reached = size.where(~total, 0.0)
        own = reached.groupby(member).transform("max").to_numpy()
        limit = np.where(body.texts("member") == member, own, reached.max())
        if (beyond := total & (size.to_numpy() > limit * 1.001 + ROUNDING)).any():
            raise body.error(
                "no row with a station reaches this total; export the table unfiltered", beyond, role
            )
    body.keep(~total)


def rfem(body: Body, findings: Findings, lone_case: str) -> Identity:
    """The title names the case, the member runs on down other cells, and extremes repeat the stations."""
    member = body.texts("member")
    titles = matching(member, MATERIAL.fullmatch)  # of a section, in the table by section
    materials = objects(
        [MATERIAL.sub(r"\1", text) if title else "" for text, title in zip(member, titles, strict=True)]
    )
    material = _running_on(materials, titles)
    numbered = matching(member, re.compile(r"\d").search) & ~titles
    forced = np.any([body.texts(role) != "" for role in body.heading.forces], axis=0)
    placed = (body.texts("x") != "") & ~matching(member, TOTAL.match)
    if forced.any() and not numbered[: forced.argmax() + 1].any():
        raise body.error("the first row names no member", forced, "member")
    member, some = _running_on(member, numbered), forced | placed
    body.keep(some)
    member, material, placed = member[some], material[some], placed[some]
    _drop_totals(body, member, ~placed)
    member, material = member[placed], material[placed]
    _describe(body, member, material, findings)

    named = case_of(body.sheet, body.heading)
    name, kind = (named[0], named[1].upper()) if named else (lone_case, "")
    case = body.names("case") if body.has("case") else np.full(len(member), name, dtype=object)
    label, x = _labels(body), body.numbers("x")
    findings.skew.update(member[matching(label, lambda text: PRINCIPAL.fullmatch(text[4:]))])
    values = pd.DataFrame(dict(enumerate([member, case, x, *map(body.numbers, body.heading.forces)])))
    station = label == ""
    repeats = pd.concat([values[station], values[~station]]).duplicated().sort_index().to_numpy()
    keep = station | (~repeats if station.any() else True)
    if kind in ENVELOPES or not station.any():
        case = joined(case, label)
        findings.envelopes.update(case[keep])
    elif kind in LOAD_CASES:
        findings.unfactored.add(name)
    body.keep(keep)
    return member[keep], case[keep], x[keep]
