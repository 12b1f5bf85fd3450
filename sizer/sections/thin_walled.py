"""Torsion, warping and shear of any network of thin walls, open or with any number of cells.

The shear flow in a strip is its t / length times the mismatch of warping between its ends, and the flows at
each node balance. One linear system so gives Bredt's flows and the flows from shear forces.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.sections.contacts import Part, Weld

STRIPS_PER_WALL = 8
SHORTEST = 0.01  # mm; a weld between two mid-lines that meet still needs a length
NO_WARPING = 1.0  # mm⁶: round-off, where all the walls meet at one point


class Network(NamedTuple):
    nodes: Array  # y + iz
    start: Array  # of each strip, as an index of nodes
    end: Array
    t: Array
    steel: Array  # false for a weld, which carries shear and has no area


class Constants(NamedTuple):
    It_cells: float  # Bredt's share of It
    stress_per_twist: float  # the largest shear stress over G θ'
    Iw: float
    Ww: float  # the bimoment over the largest normal stress, and its torque over the largest shear stress
    Wtw: float
    shear_centre: complex
    Avy: float  # the force over the largest elastic shear stress
    Avz: float


def network_of(parts: Sequence[Part], welds: Sequence[Weld]) -> Network:
    """A weld is as thick as the thinner of the walls it joins."""
    nodes: dict[tuple[int, complex], int] = {}

    def node(part: int, point: complex) -> int:
        return nodes.setdefault((part, point), len(nodes))

    strips = [
        (node(a.part, a.point), node(b.part, b.point), min(a.thickness, b.thickness), False) for a, b in welds
    ]
    for index, part in enumerate(parts):
        for wall in part.walls:
            cuts = {foot.along for weld in welds for foot in weld if (foot.part, foot.wall) == (index, wall)}
            cuts.update(i / STRIPS_PER_WALL for i in range(STRIPS_PER_WALL + 1))
            strips += [
                (node(index, wall.point(a)), node(index, wall.point(b)), wall.thickness((a + b) / 2), True)
                for a, b in pairwise(sorted(cuts))
            ]
    return Network(np.array([point for _, point in nodes]), *map(np.array, zip(*strips, strict=True)))


def constants(network: Network) -> Constants:
    nodes, start, end, t, steel = network
    at_start, at_end = np.eye(len(nodes))[start], np.eye(len(nodes))[end]
    difference, mean = at_end - at_start, (at_end + at_start) / 2
    width = np.maximum(np.abs(difference @ nodes), SHORTEST)
    area, conductance = (steel * t * width)[:, None], (t / width)[:, None]
    products = mean.T @ (area * mean) + difference.T @ (area * difference) / 12  # f · this · g is ∫ f g dA
    stiffness = difference.T @ (conductance * difference)
    stiffness[0, 0] += 1  # warping is free to within a constant

    swept = (nodes[start].conj() * nodes[end]).imag
    omega = np.linalg.solve(stiffness, difference.T @ (conductance[:, 0] * swept))
    flow = conductance[:, 0] * (swept - difference @ omega)

    # Trefftz: about the shear centre, warping does no work with an axial force or a moment.
    plane = np.column_stack([np.ones(len(nodes)), nodes.real, nodes.imag])
    inertia = plane.T @ products @ plane
    fit = np.linalg.solve(inertia, plane.T @ products @ omega)
    omega -= plane @ fit

    Iw = max(float(omega @ products @ omega), NO_WARPING)
    # dσ/dx under a unit Vy, a unit Vz and a unit warping torque.
    stress_rate = np.column_stack([plane @ np.linalg.inv(inertia)[:, 1:], omega / Iw])
    shear_flow = conductance * (difference @ np.linalg.solve(stiffness, products @ stress_rate))
    peak = (np.abs(shear_flow) + area * np.abs(mean @ stress_rate) / 2) / t[:, None]
    Avy, Avz, Wtw = 1 / np.maximum(peak.max(axis=0), 1e-30)
    warps = Iw > NO_WARPING
    return Constants(
        It_cells=float(flow**2 @ (width / t)),
        stress_per_twist=float((np.abs(flow) / t + steel * t).max()),
        Iw=Iw * warps,
        Ww=Iw / float(np.abs(omega).max()) if warps else 0.0,
        Wtw=float(Wtw) * warps,
        shear_centre=complex(fit[2], -fit[1]),
        Avy=float(Avy),
        Avz=float(Avz),
    )
