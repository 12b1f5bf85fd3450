"""What the identifiers in a result are called in prose."""

from sizer.notes import Note

CHECK_TITLES = {
    "tension": Note("Tension"),
    "compression": Note("Compression"),
    "shear_y": Note("Shear along y"),
    "shear_z": Note("Shear along z"),
    "shear_buckling": Note("Shear buckling"),
    "torsion": Note("Torsion"),
    "bending_y": Note("Bending about y"),
    "bending_z": Note("Bending about z"),
    "section_interaction": Note("Combined forces on the section"),
    "section_torsion": Note("Warping with the other forces"),
    "buckling_y": Note("Buckling about y"),
    "buckling_z": Note("Buckling about z"),
    "buckling_v": Note("Buckling about v"),
    "buckling_torsional": Note("Torsional buckling"),
    "ltb": Note("Lateral-torsional buckling"),
    "ltb_z": Note("Lateral-torsional buckling under Mz"),
    "interaction_y": Note("Buckling with bending, y"),
    "interaction_z": Note("Buckling with bending, z"),
    "interaction_torsion": Note("Buckling with torsion"),
    "slenderness": Note("Slenderness limit"),
    "deflection": Note("Deflection"),
    "stress": Note("Stress"),
    "displacement": Note("Displacement"),
    "weld": Note("Weld"),
    "bar_shear": Note("Shear of the bar beside its welds"),
    "block_tearing": Note("Block tearing"),
    "whitmore": Note("Yield of the plate"),
    "plate_buckling": Note("Buckling of the plate"),
    "net_section": Note("Net section"),
    "throat": Note("Throat of the weld"),
    "fit": Note("Room for the welds"),
    "gusset_seam": Note("Gusset along the chord"),
    "gusset_weld": Note("Weld of the gusset"),
    "chord_shear": Note("Shear of the chord"),
    "chord_end": Note("End of the chord"),
    "least_strength": Note("Least strength of the joint"),
    "chord_face": Note("Chord face"),
    "punching": Note("Punching shear"),
    "brace": Note("Brace failure"),
    "chord_gap": Note("Chord in the gap"),
    "unbalanced": Note("Load through the chord"),
    "chord_eccentricity": Note("Chord with the eccentricity"),
    "splice": Note("Splice"),
    "range": Note("Range of validity"),
    "joint_steel": Note("Joints"),
    "max_sections": Note("Too many distinct sections"),
    "per_section": Note("Dearer, with the charge for one more section"),
    "stability": Note("Stability"),
    "structure": Note("Whole structure"),
    "max_depth": Note("Greatest depth"),
    "max_width": Note("Greatest width"),
    "min_thickness": Note("Least thickness"),
    "min_free_web": Note("Least free web"),
}
CODE_TITLES = {
    "EN1993": Note("Eurocode 3, EN 1993-1-1:2005"),
    "CE": Note("Código Estructural, Annex 22"),
    "CTE": Note("CTE DB SE-A"),
    "allowable-stress": Note("Allowable stress"),
}
# The keys and values of a section's record that are words, not symbols.
SECTION_WORDS = {
    word.template: word
    for word in (
        *(Note("family"), Note("shape"), Note("finish"), Note("gap"), Note("free_web")),
        *(Note("mass_kg_m"), Note("surface_m2_m"), Note("alpha_deg")),
        *(Note("channel"), Note("tee"), Note("angle"), Note("double-angle"), Note("box"), Note("built-up")),
        *(Note("bar"), Note("rolled"), Note("welded"), Note("hot"), Note("cold")),
    )
}
WORDS_IN_CLAUSES = (
    *(
        Note("Annex A"),
        Note("allowable stress"),
        Note("table"),
        Note("tables"),
        Note("and"),
        Note("to"),
        Note("Whitmore section"),
    ),
    *(Note("for two walls"), Note("K and X in proportion"), Note("with shear lag")),
)
WORDS_IN_CASES = (Note(", 2nd order"), Note(" (design)"), Note(", buckling"), Note(", nominal moments"))
