"""What each program calls its columns, and which of its signs differ from ours."""

import unicodedata
from dataclasses import dataclass, field
from functools import cached_property

from sizer.scenario.members import COMPONENTS, MemberKeys

FORCE_ROLES = (*COMPONENTS, "compression", "tension")
KEY_ROLES = ("group", *(key for key in MemberKeys.model_fields if key != "forces"))
IGNORED = "ignored"


def bare(header: str) -> str:
    """Lower-case letters and digits alone, without accents."""
    plain = unicodedata.normalize("NFKD", header).casefold().replace("β", "beta")
    return "".join(filter(str.isalnum, plain))


# A role's spellings. Those after a bar are taken only if no column has one from before it.
SPELLINGS = {
    "member": "member memberno memberid membername bar barno barra nobarra nbarra miembro pieza"
    " | element elemento name nombre | beam viga id",
    "case": "combination loadcombination combo comb combinacion combinaciondecarga combinaciondecargas"
    " | case loadcase lc caso casodecarga casodecargas hipotesis hipotesisdecarga",
    "x": "x dx station estacion abscisa posicionx | position posicion location distance distancia",
    "N": "n nx ned nsd nd axial axialforce axialload normal normalforce axil",
    "Vy": "vy vyvu vyed vysd vyd qy sheary cortantey",
    "Vz": "vz vzvv vzed vzsd vzd qz shearz cortantez",
    "My": "my mymu myed mysd myd momenty momentoy flectory",
    "Mz": "mz mzmv mzed mzsd mzd momentz momentoz flectorz",
    "T": "t ted mt mted mx mxed torsion torque torsor",
    "compression": "compression compresion",
    "tension": "tension traccion",
    "service": "service servicio",
    "case_type": "casetype",
    "step": "steptype",
    "drawn": "crosssection profile",
    **{key: bare(key) for key in KEY_ROLES},
    "group": "group grupo",
    "length": "length longitud | l span luz",
    "steel": "steel grade steelgrade steelquality acero tipodeacero calidad | material",
    "section": "section seccion perfil",
    "candidates": "candidates candidatos",
    "restraints": "restraints arriostramientos",
}


@dataclass(frozen=True)
class Layout:
    title: str
    marks: tuple[str, ...] = ()  # it is recognised by headers that include one of each of these
    needs: tuple[str, ...] = ("member",)
    spellings: dict[str, str] = field(default_factory=dict)
    flipped: tuple[str, ...] = ()
    end_offsets: bool = False  # stations may stop short of the nodes

    @cached_property
    def roles(self) -> dict[str, tuple[str, int]]:
        """For each spelling, its role and its rank there. A program's own spellings come before ours."""
        return {
            word: (role, first + rank)
            for first, spellings in ((10, SPELLINGS), (0, self.spellings))
            for role, tiers in spellings.items()
            for rank, tier in enumerate(tiers.split("|"))
            for word in tier.split()
        }

    def marked_by(self, headers: set[str]) -> bool:
        return all(headers.intersection(words.split()) for words in self.marks)


_DRAWN = {"drawn": "crosssection section"}
_CSI = _DRAWN | {
    "case": "outputcase loadcasecombo",
    "N": "p",
    "Vz": "v2",
    "Vy": "v3",
    "My": "m3",
    "Mz": "m2",
    "step_number": "stepnum stepnumber",
    IGNORED: "frameelem element elemstation location steplabel",
}
_ROBOT_KEYS = " ".join(
    member + middle + case
    for member in ("member", "bar", "barra", "barre")
    for middle in ("node", "point", "nudo", "nodo", "punto", "noeud", "nœud", "no", "ponto")
    for case in ("case", "caso", "cas")
)

# In the order in which they are tried.
LAYOUTS = {
    "etabs": Layout(
        "ETABS",
        marks=("p v2 v3 m2 m3", "story uniquename"),
        needs=("member", "case", "x"),
        spellings=_CSI | {"member": "uniquename | beam column brace label", "storey": "story"},
        flipped=("Vz",),
        end_offsets=True,
    ),
    "sap2000": Layout(
        "SAP2000",
        marks=("p v2 v3 m2 m3", "frame outputcase v2 v3 m2 m3"),
        needs=("member", "case", "x"),
        spellings=_CSI | {"member": "frame"},
        flipped=("Vz",),
        end_offsets=True,
    ),
    "robot": Layout(
        "Robot",
        marks=(_ROBOT_KEYS,),
        spellings=_DRAWN | {"member": _ROBOT_KEYS, "N": "fx", "Vy": "fy", "Vz": "fz"},
        flipped=("N",),
    ),
    "rfem": Layout(
        "RFEM",
        marks=("memberno barranum", "nodeno nudonum locationx"),
        needs=("member", "x"),
        spellings={
            "member": "memberno barranum",
            "node": "nodeno nudonum node",
            "x": "locationx posicionx",
            "drawn": "crosssection section sectionmembercomment seccioncomentariodebarra",
            "section_number": "sectionno crosssectionno",
            IGNORED: "flags",
        },
    ),
    "sizer": Layout("sizer"),
}
