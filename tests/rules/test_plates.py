"""Each plate's limits by table 5.2 and its effective width by EN 1993-1-5 4.4, on sections with square corners."""

import math
from dataclasses import dataclass

import numpy as np
import pytest
from pytest import approx

from sizer.design.classing import Classifier
from tests.helpers import Millimetres, run

FY = 355
EPSILON = math.sqrt(235 / FY)


@dataclass
class Plate:
    """From the edge that is held, as y + z j."""

    start: complex
    stop: complex
    t: float
    outstand: bool = False

    @property
    def c(self):
        return abs(self.stop - self.start)


class Section:
    """Rectangles, each as its middle, width and depth; and the flat parts. Then moved to its centroid."""

    def __init__(self, own, rectangles, plates):
        self.own, self.A = own, sum(b * h for _, b, h in rectangles)
        centroid = sum(at * b * h for at, b, h in rectangles) / self.A
        self.plates = [Plate(p.start - centroid, p.stop - centroid, p.t, p.outstand) for p in plates]
        self.rectangles = [(at - centroid, b, h) for at, b, h in rectangles]
        self.Iy = sum(b * h * (at.imag**2 + h**2 / 12) for at, b, h in self.rectangles)
        self.Iz = sum(b * h * (at.real**2 + b**2 / 12) for at, b, h in self.rectangles)

    def stress(self, at, N=0, My=0, Mz=0):
        """Compression is positive."""
        return -N * 1e3 / self.A + My * 1e6 * at.imag / self.Iy - Mz * 1e6 * at.real / self.Iz

    def classing(self, forces):
        result = run("own", forces, sections={"own": self.own}, steel="S355", restraints="continuous")
        classifier = Classifier(*(result._figures[key] for key in ("problem", "choice", "lines")))
        return result.members["m"], classifier.of("m", result.members["m"])


def flanged(shape, h, b, tw, tf):
    """The web is centred on the origin, and a channel's toes point along y."""
    levels = [(h - tf) / 2] if shape == "tee" else [(h - tf) / 2, (tf - h) / 2]
    top, foot = h / 2 - tf, -h / 2 if shape == "tee" else tf - h / 2
    middle, tips = ((b - tw) / 2, [b - tw / 2]) if shape == "channel" else (0, [b / 2, -b / 2])
    rectangles = [(complex(middle, z), b, tf) for z in levels] + [(0.5j * (top + foot), tw, top - foot)]
    plates = [
        Plate(complex(math.copysign(tw / 2, y), z), complex(y, z), tf, True) for z in levels for y in tips
    ]
    own = {"shape": shape, "h": h, "b": b, "tw": tw, "tf": tf}
    return Section(own, rectangles, [*plates, Plate(top * 1j, foot * 1j, tw, shape == "tee")])


GIRDER = flanged("welded-I", 900, 400, 6, 12)
TEE = flanged("tee", 250, 300, 6, 10)
CHANNEL = flanged("channel", 500, 150, 4, 8)


def k_sigma(plate, held, free):
    psi = min(held, free) / max(held, free)
    if not plate.outstand:
        psi = max(psi, -3)
        return (
            8.2 / (1.05 + psi)
            if psi >= 0
            else 7.81 - 6.29 * psi + 9.78 * psi**2
            if psi > -1
            else 5.98 * (1 - psi) ** 2
        )
    if free >= held:
        psi = max(psi, -3)
        return 0.57 - 0.21 * psi + 0.07 * psi**2
    psi = max(psi, -1)
    return 0.578 / (psi + 0.34) if psi > 0 else 1.7 - 5 * psi + 17.1 * psi**2


def lost_strip(plate, first, second):
    """Its two ends, by tables 4.1 and 4.2; or nothing."""
    if max(first, second) <= 0:
        return []
    psi = min(first, second) / max(first, second)
    slenderness = plate.c / plate.t / (28.4 * EPSILON * math.sqrt(k_sigma(plate, first, second)))
    term, limit = (
        (0.188, 0.748) if plate.outstand else (0.055 * (3 + psi), 0.5 + math.sqrt(0.085 - 0.055 * psi))
    )
    if slenderness <= limit:
        return []
    rho, compressed = (slenderness - term) / slenderness**2, 1 / (1 - min(psi, 0))
    if plate.outstand:  # what counts is the part of the compressed zone that is nearer to the root
        ends = (1 - compressed + rho * compressed, 1) if second >= first else (rho * compressed, compressed)
    else:
        edge = rho * compressed * (2 / (5 - psi) if psi >= 0 else 0.4)
        ends = (edge, edge + (1 - rho) * compressed)
        ends = ends if first > second else [1 - end for end in ends]
    return [(*(plate.start + end * (plate.stop - plate.start) for end in ends), plate.t)]


