"""How each program says which member, case and station a row belongs to.

Each function may drop rows from the body, and returns the three columns for those that are left.
"""

import csv
import io
import re

import numpy as np
import pandas as pd

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.scenario.tables.body import Body, joined, matching, objects
from sizer.scenario.tables.reading import END, Findings
from sizer.text import tidy

Identity = tuple[Array, Array, Array]

EXTREME = re.compile(r"(max|min|máx|mín)", re.IGNORECASE)
MODE_SHAPE = re.compile(r"mod(al|eigen|ritz|e$)|buckling", re.IGNORECASE)
COMBINED = re.compile(r"comb|^$", re.IGNORECASE)
ROBOT_SUMMARY = re.compile(
    r"max|min|m[áí][xn]|bar|barra|member|node|nudo|point|punto|case|caso", re.IGNORECASE
)


def by_columns(body: Body, findings: Findings, lone_case: str) -> Identity:
    """Our own layout and CSI's. `lone_case` names the case of a table that has no such column."""
    if body.has("case_type"):
        shapes = matching(body.texts("case_type"), MODE_SHAPE.search)
    else:
        shapes = matching(body.texts("step"), MODE_SHAPE.match) if body.has("step") else np.zeros(0, bool)
    if shapes.any():
        names = listed(list(pd.unique(body.texts("case")[shapes])))
        findings.warnings.append(Note("Mode shapes are not forces and were left out: {cases}.", cases=names))
        body.keep(~shapes)
    member = body.names("member")
    if body.has("storey") and body.heading.columns["member"].name != "uniquename":
        member = joined(body.names("storey"), member, "/")  # labels repeat from storey to storey
    case = body.names("case") if body.has("case") else np.full(len(member), lone_case, dtype=object)
    for role in filter(body.has, ("step", "step_number")):
        case = joined(case, body.texts(role))
    if body.has("step"):
        findings.envelopes.update(case[matching(body.texts("step"), EXTREME.match)])
    if body.has("case_type"):
        findings.unfactored.update(case[~matching(body.texts("case_type"), COMBINED.search)])
    return member, case, body.numbers("x") if body.has("x") else np.full(len(member), np.nan)


def robot(body: Body, findings: Findings, lone_case: str) -> Identity:
    """One cell holds member, point or node, and case: `87/ user x=0,33/ 101 (C)`."""
    if "/" not in body.heading.columns["member"].label:
        return by_columns(body, findings, lone_case)
    member, point, case = _robot_key(body)
    if body.has("x"):
        x = body.numbers("x")
    elif re.search("point|punto|ponto", body.heading.columns["member"].name):
        x = _robot_points(body, point)
    else:
        x = _robot_nodes(body, member, point)
    findings.unfactored.update(name for name in pd.unique(case) if "(C" not in name.upper())
    if body.has_envelope_marks:
        findings.envelopes.update(case)
    return member, case, x


def _robot_key(body: Body) -> Identity:
    """Split at the first and the last slash, in bulk: every key is different, and there may be millions."""
    keys = body.cells("member")
    lines = "\n".join(
        keys if pd.api.types.infer_dtype(keys, skipna=False) == "string" else body.names("member")
    )
    if lines.count("\n") >= len(keys) or "\t" in lines:
        lines = "\n".join(body.names("member"))
    text = np.frombuffer(bytearray((lines + "\n").encode()), dtype=np.uint8)
    slashes = np.flatnonzero(text == ord("/"))
    after = np.searchsorted(slashes, np.flatnonzero(text == ord("\n")))
    count = np.diff(after, prepend=0)
    if (short := count < 2).any():
        summary = short & matching(body.texts("member"), ROBOT_SUMMARY.fullmatch)
        if (short & ~summary).any() or summary.all():
            raise body.error('expected a key such as "87/169/101 (C)"', short & ~summary, "member")
        body.keep(~summary)
        return _robot_key(body)
    text[slashes[after - count]] = text[slashes[after - 1]] = ord("\t")
    parts = pd.read_csv(
        io.BytesIO(text.tobytes()),
        sep="\t",
        names=range(3),
        dtype=object,
        na_filter=False,
        quoting=csv.QUOTE_NONE,
        skip_blank_lines=False,
    )
    member, point, case = (
        objects([tidy(value) for value in values])[codes]
        for codes, values in (pd.factorize(parts[index].to_numpy()) for index in range(3))
    )
    if (empty := (member == "") | (case == "")).any():
        raise body.error("the key lacks its member or its case", empty, "member")
    return member, point, case


def _robot_points(body: Body, point: Array) -> Array:
    codes, points = pd.factorize(point)
    x = np.zeros(len(points))
    for at, text in enumerate(points):
        try:
            if placed := re.search(r"x ?= ?(\S+)", text, re.IGNORECASE):
                x[at] = body.number(placed[1])
            elif re.match("end|extr|fi[nm]", text, re.IGNORECASE):
                x[at] = END
            elif not re.match("orig", text, re.IGNORECASE):
                raise InputError(f'the point "{text}" has no position; export "Member/Point (m)/Case"')
        except InputError as error:
            raise body.error(error.cause, codes == at, "member") from None
    return x[codes]


def _robot_nodes(body: Body, member: Array, node: Array) -> Array:
    """The node that comes first for a member is its start."""
    nodes = pd.Series(pd.factorize(node)[0]).groupby(pd.factorize(member)[0])
    if (crowded := nodes.transform("nunique").to_numpy() > 2).any():
        raise body.error(
            'the member has more than two nodes; export "Member/Point (m)/Case"', crowded, "member"
        )
    return np.where(nodes.transform("first").to_numpy() == nodes.obj.to_numpy(), 0.0, END)
