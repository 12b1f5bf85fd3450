"""Steel grades, and their strengths by thickness."""

import re

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.sections.table import Finish

# EN 10025-2 to -4, which DB SE-A table 4.1 follows as far as 63 mm: fy up to each thickness, then fu up to
# 100 mm and above. S420 and S460 take the lower of their N and M qualities.
THICKNESS = (16, 40, 63, 80, 100, 150)
EN10025 = {
    235: ((235, 225, 215, 215, 215, 195), (360, 350)),
    275: ((275, 265, 255, 245, 235, 225), (410, 400)),
    355: ((355, 345, 335, 325, 315, 295), (470, 450)),
    420: ((420, 400, 390, 370, 360, 340), (470, 460)),
    450: ((450, 430, 410, 390, 380, 380), (550, 530)),
    460: ((460, 440, 430, 410, 400, 380), (500, 490)),
}
EN10025_THIN_FU = {420: 520, 460: 540}  # up to 40 mm

# EN 1993-1-1 table 3.1: (fy, fu) up to 40 mm and up to 80 mm.
TABLE_3_1 = {
    235: ((235, 360), (215, 360)),
    275: ((275, 430), (255, 410)),
    355: ((355, 490), (335, 470)),
    420: ((420, 520), (390, 500)),
    450: ((440, 550), (410, 550)),
    460: ((460, 540), (430, 530)),
}
# Where it gives a product less: fu up to 40 mm, up to 80 mm, and of a cold-formed tube.
LOWER_FU = {
    "S235W": (360, 340, 360),
    "S275N": (390, 370, 370),
    "S275M": (370, 360, 360),
    "S355N": (490, 470, 470),
    "S355M": (470, 450, 470),
    "S420": (520, 500, 500),
    "S460": (540, 530, 530),
}

_GRADE = re.compile(r"S?(\d{3})(JR|J0|JO|J2|K2|NL|ML|QL|N|M|Q)?H?(?:G\d|(W))?(?:\+(?:N|M|AR))?")


def steel_name(text: str) -> str:
    """`S 275 JR` as `S275`. The quality stays only where it lowers the strength."""
    found = _GRADE.fullmatch(re.sub(r"[\s_-]", "", text).upper())
    if not found or int(found[1]) not in TABLE_3_1:
        raise InputError(f'unknown steel "{text}"; the grades are ' + ", ".join(f"S{g}" for g in TABLE_3_1))
    product = f"S{found[1]}{found[3] or (found[2] or '')[:1]}"
    return product if product in LOWER_FU else f"S{found[1]}"


def grade_of(steel: str) -> int:
    return int(steel[1:4])


def strengths(
    steel: str, thickness: Array, table: str, finish: Array | Finish = Finish.ROLLED
) -> tuple[Array, Array]:
    """fy and fu, NaN beyond the tables. Table 3.1 stops at 80 mm, where the product standard takes over."""
    grade = grade_of(steel)
    yields, (fu_thin, fu_thick) = EN10025[grade]
    fy = np.array([*yields, np.nan])[np.searchsorted(THICKNESS, thickness)]
    fu = np.select(
        [thickness <= 40, thickness <= 100], [EN10025_THIN_FU.get(grade, fu_thin), fu_thin], fu_thick
    )
    if table == "EN1993":
        bands = [thickness <= 40, thickness <= 80]
        fy = np.select(bands, [row[0] for row in TABLE_3_1[grade]], fy)
        fu = np.select(bands, [row[1] for row in TABLE_3_1[grade]], fu)
    if steel in LOWER_FU:
        thin, thick, cold = LOWER_FU[steel]
        fu = np.minimum(fu, np.where(finish == Finish.COLD, cold, np.where(thickness <= 40, thin, thick)))
    if grade == 235:
        fu = np.where((finish == Finish.HOT) & (thickness > 40), LOWER_FU["S235W"][1], fu)
    return fy.astype(float), fu.astype(float)
