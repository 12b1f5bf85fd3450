"""Buckling lengths from the modes of the structure, EN 1993-1-1 5.2.2(8).

A strut that buckles in a mode takes the length at which its Euler load is alpha_cr times its compression. How far
it takes part is told by its moment in the mode. Under the same force and with the same steepest slope, a pin-ended
strut has a moment of that slope times the root of Ncr E I. One that bends far less only leans, and one that bends
far more is a restraint; both take a shorter length, and `imperfections` gives them the forces that are left.
"""

from dataclasses import dataclass

import numpy as np

from sizer.analysis.modes import Loading, Modes
from sizer.arrays import Array
from sizer.design.structure.runs import Stretches
from sizer.design.structure.spatial import Spatial

TAKES_PART = (0.5, 3.0)  # between these shares of a pin-ended strut's moment, a strut takes the whole length
ENDS_MOVE = 0.05  # of the work: below this, a mode is only a strut's own, which its least length covers


@dataclass(frozen=True)
class Participation:
    lengths: Array  # (axis, element, mode)
    share: Array  # (axis, element, mode): of the square of the whole length
    work: Array  # (axis, element, mode): of the compression on the rotation of each chord
    nodal: Array  # (mode,): the share of that work which is on whole struts, whose ends move


def participation_of(
    spatial: Spatial, loading: Loading, modes: Modes, compression: Array, squash: Array
) -> Participation:
    """`compression` is the (axis, element) largest of each strut, and `squash` each element's A fy."""
    pushing = (loading.compression.clip(0) * spatial.mesh.length)[..., None]
    work = pushing * modes.chord**2
    apart = np.diff(modes.moved[spatial.stretch_ends], axis=2)[:, :, 0]
    leaning = np.einsum("aeg,aegm->aem", spatial.directions, apart) / spatial.stretch_length[..., None]
    nodal = (pushing * leaning**2).sum(axis=(0, 1)) / work.sum(axis=(0, 1)).clip(1e-300)

    struts = [Stretches(opens[spatial.part]) for opens in spatial.struts.opens]
    EI, N = loading.EI[..., None].clip(1e-9), compression[..., None].clip(1e-9)
    # A curved strut twists as it bows, and that counts as bending of the same energy.
    twisting = (loading.GJ / spatial.mesh.length**2)[:, None] * np.diff(modes.twist, axis=1)[:, 0] ** 2
    peaks = modes.peak * np.sqrt(
        1 + twisting / (modes.peak**2 / EI).sum(axis=0).clip(0.01 * twisting + 1e-30)
    )
    moment = np.array([each.most(peak.T).T for each, peak in zip(struts, peaks, strict=True)])
    own = moment / np.sqrt(modes.alpha * N * EI)
    restrains = (TAKES_PART[1] / own.clip(TAKES_PART[1])) ** 2
    # That length grows without end as the force vanishes. So beyond twice its span, a strut is taken as no more
    # slender than those that drive the mode.
    drives = work * (own / TAKES_PART[0]).clip(max=1) * restrains
    stress = (drives * N / squash[:, None]).sum(axis=(0, 1)) / drives.sum(axis=(0, 1)).clip(1e-300)
    layout = spatial.layout
    twice = np.array([2 * axis.length * axis.sways for axis in (layout.y, layout.z)])[:, spatial.part, None]
    capped = np.minimum(modes.alpha * stress * squash[:, None], np.pi**2 * EI / twice.clip(1e-9) ** 2)
    Ncr = np.maximum(modes.alpha * N, capped)
    share = (moment / np.sqrt(Ncr * EI) / TAKES_PART[0]).clip(max=1) * restrains
    share *= (nodal / ENDS_MOVE).clip(max=1) * (compression > 0)[..., None]
    return Participation(np.pi * np.sqrt(share * EI / Ncr), share, work, nodal)
