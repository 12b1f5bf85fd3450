"""Cross-sections as fibres, drawn from their dimensions alone. Points are y + iz, in mm.

A section is one or two *parts*. A part is a tee, an angle or a tube, which stays plane as it twists about its
own junction. Two parts that may turn against each other on plan warp as Vlasov's section does.
"""

from dataclasses import dataclass, replace

import numpy as np

STRIPS = 8  # along a plate; there are two through it
GAUSS = np.array([-1, 1]) / 12**0.5


@dataclass(frozen=True)
class Part:
    junction: complex
    at: np.ndarray
    area: np.ndarray
    residual: np.ndarray  # MPa

    def __add__(self, other: "Part") -> "Part":
        joined = (np.append(getattr(self, key), getattr(other, key)) for key in ("at", "area", "residual"))
        return Part(self.junction, *joined)

    def mirrored(self) -> "Part":
        return replace(self, junction=-self.junction.conjugate(), at=-self.at.conj())

    def flipped(self) -> "Part":
        return replace(self, junction=self.junction.conjugate(), at=self.at.conj())

    def moved(self, by: complex) -> "Part":
        return replace(self, junction=self.junction + by, at=self.at + by)


@dataclass(frozen=True)
class Section:
    """About its centroid."""

    parts: tuple[Part, ...]
    It: float
    Wt: float  # the torque over the largest St Venant stress
    closed: bool
    top: float
    web: float  # the y of the plane in which loads act

    def fields(self) -> tuple[np.ndarray, np.ndarray]:
        """Each fibre's 1, y and z, and its area."""
        whole = sum(self.parts[1:], self.parts[0])
        return np.array([np.ones(len(whole.at)), whole.at.real, whole.at.imag]), whole.area

    def plane(self, N: float, My: float, Mz: float) -> np.ndarray:
        """The stress at the centroid and its slopes along y and z. My compresses the top, and Mz pulls +y."""
        fields, area = self.fields()
        return np.linalg.solve(fields * area @ fields.T, [N, Mz, -My])


def _plate(start: complex, end: complex, t: float, stress: tuple[float, ...], taper: float = 0.0) -> Part:
    """`stress` is the residual one at even steps from start to end."""
    along = np.repeat((np.arange(STRIPS) + 0.5) / STRIPS, 2)
    thickness = t + taper * abs(end - start) * (0.5 - along)
    across = 1j * (end - start) / abs(end - start) * np.tile(GAUSS, STRIPS) * thickness
    residual = np.interp(along, np.linspace(0, 1, len(stress)), stress)
    return Part(
        0j, start + along * (end - start) + across, thickness * abs(end - start) / STRIPS / 2, residual
    )


def _fillet(corner: complex, towards: complex, r: float, stress: float) -> Part:
    return Part(0j, np.array([corner + 0.2234 * r * towards]), np.array([0.2146 * r**2]), np.array([stress]))


def _tee(h: float, b: float, tw: float, tf: float, r: float, peak: float, taper: float = 0.0) -> Part:
    """Its junction is the origin. Rolling leaves the tips compressed."""
    half = _plate(0j, b / 2 + 0j, tf, (peak, -peak), taper) + _fillet((tw - 1j * tf) / 2, 1 - 1j, r, peak)
    return half + half.mirrored() + _plate(-0.5j * tf, 1j * (tf / 2 - h), tw, (peak, -peak))


def _corner(h: float, b: float, tw: float, tf: float, r: float, stress: tuple, taper: float = 0.0) -> Part:
    """A flange towards +y and a web downwards."""
    flange = _plate(-tw / 2 + 0j, b - tw / 2 + 0j, tf, stress, taper)
    web = _plate(-0.5j * tf, 1j * (tf / 2 - h), tw, stress)
    return flange + web + _fillet((tw - 1j * tf) / 2, 1 - 1j, r, stress[0])


def _angle(h: float, b: float, t: float, r: float) -> Part:
    """The toes are rounded to half the root radius."""
    peak = 0.25 * 235
    part = _corner(h, b, t, t, r, (-peak, peak, -peak))
    area = part.area.copy()
    area[[2 * STRIPS - 2, 2 * STRIPS - 1, 4 * STRIPS - 2, 4 * STRIPS - 1]] -= 0.2146 * (r / 2) ** 2 / 2
    return replace(part, area=area)


