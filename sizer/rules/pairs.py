"""A block of sections against demands, with the class and the properties that each pair is checked with."""

from itertools import product

import numpy as np

from sizer.arrays import Array
from sizer.rules.classes import classify
from sizer.rules.codes import Code
from sizer.rules.demands import Demands
from sizer.rules.lines import Connection, End
from sizer.rules.principal import turned
from sizer.rules.stock import Stock
from sizer.rules.warping import Twist, twist_of
from sizer.sections.table import Shape
from sizer.threads import cached_property

Signed = tuple[Array, Array]  # for a sagging moment and for a hogging one


def larger(signed: Signed) -> Array:
    return np.maximum(*signed)


class Pairs:
    """The stock and the demands broadcast against each other. All the sections are of one kind."""

    def __init__(self, stock: Stock, demands: Demands, code: Code) -> None:
        self.stock, self.sections, self.demands, self.code = stock, stock.sections, demands, code
        self.dimensions = np.broadcast_shapes(stock.kind.shape, demands.member.shape)
        kind = int(stock.kind.flat[0])
        self.shape = Shape(kind // 8)
        self.closed, self.symmetric_y, self.symmetric_z = bool(kind & 4), bool(kind & 2), bool(kind & 1)
        self.doubly_symmetric = self.symmetric_y and self.symmetric_z
        self.skew = not (self.symmetric_y or self.symmetric_z)

    def _principal(self, My: Signed, Mz: Signed) -> tuple[Signed, Signed]:
        """The range of the moments about u and v, as if the peaks about y and z met at one section."""
        if not self.skew:
            return My, Mz
        p = self.stock.principal
        corners = [turned(y, z, p.cos, p.sin) for y, z in product((My[0], -My[1]), (Mz[0], -Mz[1]))]
        Mu, Mv = np.array([u for u, _ in corners]), np.array([v for _, v in corners])
        return (Mu.max(axis=0), -Mu.min(axis=0)), (Mv.max(axis=0), -Mv.min(axis=0))

    @cached_property
    def _moments(self) -> tuple[Signed, Signed]:
        d = self.demands
        return self._principal((d.segment.high, d.segment.low), (d.z.moments.high, d.z.moments.low))

    @property
    def My(self) -> Signed:
        """The peaks between lateral restraints, about the principal axis."""
        return self._moments[0]

    @property
    def Mz(self) -> Signed:
        return self._moments[1]

    @cached_property
    def My_bay(self) -> Signed:
        return self.My if self.skew else (self.demands.bay_high, self.demands.bay_low)

    @cached_property
    def compression(self) -> Array:
        return np.maximum(self.demands.y.N, self.demands.z.N)

    @cached_property
    def classed_under(self) -> list[tuple[Array, Array, Array]]:
        """N, My and Mz: the largest compression with the peak moments, in each sense that they take."""
        d = self.demands
        # The least tension along a piece cannot be trusted at a peak that lies elsewhere in its span.
        alone = (d.start == d.z.start) & (d.start + d.count == d.z.stop)
        N = np.where(self.compression > 0, self.compression, np.where(alone, -d.N_min, 0.0))
        senses = product(_senses(self.My, self.symmetric_y), _senses(self.Mz, self.symmetric_z))
        return [(N, My, Mz) for My, Mz in senses]

    @cached_property
    def section_class(self) -> Array:
        found: Array = np.ones((), dtype=np.int8)
        for N, My, Mz in self.classed_under:
            found = np.maximum(
                found, classify(self.stock.slender, self.sections.A, self.stock.principal, N, My, Mz)
            )
        return found

    @cached_property
    def plastic(self) -> Array:
        """A section without an axis of symmetry is kept elastic: its plastic moments are not independent."""
        return (self.section_class <= 2) & (not self.skew)

    @property
    def class_values(self) -> dict[str, Array]:
        """For the working: which area and which moduli a check has used."""
        return {"section_class": self.section_class, "plastic": self.plastic}

    @cached_property
    def slender(self) -> Array:
        return self.section_class == 4

    @cached_property
    def A(self) -> Array:
        return np.where(self.slender, self.stock.effective.A, self.sections.A)

    def _moduli(self, plastic: Array, elastic: Array, effective: Signed, symmetric: bool) -> Signed:
        """EN 1993-1-1 table 6.7."""
        W = np.where(self.plastic, plastic, elastic)
        if not self.slender.any():
            return W, W
        sagging = np.where(self.slender, effective[0], W)
        return sagging, sagging if symmetric else np.where(self.slender, effective[1], W)

    @cached_property
    def Wy(self) -> Signed:
        e, elastic = self.stock.effective, self.stock.principal.Wel_y
        return self._moduli(self.sections.Wpl_y, elastic, (e.Wy_sagging, e.Wy_hogging), self.symmetric_y)

    @cached_property
    def Wz(self) -> Signed:
        e, elastic = self.stock.effective, self.stock.principal.Wel_z
        return self._moduli(self.sections.Wpl_z, elastic, (e.Wz_sagging, e.Wz_hogging), self.symmetric_z)

    @cached_property
    def eccentric_leg(self) -> Array:
        """Held by one leg, and not the fixed web member of BB.1.2(1): it has one bolt, or a free end."""
        d = self.demands
        free = (d.beam.first_end == End.FREE) | (d.beam.last_end == End.FREE)
        return (d.details.connection != Connection.CONCENTRIC) & ((d.details.bolts == 1) | free)

    @cached_property
    def eccentricity(self) -> tuple[Array, Array] | None:
        """The My and Mz that a unit compression adds; None if it adds none in the whole block.

        They come from the shift of a class 4 centroid (EN 1993-1-1 6.2.9.3), and from an angle that is held
        by one leg without end fixity (BB.1.2(2)).
        """
        if self.doubly_symmetric:
            return None
        e, s, details = self.stock.effective, self.sections, self.demands.details
        y, z = -e.shift_y * self.slender, -e.shift_z * self.slender
        if self.shape == Shape.ANGLE and self.eccentric_leg.any():
            leg = np.where(details.short_leg, s.leg, s.h)
            along = np.where(np.isnan(details.edge), leg / 2, leg - details.edge)
            bolt_y = np.where(details.short_leg, along, 0.0) - s.part_ys
            bolt_z = np.where(details.short_leg, 0.0, along) - s.part_zs
            u, v = turned(bolt_y, bolt_z, self.stock.principal.cos, self.stock.principal.sin)
            y, z = y + np.where(self.eccentric_leg, u, 0.0), z + np.where(self.eccentric_leg, v, 0.0)
        return (z, -y) if y.any() or z.any() else None

    @cached_property
    def twist(self) -> Twist | None:
        """None if the sections are closed, or nothing twists them."""
        return None if self.closed else twist_of(self.sections, self.demands, self.shape)

    @cached_property
    def loosely_packed(self) -> Array:
        """Two angles whose packs are too far apart for them to act as one."""
        if self.shape != Shape.DOUBLE_ANGLE:
            return np.zeros((), dtype=bool)
        return self.demands.details.pack_spacing > pack_spacing(self.sections.part_iv)


def pack_spacing(iv: Array) -> Array:
    """The widest at which two angles back to back act as one, EN 1993-1-1 table 6.9."""
    return 15 * iv


def _senses(M: Signed, symmetric: bool) -> list[Array]:
    """The peak moment in each sense that occurs; a diagram of one sign gives its peak twice."""
    if symmetric:
        return [larger(M)]
    first = np.where(M[0] > 0, M[0], -M[1])
    return [first, np.where(M[1] > 0, -M[1], M[0])] if ((M[0] > 0) & (M[1] > 0)).any() else [first]


def weaker(M: Signed, W: Signed) -> Array:
    """The lower modulus of the senses that a moment takes."""
    if W[0] is W[1]:
        return W[0]
    return np.where(M[1] == 0, W[0], np.where(M[0] == 0, W[1], np.minimum(*W)))
