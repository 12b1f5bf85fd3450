"""Equivalent imperfections, which stand for residual stresses too: a mode, with bows and a lean."""

from collections.abc import Iterator

import numpy as np

from .elastic import Elastic, Mode
from .mesh import Chain, Mesh
from .structure import Member

BOW = 1 / 150  # times α L; the tests calibrate it against the buckling curves
HARMLESS = 25  # a critical factor above which a further mode is not tried
norm = np.linalg.norm


def patterns(elastic: Elastic, lowest: list[Mode], of_nodes: list[Mode]) -> Iterator[tuple[str, np.ndarray]]:
    """What each pattern is, and how far it moves each point."""
    mesh = elastic.mesh
    for mode in _chosen(mesh, lowest, of_nodes):
        where = "out of plane" if mode.sideways else "in plane" if mesh.structure.plane else "in space"
        for sign in (1,) if mode.sideways else (1, -1):  # a plane model is its own mirror image
            yield f"{where} at {mode.factor:.3g}", _pattern(elastic, mode, sign)


def _chosen(mesh: Mesh, lowest: list[Mode], of_nodes: list[Mode]) -> list[Mode]:
    chosen = []
    for sideways in (False, True):
        own = [mode for mode in lowest if mode.sideways == sideways]
        close = [mode for mode in own[1:2] if mode.factor < 1.5 * own[0].factor]
        nodes = [mode for mode in of_nodes if mode.sideways == sideways]
        further = [mode for mode in nodes if mode.factor < 3 * nodes[0].factor]
        kept = own[:1]
        for mode in further + close:
            new = all(_cosine(mode.shape, other.shape) < 0.9 for other in kept)
            if new and mode.factor < HARMLESS and len(kept) < (2 if mesh.structure.plane else 3):
                kept.append(mode)
        chosen += kept
    return sorted(chosen, key=lambda mode: mode.factor) or [Mode(np.inf, 0 * mesh.points, False)]


def _cosine(one: np.ndarray, other: np.ndarray) -> float:
    return abs(np.vdot(one, other)) / (norm(one) * norm(other))


def _pattern(elastic: Elastic, mode: Mode, sign: int) -> np.ndarray:
    mesh = elastic.mesh
    steepness = max(_steepness(chain, mode.shape) for chain in mesh.chains)
    offsets = sign * mode.shape / (steepness or 1)
    if not mode.sideways:
        offsets = _leaning(elastic, offsets, sign)
    for chain in mesh.chains:
        offsets[chain.points] += _missing_bow(chain, offsets, mesh.structure.plane, mode.sideways, sign)
    for spring in mesh.springs:
        if spring.first >= 0:
            offsets[spring.second] = offsets[spring.first]
    return offsets


def _bow(m: Member, direction: np.ndarray) -> float:
    """Over the length."""
    about_z = abs(direction @ m.axes[1]) > abs(direction @ m.axes[2])
    return BOW * (m.section.alpha_z if about_z else m.section.alpha_y)


def _steepness(chain: Chain, shape: np.ndarray) -> float:
    """The shape's greatest slope in a member, over the slope at the end of that member's bow."""
    m = chain.member
    slopes = np.diff(shape[chain.points], axis=0) / (m.length * np.diff(chain.stations)[:, None])
    steepest = slopes[norm(slopes, axis=1).argmax()]
    return float(norm(steepest) / (np.pi * _bow(m, steepest)))


def _leaning(elastic: Elastic, offsets: np.ndarray, sign: int) -> np.ndarray:
    """The whole leans by at least φ of EN 1993-1-1 (5.5), and the columns of a frame by no more."""
    mesh, structure = elastic.mesh, elastic.mesh.structure
    width, depth, height = np.ptp(structure.nodes, axis=0)
    if not height:
        return offsets
    upright = [i for i, m in enumerate(structure.members) if abs(m.axes[0, 2]) > 0.99]
    feet = [
        i for i in upright if {structure.members[i].start, structure.members[i].end} & structure.supported
    ]
    carried = elastic.compression[feet]
    columns = max(1, int((carried >= carried.mean() / 2).sum())) if feet else 1
    phi = np.clip(2 / np.sqrt(height), 2 / 3, 1) * np.sqrt(0.5 * (1 + 1 / columns)) / 200
    if len(feet) > 1 and height < 4 * max(width, depth):
        members = [structure.members[i] for i in upright]
        lean = max(norm((offsets[m.end] - offsets[m.start])[:2]) / m.length for m in members)
        offsets = offsets * phi / max(lean, phi)
    levels = mesh.points[:, 2] - structure.nodes[:, 2].min()
    top = np.flatnonzero(levels[: len(structure.nodes)] > 0.99 * height)
    drift = offsets[top].mean(axis=0) * (1, 1, 0) / height
    towards = drift / norm(drift) if norm(drift) > 0.01 * phi else np.array([sign, 0, 0])
    return offsets + np.outer(levels, towards * max(phi - norm(drift), 0))


def _missing_bow(chain: Chain, offsets: np.ndarray, plane: bool, sideways: bool, sign: int) -> np.ndarray:
    """What brings a member's own bow up to the full one, on the side where the mode has put it."""
    m, at = chain.member, chain.stations
    if m.rod or (m.continuous and sideways):
        return np.zeros((len(at), 3))
    own = offsets[chain.points]
    from_chord = own - own[0] - np.outer(at, own[-1] - own[0])
    wave = np.sin(np.pi * at)
    present = m.axes[1:].T @ m.axes[1:] @ (wave @ from_chord) / (wave @ wave)
    if norm(present) > 1e-7 * m.length:
        direction = present / norm(present)
    elif plane:
        direction = np.array([0, 1, 0]) if sideways else sign * np.cross(m.axes[0], (0, 1, 0))
    else:
        direction = sign * m.axes[1]
    missing = direction * max(_bow(m, direction) * m.length - norm(present), 0)
    if not m.continuous:  # a trace of a bow the other way turns a bifurcation into a limit point
        missing = missing + np.cross(m.axes[0], direction) * m.length * 1e-4
    return np.outer(wave, missing)
