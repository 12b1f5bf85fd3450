"""A geometrically and materially nonlinear analysis of one imperfect member, in OpenSees. N and mm.

Each part of the section is a line of corotational fibre elements with Wagner's term (Du and Hajjar's
`dispBeamColumnAsym`). Posts that are stiff in all but torsion join two parts, so that the section warps.
"""

import os
from dataclasses import dataclass, replace
from itertools import count, pairwise, product

import numpy as np
import openseespy.opensees as ops

from benchmarks.collapse.members.fibres import Part, Section

E, G = 210_000.0, 81_000.0
HARDENING = 1e-3
BOW = 1e-3  # of the length, about each axis
ELEMENTS = 16
FINEST_STEP = 0.004
SPENT = 0.004  # of the first stiffness


@dataclass(frozen=True)
class Member:
    """On forks, or a cantilever fixed at x = 0. Loads act downwards and towards +y."""

    section: Section
    length: float
    fy: float
    N: float = 0.0  # tension is positive
    My: tuple[float, float] = (0.0, 0.0)  # at the ends
    Mz: tuple[float, float] = (0.0, 0.0)
    down: float = 0.0  # the whole load
    across: float = 0.0
    torque: float = 0.0
    at: float | None = None  # where these three act, over the length; None spreads them
    height: float = 0.0  # of the load downwards, above the centroid
    cantilever: bool = False
    bays: int = 1  # between restraints against sideways movement and twist
    held: bool = False  # all along

    def scaled(self, factor: float) -> "Member":
        ends = {key: tuple(factor * M for M in getattr(self, key)) for key in ("My", "Mz")}
        return replace(
            self, **ends, **{key: factor * getattr(self, key) for key in ("N", "down", "across", "torque")}
        )


def _mesh(m: Member) -> np.ndarray:
    """Short elements stand where a moment can peak."""
    peaks = np.array([0.0, 1.0, m.at or 0.0])
    fixed = np.concatenate([np.linspace(0, 1, m.bays + 1), peaks, peaks - 0.012, peaks + 0.012])
    even = np.linspace(0, 1, ELEMENTS + 1 if m.bays == 1 else 8 * m.bays + 1)
    xi = np.append(fixed, even[np.abs(even[:, None] - fixed).min(axis=1) > 0.01])
    return np.unique(xi[(xi >= 0) & (xi <= 1)].round(9))


