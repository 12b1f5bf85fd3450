"""A structure in space, for its buckling modes: a plane model with what is taken to hold it out of its plane."""

import numpy as np

from sizer.analysis.diagrams import Diagrams
from sizer.analysis.model import Rigidity
from sizer.analysis.modes import Buckling, Loading, Mesh
from sizer.arrays import Array
from sizer.design.structure.holds import OBLIQUE
from sizer.design.structure.layout import Layout
from sizer.design.structure.runs import Stretches, either
from sizer.design.structure.struts import Struts
from sizer.rules.lines import Details, End

UPRIGHT = np.sqrt(0.5)  # a section with more than this share of its y across the plane bends in it about y
JUST_STANDS = 0.98  # of an element's own critical load
ON_A_LINE = (
    0.1,
    0.005,
)  # of the structure's depth, or of its length: held nodes no farther off are on one line
HALF = 0.51  # with room for a rounded length
UY, RX, RY, RZ = 1, 3, 4, 5


class Spatial:
    """An *element* is a member, or in a plane model what lies between its restraints. They follow the parts."""

    def __init__(self, layout: Layout, struts: Struts, details: Details) -> None:
        self.layout, self.struts, self.details = layout, struts, details
        frame = layout.bracing.frame
        model = frame.model
        self._across = model.plane & (abs(frame.axes[:, 1, 1]) > UPRIGHT)  # its restraints hold uy
        parts = Stretches(layout.near | self._across[layout.member])
        self.element: Array = parts.index  # of each part
        self._element_of = self.element[np.argsort(layout.part)]  # and of each part of a diagram
        self.part: Array = parts.starts  # the first of each element
        self.member: Array = layout.member[self.part]
        self.start: Array = np.minimum.reduceat(layout.bounds[:, 0], self.part)
        stop = np.maximum.reduceat(layout.bounds[:, 1], self.part)
        inner = np.stack([self.start > 0, stop < frame.length[self.member]], axis=1)
        cuts = len(model.nodes) + layout.part[self.part, None] + [0, 1]
        ends = np.where(inner, cuts, model.ends[self.member])
        self.points = len(model.nodes) + len(layout.part) + 1

        # The share of an element that can bow between restraints which the mesh does not show.
        self._unbraced = np.ones((2, len(ends)))
        self._unbraced[1] = np.where(self._across, ~details.continuous, model.unbraced)[self.member]
        self.rolls = False
        self.implied: Array = np.zeros(0, np.intp)  # the nodes that only a member's own keys hold
        held, springs, forks = self._holds(ends, inner, self._braced_by_keys())
        rigid = np.array([frame.rigid[self.member] | inner] * 2)
        twists = frame.twists[self.member]
        if model.plane:  # a hinge frees bending in the plane only
            twists = ~model.tension_only[self.member]
            rigid[self._across[self.member].astype(np.intp), np.arange(len(ends))] = twists[:, None]
        self.mesh = Mesh(
            ends, stop - self.start, frame.axes[self.member], rigid, twists, forks, held, springs
        )
        self.buckling = Buckling(self.mesh)
        self.directions: Array = self.mesh.axes[:, [2, 1]].transpose(1, 0, 2)  # (axis, element, 3)

        self.stretches = [Stretches(opens[self.part]) for opens in struts.straight]
        along_run = self.reoriented(ends)
        self.stretch_ends = np.array([each.ends(along_run) for each in self.stretches])  # (axis, element, 2)
        self.stretch_length = np.array([each.total(self.mesh.length) for each in self.stretches])
        fixed = np.linalg.norm(held[self.stretch_ends, :3] * self.directions[:, :, None], axis=3) > 1 - 1e-6
        self._alone = fixed.all(axis=2)
        self._half_wave = self._half_waves()
        self._braced = self._stated_spans() & ~self._alone

    def reoriented(self, at_ends: Array) -> Array:
        """(element, end): from each one's start and end to its near and far end along the run, or back."""
        return np.where(self.layout.flipped[self.part, None], at_ends[:, ::-1], at_ends)

    def located(self, drawn: Diagrams) -> tuple[Array, Array, Array]:
        """For each station: its combination, its element, and how far along that it lies, from 0 to 1."""
        piece = np.repeat(np.arange(drawn.count.size), drawn.count.ravel())
        case, part = np.divmod(piece, len(drawn.member))
        element = self._element_of[part]
        return case, element, (drawn.x - self.start[element]) / self.mesh.length[element]

    def _braced_by_keys(self) -> Array:
        """By row. No clamp more than halves a length, so one given as short as that holds the nodes across a plane."""
        layout, given = self.layout, self.details.take(self.layout.member)
        stated = [
            np.where(np.isnan(Lcr), beta * axis.length, Lcr)
            for Lcr, beta, axis in (
                (given.Lcr_y, given.beta_y, layout.y),
                (given.Lcr_z, given.beta_z, layout.z),
            )
        ]
        about_y, about_z = np.array(stated) <= HALF * self.struts.least / self.struts.beta
        return np.where(self._across[layout.member], about_z | given.continuous, about_y)[layout.near]

    def _holds(self, ends: Array, inner: Array, braced: Array) -> tuple[Array, Array, Array]:
        """The (point, 6) rigid holds and springs, and the (element, end) holds against twist."""
        layout, bracing = self.layout, self.layout.bracing
        model, runs, nodes = bracing.frame.model, layout.runs, len(bracing.junctions.degree)
        held, springs = np.zeros((self.points, 6), bool), np.zeros((self.points, 6))
        held[:nodes], springs[:nodes] = model.held, model.springs
        if bracing.out_of_plane is None:
            return held, springs, np.zeros(ends.shape, bool)
        stated = (layout.restrained | np.isin(layout.said, (End.FORK, End.FIXED))) & self._across[
            runs.member, None
        ]
        held[:, UY] = True
        held[runs.node[bracing.out_of_plane.moves], UY] = False
        held[:nodes, UY] &= model.springs[:, UY] == 0
        # A hold stops a lone member from twisting, but is no clamp for those that meet there at an angle.
        lone = held[runs.node, UY] & ~bracing.around.joined & ~bracing.around.kinked
        lone |= bracing.junctions.supported[runs.node] & runs.outer & ~bracing.around.joined
        implied = runs.node[stated | (braced[:, None] & (~runs.outer | layout.z.free))]
        self.implied = implied[~held[implied, UY] & (model.springs[implied, UY] == 0)]
        held[self.implied, UY] = True

        # A base that is stiff in the plane is taken to be as stiff across it.
        told = stated & (layout.said == End.FIXED) & (bracing.junctions.degree[runs.node] == 1)
        clamped = np.append(np.flatnonzero(model.held[:, RY]), runs.node[told])
        held[clamped[:, None], [RX, RZ]] = True
        for turn in (RX, RZ):
            springs[:, turn] = np.where(springs[:, turn] > 0, springs[:, turn], springs[:, RY])
        if held[ends, UY].all() and np.allclose(np.sin(2 * model.rotation), 0):
            held[:, [RX, RZ]] = True  # nothing can move across the plane
        forks = np.zeros(model.ends.size, bool)
        forks[runs.end] = stated | lone
        forks = forks.reshape(-1, 2)[self.member] | inner
        self.rolls = self._rolls(held[:nodes], springs[:nodes], forks)
        if self.rolls:  # so that the sections are those which it would need once that is mended
            forks |= ~inner & bracing.junctions.supported[model.ends[self.member]]
        return held, springs, forks

    def _rolls(self, held: Array, springs: Array, forks: Array) -> bool:
        """Whether it can turn as a whole about a line through all its held nodes."""
        frame, used = self.layout.bracing.frame, self.layout.bracing.junctions.degree > 0
        holds = ((held | (springs > 0)) & used[:, None]).T
        points = frame.model.xyz[holds[UY]]
        if len(points) < 2 or holds[[RX, RZ]].any():
            return False
        line = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][0]
        if (abs(frame.axes[self.member[either(forks)], 0] @ line) > OBLIQUE).any():
            return False
        off = np.cross(frame.model.xyz - points.mean(axis=0), line)[:, 1]
        near = max(ON_A_LINE[0] * np.ptp(off[used]), ON_A_LINE[1] * np.ptp(points @ line))
        return bool(np.ptp(off[holds[UY]]) < near < np.ptp(off[used]))

    def _half_waves(self) -> Array:
        """By element: the length of a half wave of twist, which tells how much stiffness its warping adds.

        It is the span between forks, and 2 a + b with an end that can twist. A uniform twist warps freely.
        """
        layout, bracing = self.layout, self.layout.bracing
        spans, row = Stretches(layout.z.opens[self.part]), layout.row[self.part]
        forks = self.reoriented(self.mesh.forks)
        forks = ~either(~spans.ends(forks | bracing.junctions.supported[layout.runs.node[row]]))
        uneven = either(spans.ends((bracing.z.anchored | bracing.around.continued)[row]))
        inside = np.isin(layout.runs.node[row, 0], np.flatnonzero(bracing.junctions.degree > 2))
        uneven |= spans.most(inside & ~layout.z.opens[self.part])
        beam = Stretches(layout.opens_beam).total(layout.length)[self.part]
        return layout.z.length[self.part] + np.select([forks, uneven], [0.0, beam], np.inf)

    def _stated_spans(self) -> Array:
        """(axis, element): its span runs through nodes, and its keys say that they are braced."""
        layout = self.layout
        spans = [(axis, Stretches(axis.opens)) for axis in (layout.y, layout.z)]
        through = [axis.asked & ~axis.sways & each.most(layout.near & ~axis.opens) for axis, each in spans]
        return np.array(through)[:, self.part]

    def flexural(self, rigidity: Rigidity) -> Array:
        """(axis, element): E I. A skew section is free to bend across, and a tension-only bar has none."""
        EI = np.array([rigidity.EIy, rigidity.EIz])
        bends = ~self.layout.bracing.frame.model.tension_only
        return ((EI - rigidity.EIyz**2 / EI[::-1]) * bends)[:, self.member]

    def loading(self, rigidity: Rigidity, EIw: Array, axial: Array, taut: Array) -> Loading:
        """From each member's rigidities, mean axial force, and the share of its E A that can be counted on."""
        member, mesh = self.member, self.mesh
        EI = self.flexural(rigidity)
        compression = -axial[member] * ~self._braced
        euler = JUST_STANDS * np.pi**2 * EI / self.struts.beta[:, self.part] ** 2
        critical = euler / (mesh.length * self._unbraced).clip(1e-3 * mesh.length) ** 2
        for axis, stretches in enumerate(self.stretches):
            least = -stretches.most(-euler[axis]) / self.stretch_length[axis] ** 2
            share = compression[axis].clip(0) / stretches.most(compression[axis]).clip(1e-30)
            several = self._alone[axis] & (stretches.head != stretches.tail)
            critical[axis] = np.where(several, least * share, critical[axis])
        GJ = rigidity.GJ[member] + np.pi**2 * EIw[member] / self._half_wave**2
        EA = taut[member] * rigidity.EA[member]
        return Loading(EA, GJ, EI, compression, critical, self._alone, self._unbraced**2)

    @property
    def loose(self) -> bool:
        """Whether some node of a plane model is free to move across it."""
        return self.layout.bracing.frame.model.plane and bool(
            either(~self.mesh.held[self.mesh.ends, UY]).any()
        )
