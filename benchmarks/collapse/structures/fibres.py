"""A tube or an I section as a few fibres that have its area and both second moments."""

from dataclasses import dataclass
from functools import cache

import numpy as np

import sizer

E, G = 210e6, 81e6
GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


class NotCovered(ValueError):
    """The scenario has something that this analysis does not model."""


@dataclass(frozen=True, eq=False)
class Section:
    fibres: np.ndarray  # rows of y, z and area
    A: float
    Iy: float
    Iz: float
    It: float
    thickness: float
    alpha_y: float
    alpha_z: float


@cache
def section(name: str) -> Section:
    s = sizer.section(name)
    A, Iy, Iz = s.A_cm2 * 1e-4, s.Iy_cm4 * 1e-8, s.Iz_cm4 * 1e-8
    if s.shape == "CHS":
        quarter = [(np.cos(angle), np.sin(angle), 1.0) for angle in np.radians([15, 45, 75])]
    elif s.shape == "RHS":
        b, h = s.b - s.t, s.h - s.t
        quarter = [(u * b, h, b) for u in GAUSS] + [(b, u * h, h) for u in GAUSS]
    elif s.shape == "I":
        web = s.h / 2 - s.tf
        quarter = [(u * s.b / 2, web + s.tf / 2, s.b * s.tf / 4) for u in GAUSS]
        quarter += [(s.tw / 4, u * web, web * s.tw / 4) for u in GAUSS]
        quarter.append((s.tw / 2 + s.r / 4, web - s.r / 4, (1 - np.pi / 4) * s.r**2))
    else:
        raise NotCovered(f"{name} is neither a tube nor an I section")
    rows = [(i * y, j * z, area) for y, z, area in quarter for i in (-1, 1) for j in (-1, 1)]
    y, z, area = np.array(rows, float).T
    area *= A / area.sum()
    fibres = np.column_stack([y * np.sqrt(Iz / (area @ y**2)), z * np.sqrt(Iy / (area @ z**2)), area])
    # EN 1993-1-1 tables 6.1 and 6.2, up to S420 and flanges of 40 mm
    if s.shape == "I":
        alphas = (0.21, 0.34) if s.h > 1.2 * s.b else (0.34, 0.49)
    else:
        alphas = (0.21, 0.21) if s.finish == "hot" else (0.49, 0.49)
    return Section(fibres, A, Iy, Iz, s.It_cm4 * 1e-8, (s.tf if s.shape == "I" else s.t) / 1e3, *alphas)