class _Model:
    def __init__(self, m: Member, bow: complex) -> None:
        self.m, self.xi, self.tags = m, _mesh(m), count(1)
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.geomTransf("Corotational", 1, 0, 0, 1)
        ops.geomTransf("Corotational", 2, 1, 0, 0)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        if m.cantilever:
            self.bow = 2 * bow * m.length * (1 - np.cos(np.pi * self.xi / 2))
        else:
            sideways = 0 if m.held else bow.real * np.sin(m.bays * np.pi * self.xi) / m.bays
            self.bow = m.length * (sideways + 1j * bow.imag * np.sin(np.pi * self.xi))
        self.lines = [self._line(part) for part in m.section.parts]
        for upper, lower in zip(*self.lines, strict=True) if len(self.lines) == 2 else ():
            self._link(upper, lower, twists=True)
        self._support()
        self._load_ends()
        self._load_span()

    def _node(self, index: int, at: complex) -> int:
        tag, point = next(self.tags), at + self.bow[index]
        ops.node(tag, self.xi[index] * self.m.length, point.real, point.imag)
        return tag

    def _link(self, one: int, other: int, twists: bool = False) -> None:
        fields, area = self.m.section.fields()
        I = 30 * float(area @ (fields[1] ** 2 + fields[2] ** 2))
        ops.element(
            "elasticBeamColumn",
            next(self.tags),
            one,
            other,
            10 * area.sum(),
            E,
            G,
            I * (1e-12 if twists else 1),
            I,
            I,
            2,
        )

    def _line(self, part: Part) -> list[int]:
        m, steel, void, tag = self.m, next(self.tags), next(self.tags), next(self.tags)
        ops.uniaxialMaterial("Steel01", steel, m.fy, E, HARDENING)
        ops.uniaxialMaterial("Elastic", void, 1e-9)
        stressed = {stress: next(self.tags) for stress in part.residual.round(1)}
        for stress, material in stressed.items():
            ops.uniaxialMaterial("InitStrainMaterial", material, steel, stress / E)
        ops.section("FiberAsym", tag, 0.0, 0.0, "-GJ", G * m.section.It / len(m.section.parts))
        at = part.at - part.junction
        for point, area, stress in zip(at, part.area, part.residual.round(1), strict=True):
            ops.fiber(point.real, point.imag, area, stressed[stress])
        # OpenSees measures fibres from the centre of their areas, which one without stiffness brings to the nodes.
        counterweight = -(at @ part.area) / part.area.sum()
        ops.fiber(counterweight.real, counterweight.imag, part.area.sum(), void)
        ops.beamIntegration("Legendre", tag, tag, 2)
        nodes = [self._node(index, part.junction) for index in range(len(self.xi))]
        for pair in pairwise(nodes):
            ops.element("dispBeamColumnAsym", next(self.tags), *pair, 1, tag)
        return nodes

    def _support(self) -> None:
        m = self.m
        for line in self.lines:
            if m.cantilever:
                ops.fix(line[0], 1, 1, 1, 1, 1, 1)
                continue
            for xi, node in zip(self.xi, line, strict=True):
                if m.held or abs(xi * m.bays - round(xi * m.bays)) < 1e-6:
                    bears = line is self.lines[0] and xi in (0, 1)
                    ops.fix(
                        node, int(bears and xi == 0), 1, int(bears), int(len(self.lines) == 1), 0, int(m.held)
                    )

    def _load_ends(self) -> None:
        """As plane stresses, which hold no bimoment."""
        m = self.m
        for end, sense in ((0, -1), (-1, 1)):
            mean, along_y, along_z = m.section.plane(m.N, m.My[end], m.Mz[end])
            for part, line in zip(m.section.parts, self.lines, strict=True):
                forces = sense * part.area * (mean + along_y * part.at.real + along_z * part.at.imag)
                moment = forces @ (part.at - part.junction)
                ops.load(line[end], forces.sum(), 0, 0, 0, moment.imag, -moment.real)

    def _load_span(self) -> None:
        m, upper = self.m, self.m.section.parts[0].junction
        widths = np.diff(self.xi) / 2
        shares = (
            np.append(widths, 0) + np.append(0, widths) if m.at is None else np.isclose(self.xi, m.at) * 1.0
        )
        inertia = [p.area @ (p.at - p.junction).real ** 2 for p in m.section.parts]
        for index in np.flatnonzero(shares):
            share = shares[index]
            for line, own in zip(self.lines, inertia, strict=True):  # so that `across` meets the shear centre
                part = share * own / sum(inertia)
                ops.load(line[index], 0, part * m.across, 0, part * m.torque, 0, 0)
            if not m.down:
                continue
            node = self.lines[0][index]
            if abs(m.height - upper.imag) > 1:
                node = self._node(index, complex(m.section.web, m.height))
                self._link(self.lines[0][index], node)
            ops.load(node, 0, 0, -share * m.down, 0, 0, 0)

    def state(self) -> tuple[np.ndarray, float]:
        """The movements, in mm, and the St Venant stress over that at which the section is plastic in torsion."""
        m = self.m
        moved = np.array([[ops.nodeDisp(node) for node in line] for line in self.lines])
        rate = np.abs(np.diff(moved[0, :, 3]) / np.diff(self.xi * m.length))[1:-1].max()
        plastic = m.fy / 3**0.5 * (1.0 if m.section.closed else 1.5)
        scale = np.array([1, 1, 1, m.section.top])
        return (moved[:, :, :4] * scale).ravel(), G * m.section.It * rate / m.section.Wt / plastic


def _step(size: float) -> bool:
    ops.integrator("LoadControl", size)
    return ops.analyze(1) == 0


def limit_load(m: Member, bow: complex, most: float = 3.0, spent: float = SPENT) -> float:
    """The factor on the loads at which the member fails, with this bow over its length."""
    model = _Model(m, bow)
    ops.constraints("Plain")
    ops.numberer("RCM")
    # The first refuses an unstable equilibrium, but a moment on a free end makes the stiffness unsymmetric.
    ops.system("BandGeneral" if m.cantilever and any(m.My + m.Mz) else "BandSPD")
    ops.test("NormDispIncr", 1e-6 * m.length, 12)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    _step(0.0)
    factor, step, ceiling, first = 0.0, 0.2, 0.2, None
    before, sheared = model.state()
    while step >= FINEST_STEP and factor < most:
        if not _step(step):
            step = ceiling = step / 2
            continue
        now, shear = model.state()
        if shear > 1:
            return factor + step * (1 - sheared) / (shear - sheared)
        factor += step
        stiffness = step / np.linalg.norm(now - before)
        before, sheared, first = now, shear, first or stiffness
        if stiffness < spent * first:
            break
        ceiling = min(1.3 * ceiling, 0.2)
        step = min(ceiling, max(0.2 * (stiffness / first) ** 0.5, 0.01))
    return factor


def collapse(m: Member) -> float:
    """The lowest limit load over the senses of the bow that can differ."""
    fields, area = m.section.fields()
    lopsided_y, lopsided_z = (
        abs(area @ fields[axis] ** 3) > 1e-6 * (area @ abs(fields[axis]) ** 3) for axis in (1, 2)
    )
    sideways = lopsided_y or any(m.Mz) or m.across or m.torque
    sagging = sum(m.My) / 2 + m.down * m.length * (-0.3 if m.cantilever else 0.12)
    along_z = (-1, 1) if m.N < 0 and lopsided_z else (1 if (sagging < 0) != m.cantilever else -1,)
    lowest = 3.0
    for y, z in product((1, -1) if sideways else (1,), along_z):
        lowest = min(lowest, limit_load(m, BOW * complex(y, z), lowest))
        if lowest > 1.4:
            break
    return lowest
