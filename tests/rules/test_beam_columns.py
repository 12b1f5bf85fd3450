"""(6.61) and (6.62) worked from the text, one member at a time, with Annex A, Annex B and DB SE-A 6.3.4.2."""

import math
import random
from dataclasses import dataclass
from functools import cache

import pytest
from pytest import approx

import sizer
from tests.helpers import E, G, Millimetres, chi

FY, GAMMA_M0, GAMMA_M1 = 355, 1.05, 1.1
# With the imperfection factors about y, about z and for tipping, and whether the section is of class 1 or 2.
SECTIONS = {
    "HEB 200": (0.34, 0.49, 0.21, True),
    "IPE 200": (0.21, 0.34, 0.21, True),
    "HEA 280": (0.34, 0.49, 0.21, False),
    "SHS 150x8 hot": (0.21, 0.21, None, True),
    "SHS 180x5 hot": (0.21, 0.21, None, False),
    "RHS 200x100x10 cold": (0.49, 0.49, 0.76, True),
}
properties = cache(Millimetres)


@dataclass
class Column:
    """Between forks, under end moments; N and mm."""

    name: str
    L: float
    N: float
    My: float
    Mz: float
    psi_y: float
    psi_z: float
    C1: float

    def __post_init__(self):
        self.s = s = properties(self.name)
        alpha_y, alpha_z, alpha_LT, self.plastic = SECTIONS[self.name]
        self.closed = "HS" in self.name
        self.Wy, self.Wz = (s.Wpl_y, s.Wpl_z) if self.plastic else (s.Wel_y, s.Wel_z)
        self.Ncr_y, self.Ncr_z = (math.pi**2 * E * I / self.L**2 for I in (s.Iy, s.Iz))
        self.Ncr_T = (G * s.It + math.pi**2 * E * s.Iw / self.L**2) * s.A / (s.Iy + s.Iz)
        self.ly, self.lz, lT = (math.sqrt(s.A * FY / Ncr) for Ncr in (self.Ncr_y, self.Ncr_z, self.Ncr_T))
        self.chi_y, self.chi_z = chi(self.ly, alpha_y), chi(self.lz, alpha_z)
        weaker = self.chi_z if self.closed else min(self.chi_z, chi(lT, alpha_z))
        self.ny, self.nz = (self.N * GAMMA_M1 / (each * s.A * FY) for each in (self.chi_y, weaker))
        uniform = self.Ncr_z * math.sqrt(s.Iw / s.Iz + G * s.It / self.Ncr_z)
        self.Mcr = self.C1 * uniform
        self.l0, tipping = (math.sqrt(self.Wy * FY / M) * bool(alpha_LT) for M in (uniform, self.Mcr))
        self.chi_LT = chi(tipping, alpha_LT) if tipping > 0.4 else 1

    def member(self, name):
        forces = {
            "N": -self.N / 1e3,
            "My": [self.My / 1e6, self.psi_y * self.My / 1e6],
            "Mz": [self.psi_z * self.Mz / 1e6, self.Mz / 1e6],
        }
        return {
            "name": name,
            "section": self.name,
            "length": self.L / 1e3,
            "Mcr": self.Mcr / 1e6,
            "forces": [forces],
        }

    def annex_b(self):
        """Tables B.1 to B.3, which DB SE-A tables 6.8 to 6.10 repeat."""
        ly, lz, ny, nz = self.ly, self.lz, self.ny, self.nz
        Cmy, Cmz = (max(0.6 + 0.4 * psi, 0.4) for psi in (self.psi_y, self.psi_z))
        if self.plastic:
            kyy = Cmy * min(1 + (ly - 0.2) * ny, 1 + 0.8 * ny)
            kzz = Cmz * (
                min(1 + (lz - 0.2) * nz, 1 + 0.8 * nz)
                if self.closed
                else min(1 + (2 * lz - 0.6) * nz, 1 + 1.4 * nz)
            )
            kyz, held = 0.6 * kzz, 0.6 * kyy
            free = max(1 - 0.1 * lz * nz / (Cmy - 0.25), 1 - 0.1 * nz / (Cmy - 0.25))
            free = min(0.6 + lz, free) if lz < 0.4 else free
        else:
            kyy, kzz = Cmy * min(1 + 0.6 * ly * ny, 1 + 0.6 * ny), Cmz * min(1 + 0.6 * lz * nz, 1 + 0.6 * nz)
            kyz, held = kzz, 0.8 * kyy
            free = max(1 - 0.05 * lz * nz / (Cmy - 0.25), 1 - 0.05 * nz / (Cmy - 0.25))
        return kyy, kyz, free if not self.closed else held if self.chi_LT == 1 else max(free, held), kzz

    def annex_a(self):
        """Tables A.1 and A.2."""
        s, N, l0 = self.s, self.N, self.l0
        ry, rz, rT = N / self.Ncr_y, N / self.Ncr_z, N / self.Ncr_T
        Cmy, Cmz = (
            0.79 + 0.21 * psi + 0.36 * (psi - 0.33) * r for psi, r in ((self.psi_y, ry), (self.psi_z, rz))
        )
        aLT, CmLT = max(1 - s.It / s.Iy, 0), 1
        if l0 > 0.2 * (1.33 - 0.33 * self.psi_y) * ((1 - rz) * (1 - rT)) ** 0.25:
            root = math.sqrt(self.My / N * s.A / s.Wel_y) * aLT
            Cmy += (1 - Cmy) * root / (1 + root)
            CmLT = max(Cmy**2 * aLT / math.sqrt((1 - rz) * (1 - rT)), 1)
        mu_y, mu_z = (1 - ry) / (1 - self.chi_y * ry), (1 - rz) / (1 - self.chi_z * rz)
        kyy, kzy = (Cmy * CmLT * mu / (1 - ry) for mu in (mu_y, mu_z))
        kyz, kzz = (Cmz * mu / (1 - rz) for mu in (mu_y, mu_z))
        if not self.plastic:
            return kyy, kyz, kzy, kzz
        wy, wz = min(s.Wpl_y / s.Wel_y, 1.5), min(s.Wpl_z / s.Wel_z, 1.5)
        fyd, l = FY / GAMMA_M0, max(self.ly, self.lz)
        n, my, mz = N / (s.A * fyd), self.My / (self.chi_LT * s.Wpl_y * fyd), self.Mz / (s.Wpl_z * fyd)
        b = 0.5 * aLT * l0**2 * my * mz
        c = 10 * aLT * l0**2 / (5 + self.lz**4) * my / Cmy
        d = 2 * aLT * l0 / (0.1 + self.lz**4) * my / Cmy * mz / Cmz
        e = 1.7 * aLT * l0 / (0.1 + self.lz**4) * my / Cmy
        Cyy = 1 + (wy - 1) * ((2 - 1.6 / wy * Cmy**2 * l - 1.6 / wy * Cmy**2 * l**2) * n - b)
        Cyz = 1 + (wz - 1) * ((2 - 14 * Cmz**2 * l**2 / wz**5) * n - c)
        Czy = 1 + (wy - 1) * ((2 - 14 * Cmy**2 * l**2 / wy**5) * n - d)
        Czz = 1 + (wz - 1) * ((2 - 1.6 / wz * Cmz**2 * l - 1.6 / wz * Cmz**2 * l**2) * n - e)
        yz, zy = 0.6 * math.sqrt(wz / wy), 0.6 * math.sqrt(wy / wz)
        least_y, least_z = s.Wel_y / s.Wpl_y, s.Wel_z / s.Wpl_z
        return (
            kyy / max(Cyy, least_y),
            kyz * yz / max(Cyz, yz * least_z),
            kzy * zy / max(Czy, zy * least_y),
            kzz / max(Czz, least_z),
        )

    def equations(self, kyy, kyz, kzy, kzz):
        my, mz = self.My * GAMMA_M1 / (self.chi_LT * self.Wy * FY), self.Mz * GAMMA_M1 / (self.Wz * FY)
        return self.ny + kyy * my + kyz * mz, self.nz + kzy * my + kzz * mz


