"""A section's class and effective properties, plate by plate, for a report. One pair at a time."""

from dataclasses import dataclass, replace

import numpy as np

from sizer.arrays import Array
from sizer.rules import classes, effective
from sizer.rules.outcome import Values
from sizer.rules.pairs import Pairs
from sizer.rules.shells import meridional_buckling
from sizer.sections.table import Shape

Figures = dict[str, float]


@dataclass(frozen=True)
class Graded:
    """A plate against table 5.2. A limit that the table does not set is NaN."""

    kind: str  # internal, outstand, round, long-leg or mean-leg
    c: float
    t: float
    ratio: float
    limits: tuple[float, float, float]  # of c / t, with epsilon in them
    section_class: int
    psi: float = np.nan
    alpha: float = np.nan


@dataclass(frozen=True)
class Classed:
    N: float  # compression is positive
    My: float
    Mz: float
    fy: float
    epsilon: float
    plates: list[Graded]
    section_class: int


@dataclass(frozen=True)
class Reduced:
    """An effective property: the plates that lose some width, and the figures of its formula."""

    formula: str
    plates: list[Figures]
    values: Figures


def _figures(values: Values, at: int | None = None) -> Values:
    return {key: np.asarray(value if at is None else value[at]).item() for key, value in values.items()}


def _widths(pairs: Pairs) -> Array:
    plates = pairs.stock.principal.plates
    return np.hypot(plates.y2 - plates.y1, plates.z2 - plates.z1)


def _graded(kind: str, c: float, t: float, limits: Array) -> Graded:
    first, second, third = limits.tolist()
    found = 4 if c / t > third else 3 if c / t > second else 2 if c / t > first else 1
    return Graded(kind, c, t, c / t, (first, second, third), found)


def _flat_plates(pairs: Pairs, N: Array, My: Array, Mz: Array, epsilon: float) -> list[Graded]:
    """Those that are compressed."""
    s, p = pairs.sections, pairs.stock.principal
    parts, mirrored = classes.parts_of(s, p, pairs.stock.fy)
    axial, found = N / s.A, []
    stresses = axial, My, Mz, classes.extreme_stress(axial, p, My, Mz)
    for i in np.flatnonzero((p.plates.t > 0) & ~mirrored).tolist():
        outstand = bool(p.plates.outstand[i].item())
        plate = "outstand" if outstand else "internal", _widths(pairs)[i].item(), p.plates.t[i].item()
        if My.any() or Mz.any():
            at = (
                classes.outstand_limits(parts, i, *stresses)
                if outstand
                else classes.internal_limits(parts, i, pairs.stock.principal, N, *stresses)
            )
            if at.slenderness.any():
                more = _figures({"psi": at.psi, "alpha": at.alpha, "section_class": classes.graded(at)})
                found.append(replace(_graded(*plate, epsilon * np.concatenate(at[1:4])), **more))
        elif N > 0:
            limits = np.array(classes.OUTSTAND if outstand else classes.INTERNAL)
            found.append(replace(_graded(*plate, epsilon * limits), psi=1.0))
    return found


def _whole_section(pairs: Pairs, N: Array, epsilon: float) -> list[Graded]:
    """Table 5.2, sheet 3."""
    s = pairs.sections
    h, t = s.h.item(), s.tw.item()
    if pairs.shape == Shape.CHS:
        return [_graded("round", h, t, epsilon**2 * np.array(classes.ROUND_TUBE))]
    if pairs.shape not in (Shape.ANGLE, Shape.DOUBLE_ANGLE) or N <= 0:
        return []
    legs = zip(("long-leg", "mean-leg"), (h, (h + s.leg.item()) / 2), classes.ANGLE, strict=True)
    return [_graded(kind, c, t, epsilon * np.array([np.nan, np.nan, limit])) for kind, c, limit in legs]


@np.errstate(all="ignore")
def classed(pairs: Pairs) -> Classed:
    """Under the forces that give the pair its class."""
    stock = pairs.stock
    found = [
        classes.classify(stock.slender, pairs.sections.A, stock.principal, *forces).item()
        for forces in pairs.classed_under
    ]
    N, My, Mz = pairs.classed_under[found.index(max(found))]
    epsilon = np.sqrt(235 / stock.fy).item()
    plates = _flat_plates(pairs, N, My, Mz, epsilon)
    if N > 0 or My != 0 or Mz != 0:
        plates += _whole_section(pairs, N, epsilon)
    return Classed(N.item(), My.item(), Mz.item(), stock.fy.item(), epsilon, plates, max(found))


def _strips(pairs: Pairs, strips: Values) -> list[Figures]:
    c, t = _widths(pairs), pairs.stock.principal.plates.t
    columns = {"c": c, "t": t, **strips, "c_lost": strips["lost"] * c}
    return [_figures(columns, i) for i in np.flatnonzero(strips["lost"] > 0).tolist()]


@np.errstate(all="ignore")
def reduced_area(pairs: Pairs) -> Reduced:
    """Of a section that is class 4 in compression."""
    s, stock = pairs.sections, pairs.stock
    values = {"A_gross": s.A, "A": stock.effective.A, "fy": stock.fy}
    if pairs.shape == Shape.CHS:
        values |= {"D": s.h, "t": s.tw, "Wel": s.Wel_y, "W": stock.effective.Wy_sagging}
        return Reduced("effective-shell", [], _figures(values | meridional_buckling(s.h, s.tw, stock.fy)))
    plates = stock.principal.plates
    uniform = np.ones(plates.t.shape)
    strips = effective.lost_strips(plates, uniform, uniform, np.sqrt(235 / stock.fy))
    values["A_lost"] = (strips["lost"] * _widths(pairs) * plates.t).sum()
    return Reduced("effective-area", _strips(pairs, strips), _figures(values))


@np.errstate(all="ignore")
def reduced_modulus(pairs: Pairs, about_z: bool, sagging: bool) -> Reduced:
    p, plates = pairs.stock.principal, pairs.stock.principal.plates
    I, Wel, along = (
        (p.Iz, p.Wel_z, (plates.y1, plates.y2, p.corner_y))
        if about_z
        else (p.Iy, p.Wel_y, (plates.z1, plates.z2, p.corner_z))
    )
    z1, z2, corners = (z if sagging != about_z else -z for z in along)
    A, epsilon = pairs.sections.A, np.sqrt(235 / pairs.stock.fy)
    values, strips = effective.bent_section(A, I, plates, z1, z2, corners, epsilon)
    values |= {"A_gross": A, "I": I, "Wel": Wel, "W": (pairs.Wz if about_z else pairs.Wy)[not sagging]}
    return Reduced(
        "effective-modulus",
        _strips(pairs, strips | {"z": z1 + strips["middle"] * (z2 - z1)}),
        _figures(values),
    )