def _rectangular_tube(h: float, b: float, t: float) -> Part:
    radius, peak = t, 0.15 * 235
    y, z = (b - t) / 2, (h - t) / 2
    bend = y - radius + 1j * (z - radius) + 0.9 * radius * np.exp(0.25j * np.pi)
    corner = (np.pi / 4 * (1.5**2 - 1) + 0.75) * t**2  # with radii of 1.5 t and t
    quarter = _plate(1j * z, y - radius + 1j * z, t, (peak, -peak)) + _plate(
        y + 0j, y + 1j * (z - radius), t, (peak, -peak)
    )
    quarter += Part(0j, np.array([bend]), np.array([corner]), np.array([-peak]))
    half = quarter + quarter.mirrored()
    return half + half.flipped()


def _round_tube(D: float, t: float) -> Part:
    radius = np.tile((D - t) / 2 + GAUSS * t, 24)
    angle = np.repeat(np.arange(24) + 0.5, 2) * np.pi / 12
    return Part(0j, radius * np.exp(1j * angle), radius * np.pi * t / 24, np.tile([1, -1], 24) * 0.15 * 235)


def _parts(d: dict) -> tuple[Part, ...]:
    h, b, r = d["h"], d["b"], d.get("r", 0.0)
    tw, tf = d.get("tw", d.get("t")), d.get("tf", d.get("t"))
    rolled = 235 * (0.3 if h / b > 1.2 else 0.5)
    match d["shape"]:
        case "I":
            upper = _tee(h / 2, b, tw, tf, r, rolled).moved(0.5j * (h - tf))
            return upper, upper.flipped()
        case "channel":
            upper = _corner(h / 2, b, tw, tf, r, (0.15 * 235, -0.15 * 235)).moved(0.5j * (h - tf))
            return upper, upper.flipped()
        case "box":
            quarter = _corner(h / 2, b / 2, tw, tf, 0.5 * r, (-0.15 * 235, 0.15 * 235), taper=0.08)
            quarter = quarter.moved((tw - b + 1j * (h - tf)) / 2)
            half = quarter + quarter.mirrored()
            return (replace(half + half.flipped(), junction=0j),)
        case "tee":
            return (_tee(h, b, tw, tf, r, 0.3 * 235),)
        case "angle":
            return (_angle(h, b, tw, r).flipped(),)
        case "double-angle":
            one = _angle(h, (b - d["gap"]) / 2, tw, r).moved((d["gap"] + tw) / 2)
            return (replace(one + one.mirrored(), junction=0j),)
        case "CHS":
            return (_round_tube(h, tw),)
    return (_rectangular_tube(h, b, tw),)


def section_of(d: dict) -> Section:
    """`d` has a shape and its dimensions, with It and Wt as a section table gives them."""
    closed = d["shape"] in ("RHS", "SHS", "CHS", "box")
    return _section(_parts(d), d["It_cm4"] * 1e4, d["Wt_cm3"] * 1e3, closed, d.get("tf", d.get("t")))


def joined(upper: dict, lower: dict) -> tuple[Section, list[tuple[complex, int]]]:
    """Two tees, or two angles as a Z, welded tip to tip; and each one's centroid and rotation in degrees."""
    parts, placings, thickness = [], [], [d.get("tf", d.get("t")) for d in (upper, lower)]
    for d, t, up in zip((upper, lower), thickness, (1, -1), strict=True):
        (part,) = _parts(d)
        turned = (d["shape"] == "tee") != (up == 1)
        part = (part.flipped().mirrored() if turned else part).moved(1j * up * (d["h"] - t / 2))
        parts.append(part)
        placings.append((part.at @ part.area / part.area.sum(), 180 * turned))
    It = (upper["It_cm4"] + lower["It_cm4"]) * 1e4
    return _section(tuple(parts), It, It / max(thickness), False, thickness[0]), placings


def _section(parts: tuple[Part, ...], It: float, Wt: float, closed: bool, tf: float) -> Section:
    whole = sum(parts[1:], parts[0])
    centroid = whole.at @ whole.area / whole.area.sum()
    parts = tuple(part.moved(-centroid) for part in parts)
    top = max(part.at.imag.max() for part in parts) + 0.21 * tf
    section = Section(parts, It, Wt, closed, top, parts[0].junction.real)

    # Residual stresses have no resultant.
    fields, area = section.fields()
    N, Mz, minus_My = fields @ (area * whole.residual)
    mean, along_y, along_z = section.plane(N, -minus_My, Mz)
    balanced = (
        replace(p, residual=p.residual - mean - along_y * p.at.real - along_z * p.at.imag) for p in parts
    )
    return replace(section, parts=tuple(balanced))