def columns():
    draw = random.Random(5)
    for name in [*SECTIONS] * 16:
        s = properties(name)
        L = s.iz * 76 * 10 ** draw.uniform(-0.8, 0.3)
        N = draw.uniform(0.05, 0.7) * chi(L / s.iz / 76, 0.49) * s.A * FY
        My, Mz = (draw.uniform(0.02, 0.6) * W * FY for W in (s.Wel_y, s.Wel_z))
        yield Column(name, L, N, My, Mz, draw.uniform(-1, 1), draw.uniform(-1, 1), draw.uniform(1, 2))


@pytest.mark.parametrize(("code", "annex"), [("EN1993", "A"), ("EN1993", "B"), ("CTE", "B")])
def test_seeded_columns(code, annex):
    every = {str(index): column for index, column in enumerate(columns())}
    rules = {"interaction": annex, "ltb": "general", "gamma_M0": GAMMA_M0, "gamma_M1": GAMMA_M1}
    members = [column.member(name) for name, column in every.items()]
    result = sizer.check({"code": code, "steel": "S355", "rules": rules, "members": members})
    for name, column in every.items():
        checks = result.members[name].checks
        if code == "CTE" and not column.closed:  # it may be held too closely to tip
            column.chi_LT = column.chi_LT if "ltb" in checks else 1
        k = column.annex_a() if annex == "A" else column.annex_b()
        assert [checks["interaction_y"].values[key] for key in ("kyy", "kyz", "kzy", "kzz")] == approx(k), (
            column
        )
        assert [checks[f"interaction_{axis}"].utilisation for axis in "yz"] == approx(column.equations(*k)), (
            column
        )
