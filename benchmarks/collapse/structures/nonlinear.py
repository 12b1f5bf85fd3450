"""One imperfect mesh, loaded in OpenSees until it is no longer stable."""

import math
import os

import numpy as np
import openseespy.opensees as ops

from .fibres import E, G
from .mesh import GROUND, Mesh, elements

HARDENING = 1e-3
KNEE = 30  # Menegotto and Pinto's R. With a sharp knee, the first plastic hinge can end the analysis
SLACK_STRESS = 1e3  # the compression at which a rod goes slack
PRECISION = 0.005
ITERATIONS = 12
# Beyond these multiples of the first flexibility, in all or in one step, it is a mechanism or has snapped.
SECANT, TANGENT = 10, 100
ROTATION = 0.25  # of an element's axis, beyond which a slender mechanism stands on its hardening alone


def collapse_factor(mesh: Mesh, offsets: np.ndarray, ceiling: float) -> float:
    """The highest factor on the loads, up to the ceiling, with a stable equilibrium."""
    path, step, successes = Path(mesh, mesh.points + offsets), 0.4, 0
    while path.factor < ceiling - 1e-9 and step >= (PRECISION if path.factor > 0.2 else PRECISION / 10):
        step = min(step, ceiling - path.factor, 0.4 if path.factor < 0.6 else 0.2)
        successes = successes + 1 if path.advances(step) else 0
        step *= (0.5, 1, 2)[min(successes, 2)]
    return path.factor


class Path:
    """The steps of load that have found a stable equilibrium."""

    def __init__(self, mesh: Mesh, points: np.ndarray) -> None:
        self.mesh, self.points = mesh, points
        self.elements = [element for chain in mesh.chains for element in elements(chain)]
        self.steps: list[float] = []
        self.factor = self.work = self.flexibility = 0.0
        # A stout column on a soft spring hardly shortens, and must not count as a mechanism once it leans.
        forces = np.linalg.norm(mesh.loads[:, :3], axis=1).sum()
        self.least_flexibility = forces * np.ptp(points, axis=0).max() / 1000
        _build(mesh, points)

    def advances(self, step: float) -> bool:
        if not _converges(step):
            return False
        moved = np.array([ops.nodeDisp(point) for point in range(len(self.points))])
        work = np.vdot(self.mesh.loads, moved)
        first = self.flexibility or max(work / step, self.least_flexibility)
        soft = work > SECANT * first * (self.factor + step) or work - self.work > TANGENT * first * step
        slopes = [math.dist(moved[p, :3], moved[q, :3]) / length for p, q, length in self.elements]
        if soft or max(slopes) > ROTATION:
            self._retrace()
            return False
        self.steps.append(step)
        self.factor, self.work, self.flexibility = self.factor + step, work, first
        return True

    def _retrace(self) -> None:
        """OpenSees cannot undo a step that converged."""
        _build(self.mesh, self.points)
        for step in self.steps:
            if not _converges(step) and not all(_converges(step / 4) for _ in range(4)):
                raise RuntimeError("OpenSees could not repeat a step of load")


def _converges(step: float) -> bool:
    ops.integrator("LoadControl", step)
    ops.algorithm("Newton")
    if ops.analyze(1) == 0:
        return True
    if ops.testIter() <= ITERATIONS:
        return False
    ops.algorithm("NewtonLineSearch")  # Newton's method can circle among fibres that yield and unload
    return ops.analyze(1) == 0


def _build(mesh: Mesh, points: np.ndarray) -> None:
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, (point, fixed) in enumerate(zip(points.tolist(), mesh.fixed.astype(int).tolist(), strict=True)):
        ops.node(tag, *point)
        if any(fixed):
            ops.fix(tag, *fixed)
    tags = iter(range(len(points), 10**9))
    for chain in mesh.chains:
        m, tag = chain.member, next(tags)
        if m.rod:
            strains = (-1.0, -SLACK_STRESS / E, m.fy / E, 1.0)
            stresses = (-2 * SLACK_STRESS, -SLACK_STRESS, m.fy, m.fy + HARDENING * E)
            ops.uniaxialMaterial("ElasticMultiLinear", tag, "-strain", *strains, "-stress", *stresses)
            ops.element("corotTruss", tag, *chain.points, m.section.A, tag)
            continue
        ops.uniaxialMaterial("Steel02", tag, m.fy, E, HARDENING, KNEE, 0.0, 0.15)
        ops.section("Fiber", tag, "-GJ", G * m.section.It)
        for fibre in m.section.fibres.tolist():
            ops.fiber(*fibre, tag)
        ops.beamIntegration("Lobatto", tag, tag, 3)
        ops.geomTransf("Corotational", tag, *m.axes[2].tolist())
        for p, q, _ in elements(chain):
            ops.element("forceBeamColumn", next(tags), p, q, tag, tag)
    for spring in mesh.springs:
        first = spring.first
        if first == GROUND:
            first = next(tags)
            ops.node(first, *points[spring.second].tolist())
            ops.fix(first, 1, 1, 1, 1, 1, 1)
        materials = {int(freedom) + 1: next(tags) for freedom in np.flatnonzero(spring.stiffness)}
        for freedom, tag in materials.items():
            ops.uniaxialMaterial("Elastic", tag, float(spring.stiffness[freedom - 1]))
        acting = "-mat", *materials.values(), "-dir", *materials, "-orient", *spring.axes[:2].ravel().tolist()
        ops.element("zeroLength", next(tags), first, spring.second, *acting)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for tag, load in enumerate(mesh.loads.tolist()):
        if any(load):
            ops.load(tag, *load)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandSPD")  # Cholesky's method fails on an unstable state, which is thus never accepted
    ops.test("NormUnbalance", 1e-5 * float(np.linalg.norm(mesh.loads)), ITERATIONS)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