@pytest.mark.parametrize("section", [GIRDER, TEE, CHANNEL])
def test_the_effective_area_and_the_moment_from_its_shift(section):
    strips = [strip for plate in section.plates for strip in lost_strip(plate, 1, 1)]
    lost = sum(abs(b - a) * t for a, b, t in strips)
    shift = -sum(abs(b - a) * t * (a + b) / 2 for a, b, t in strips) / (section.A - lost)
    member, classing = section.classing({"N": -100, "My": 1e-9})
    assert member.checks["compression"].values["A"] == approx(section.A - lost)
    found = member.checks["section_interaction"].values
    # Seen from the shifted centroid, the load stands on the other side.
    assert (found["MyEd"], found["MzEd"]) == approx((-0.1 * shift.imag, 0.1 * shift.real), abs=1e-6)
    shown = dict(classing.effective)[""]
    assert shown.values["A_lost"] == approx(lost)
    assert sorted(each["c_lost"] for each in shown.plates) == approx(sorted(abs(b - a) for a, b, _ in strips))


@pytest.mark.parametrize(
    ("section", "moment", "sign"),
    [
        (GIRDER, "My", 1),
        (GIRDER, "Mz", 1),
        (TEE, "My", 1),
        (TEE, "My", -1),
        (TEE, "Mz", 1),
        (CHANNEL, "My", 1),
        (CHANNEL, "Mz", 1),
        (CHANNEL, "Mz", -1),
    ],
)
def test_the_effective_modulus(section, moment, sign):
    """The flanges lose their strips first, and that sets the stresses in the rest, 4.4(3)."""
    up = sign * (1j if moment == "My" else -1)  # towards the compression

    def height(at):
        return (at / up).real

    axis = 0
    for flanges_only in (True, False):
        plates = [p for p in section.plates if not flanges_only or height(p.stop - p.start) == 0]
        strips = [
            each for p in plates for each in lost_strip(p, height(p.start) - axis, height(p.stop) - axis)
        ]
        A = section.A - sum(abs(b - a) * t for a, b, t in strips)
        axis = -sum(abs(b - a) * t * height(a + b) / 2 for a, b, t in strips) / A
    I = (section.Iy if moment == "My" else section.Iz) - A * axis**2
    I -= sum(abs(b - a) * t * (height(a + b) ** 2 / 4 + height(b - a) ** 2 / 12) for a, b, t in strips)
    edges = [height(at + side * complex(b, h) / 2) for at, b, h in section.rectangles for side in (1, -1)]
    elastic = (section.Iy if moment == "My" else section.Iz) / max(map(abs, edges))
    member, classing = section.classing({moment: sign})
    assert member.section_class == 4
    expected = min(I / max(abs(edge - axis) for edge in edges), elastic)
    assert member.checks[f"bending_{moment[1]}"].values["W"] == approx(expected)
    [(_, shown)] = classing.effective
    assert (shown.values["W"], shown.values["Ieff"], shown.values["shift"]) == approx((expected, I, axis))
    assert sorted(each["z"] for each in shown.plates) == approx(
        sorted(height(a + b) / 2 for a, b, _ in strips)
    )


def limits(section, plate, forces):
    """psi, and the limits over epsilon, with the stresses as they are."""
    held, free = (section.stress(at, **forces) for at in (plate.start, plate.stop))
    psi = min(held, free) / max(held, free)
    if plate.outstand:
        alpha = 1 / (1 - psi) if free < 0 else 1  # no credit is taken while the tip is compressed
        return psi, 9 / alpha**1.5, 10 / alpha**1.5, max(21 * math.sqrt(k_sigma(plate, held, free)), 14)
    alpha = min(0.5 + max(-forces.get("N", 0), 0) * 1e3 / (2 * plate.c * plate.t * FY), 1)
    alpha = alpha if "My" in forces else 1
    elastic = 42 / (0.67 + 0.33 * psi) if psi > -1 else 62 * (1 - psi) * math.sqrt(-psi)
    return psi, 396 / (13 * alpha - 1), 456 / (13 * alpha - 1) if alpha > 0.5 else 83, elastic


@pytest.mark.parametrize(
    ("section", "forces"),
    [
        (GIRDER, {"N": -100}),
        (GIRDER, {"N": -600, "My": 300}),
        (GIRDER, {"N": 600, "My": 500, "Mz": 20}),
        (GIRDER, {"N": -900, "My": 100, "Mz": 20}),
        (GIRDER, {"N": -900, "Mz": 20}),
        (TEE, {"My": 10}),
        (TEE, {"My": -10}),
        (TEE, {"My": -1e-7}),
        (TEE, {"N": -200, "My": 5}),
        (TEE, {"N": -200, "My": -5, "Mz": 8}),
        (CHANNEL, {"N": -100, "My": 50}),
        (CHANNEL, {"N": -20, "Mz": 4}),
        (CHANNEL, {"N": -20, "Mz": -4}),
    ],
)
def test_every_compressed_plate_is_shown_with_its_limits(section, forces):
    [(_, found)] = section.classing(forces)[1].classes
    assert (found.N, found.My, found.Mz) == approx(
        (-1e3 * forces.get("N", 0), *(1e6 * forces.get(key, 0) for key in ("My", "Mz")))
    )
    assert (found.fy, found.epsilon) == approx((FY, EPSILON))
    pushed = [p for p in section.plates if max(section.stress(at, **forces) for at in (p.start, p.stop)) > 0]
    expected = [(p.c, p.t, p.c / p.t, *limits(section, p, forces)) for p in pushed]
    shown = [(p.c, p.t, p.ratio, p.psi, *np.divide(p.limits, EPSILON)) for p in found.plates]
    assert all(row in [approx(each) for each in expected] for row in shown)
    # Of mirror images, only the more compressed is shown.
    for kind in {row[:2] for row in expected}:
        assert min(row[-1] for row in shown if row[:2] == approx(kind)) == approx(
            min(row[-1] for row in expected if row[:2] == kind)
        )


