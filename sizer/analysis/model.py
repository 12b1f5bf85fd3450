"""What an analysis is told: geometry, sections and loads, as arrays in N, mm and radians.

Global z is up, and a plane model lies in y = 0. A node's six freedoms are ux, uy, uz, rx, ry, rz.

A member's x runs from its start to its end. Its z lies in the vertical plane through it and points upwards;
in a vertical member, along global +x. Its y is z × x, with x taken the way that runs towards global +x
(failing that +y, failing that +z), so that reversing a member leaves its section where it was. `rotation`
then turns y towards z.
"""

from dataclasses import dataclass, field

import numpy as np

from sizer.arrays import Array, Columns

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")


def _no_indices() -> Array:
    return np.zeros(0, np.intp)


def _no_values() -> Array:
    return np.zeros(0)


def _no_vectors() -> Array:
    return np.zeros((3, 0))


@dataclass(frozen=True)
class Model:
    nodes: tuple[str, ...]
    members: tuple[str, ...]
    xyz: Array  # (node, 3)
    ends: Array  # (member, 2): the start and end nodes
    held: Array  # (node, 6), true where a support is rigid
    springs: Array  # (node, 6), N/mm and Nmm/rad; 0 for none
    hinges: Array  # (member, 2), true where an end carries no bending moment
    rotation: Array
    tension_only: Array  # such a member is a bar, as those of a truss are
    plane: bool
    truss: bool  # all members are bars: they carry axial force alone, and their loads go to the nodes
    unbraced: Array | float = 1.0  # the longest share of each member that has no lateral restraint
    sagging: Array | bool = False  # the bars that their own weight bends, though no other load does


@dataclass(frozen=True)
class Rigidity(Columns):
    """A row for each member, about the section's own y and z. A bar needs only EA and its weight."""

    EA: Array
    EIy: Array
    EIz: Array
    EIyz: Array  # E times the integral of y z dA
    GJ: Array
    GAy: Array  # infinite for no shear deformation
    GAz: Array
    weight: Array  # N/mm


@dataclass(frozen=True)
class PointLoads(Columns):
    case: Array = field(default_factory=_no_indices)
    member: Array = field(default_factory=_no_indices)
    at: Array = field(default_factory=_no_values)  # from the member's start
    force: Array = field(default_factory=_no_vectors)  # (3, load), in global axes


@dataclass(frozen=True)
class LineLoads(Columns):
    """Loads for each mm of member, in global axes, that vary linearly from `start` to `end`."""

    case: Array = field(default_factory=_no_indices)
    member: Array = field(default_factory=_no_indices)
    start: Array = field(default_factory=_no_values)
    end: Array = field(default_factory=_no_values)
    q_start: Array = field(default_factory=_no_vectors)  # (3, load)
    q_end: Array = field(default_factory=_no_vectors)


@dataclass(frozen=True)
class Loads:
    nodal: Array  # (case, node, 6)
    self_weight: Array  # for each case, how many times it holds the members' own weight
    points: PointLoads = field(default_factory=PointLoads)
    lines: LineLoads = field(default_factory=LineLoads)


@dataclass(frozen=True)
class Cuts(Columns):
    """Points strictly inside members, none twice, at which diagrams are to be cut into parts."""

    member: Array = field(default_factory=_no_indices)
    at: Array = field(default_factory=_no_values)
