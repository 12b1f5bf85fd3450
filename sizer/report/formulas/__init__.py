"""The written form of every check, by `Check.formula`. The rules never read it: tests hold the two together."""

from sizer.report.formulas import interaction, joints, sections, stability, torsion, tube_joints
from sizer.report.formulas.notation import Formula

FORMULAS: dict[str, Formula] = (
    sections.FORMULAS | stability.FORMULAS | interaction.FORMULAS | torsion.FORMULAS
) | (joints.FORMULAS | tube_joints.FORMULAS)