def shown_plates(section, forces):
    result = run(section, forces, steel="S355")
    classifier = Classifier(*(result._figures[key] for key in ("problem", "choice", "lines")))
    [(_, found)] = classifier.of("m", result.members["m"]).classes
    return found.plates


@pytest.mark.parametrize("forces", [{"N": -1e-4}, {"My": 1e-7}, {"Mz": 1e-7}])
def test_a_round_tube_is_shown_whole(forces):
    [tube] = shown_plates("CHS 273x5 cold", forces)
    assert [shown_plates(f"CHS 273x{t} cold", forces)[0].section_class for t in (10, 6, 4)] == [1, 2, 4]
    assert (tube.ratio, tube.section_class) == (approx(54.6), 3)
    assert tube.limits == approx([EPSILON**2 * limit for limit in (50, 70, 90)])


def test_an_angle_in_compression_is_shown_with_both_legs():
    long, mean = shown_plates("L 100x50x6", {"N": -1})[-2:]
    assert (long.c, long.limits[2], mean.c, mean.limits[2]) == approx((100, 15 * EPSILON, 75, 11.5 * EPSILON))
    assert {plate.kind for plate in shown_plates("L 100x50x6", {"My": 1})} == {"outstand"}


def test_the_walls_of_a_tube_in_biaxial_bending():
    """At full yield the neutral axis is taken to leave a wall's middle 1.8 times as fast as the elastic one."""
    s, forces = Millimetres("RHS 200x100x5 hot"), {"N": -50, "My": 20, "Mz": 1}
    flange, web = sorted(shown_plates("RHS 200x100x5 hot", forces), key=lambda plate: plate.c)
    mean, rise = 1e6 * 47.5 / s.Iz, 20e6 * 92.5 / s.Iy
    assert (web.c, flange.c, flange.alpha) == approx((185, 85, 1))
    assert web.psi == approx((5e4 / s.A + mean - rise) / (5e4 / s.A + mean + rise))
    assert web.alpha == approx(0.5 + 5e4 / (4 * 185 * 5 * FY) + 1.8 * mean / (2 * rise))


@pytest.mark.parametrize(("over", "slender"), [(0.999, False), (1.001, True)])
def test_a_web_within_the_plastic_limits_is_class_4_if_it_buckles_before_the_section_yields(over, slender):
    """With stresses of 1 and 0 MPa at its edges, and 1.1 at the extreme fibre; 5.5.2(9) raises epsilon for that."""
    c = over * 5 * EPSILON * 42 / 0.67 * math.sqrt(1.1)
    section = flanged("welded-I", 1.2 * c, 200, 5, 0.1 * c)
    forces = {"N": -0.5 * section.A / 1e3, "My": section.Iy / c / 1e6}
    result = run("own", forces, sections={"own": section.own}, steel="S355")
    assert (result.members["m"].section_class == 4) == slender


@pytest.mark.parametrize("Mz", [2.9, 3.5, 6])
def test_a_web_is_compressed_whole_once_mz_far_outweighs_my(Mz):
    """In stresses at the extreme fibres, with 1 MPa from My and 0.2 from N."""
    s = Millimetres("IPE 400")
    forces = {"N": -0.2 * s.A / 1e3, "My": s.Wel_y / 1e6, "Mz": Mz * s.Wel_z / 1e6}
    [web] = [plate for plate in shown_plates("IPE 400", forces) if plate.kind == "internal"]
    shift = 0.2 / (2 * (331 / 400 + 0.02 * (1.2 + Mz))) * max(1 - 3 / Mz, 0)
    assert web.alpha == approx(0.5 + 0.2 * s.A / (2 * 331 * 8.6 * FY) + shift)


@pytest.mark.parametrize("My", [[1, 1], [-1, -1], [1, -1e-7], [1e-7, -1]])
def test_a_beam_tips_on_the_lower_modulus_of_the_senses_that_its_moment_takes(My):
    def modulus(check, My):
        return (
            run("own", {"My": My}, sections={"own": TEE.own}, steel="S355")
            .members["m"]
            .checks[check]
            .values["W"]
        )

    assert modulus("ltb", My) == approx(min(modulus("bending_y", math.copysign(1, each)) for each in My))
