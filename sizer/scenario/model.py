"""The scenario: everything that the user says about a job."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PrivateAttr

from sizer.scenario.base import Count, Name, NonNegative, Number, Positive, Table
from sizer.scenario.force_table import ForceTable
from sizer.scenario.joints import JointKeys
from sizer.scenario.members import Member, MemberKeys
from sizer.scenario.source import SourceKeys
from sizer.scenario.structure import StructureKeys
from sizer.scenario.study import StudyKeys

CODE_SPELLINGS = {
    "EN1993": ("en1993", "en199311", "ec3", "eurocode", "eurocode3"),
    "CE": ("ce", "codigoestructural", "códigoestructural"),
    "CTE": ("cte", "ctedbsea", "dbsea"),
    "allowable-stress": ("allowablestress",),
}


def _code_name(value: Any) -> Any:
    bare = re.sub(r"[\s_-]", "", value).lower() if isinstance(value, str) else None
    return next((name for name, spellings in CODE_SPELLINGS.items() if bare in spellings), value)


CodeName = Annotated[Literal["EN1993", "CE", "CTE", "allowable-stress"], BeforeValidator(_code_name)]


class Rules(Table):
    """Overrides of the design code's own choices."""

    gamma_M0: Positive | None = Field(default=None, ge=1, description="partial factor for cross-sections")
    gamma_M1: Positive | None = Field(default=None, ge=1, description="partial factor for buckling")
    gamma_M2: Positive | None = Field(default=None, ge=1, description="partial factor for fracture and welds")
    fy_table: Literal["EN1993", "EN10025"] | None = Field(default=None, description="EN1993 or EN10025")
    ltb: Literal["rolled", "general"] | None = Field(
        default=None, description="rolled (6.3.2.3) or general (6.3.2.2)"
    )
    ltb_f: bool | None = Field(default=None, description="apply the factor f of (6.58)")
    interaction: Literal["A", "B"] | None = Field(default=None, description="Annex A or B")
    eta: Positive | None = Field(
        default=None, ge=1, le=1.2, description="η of EN 1993-1-5 5.1, for shear buckling"
    )
    max_utilisation: Positive | None = Field(
        default=None, le=1, description="the most that a check may reach"
    )
    second_order: bool | None = Field(
        default=None, description="by default where a sway mode has alpha_cr below 10"
    )
    imperfections: bool | None = Field(default=None, description="sway imperfections; by default in a frame")


class Material(Table):
    """For allowable-stress: MPa, and kg/m³."""

    E: Positive
    density: Positive
    tension: Positive
    compression: Positive


class Search(Table):
    max_sections: Count | None = Field(default=None, description="distinct sections in the whole structure")
    time_limit: Positive | None = Field(default=None, description="s")


class Dimensioned(Table):
    """A section by its dimensions, in mm."""

    shape: Literal[
        "welded-I", "I", "channel", "tee", "angle",
        "CHS hot", "CHS cold", "SHS hot", "SHS cold", "RHS hot", "RHS cold",
    ]  # fmt: skip
    h: Positive | None = None
    b: Positive | None = None
    D: Positive | None = None
    t: Positive | None = None
    tw: Positive | None = None
    tf: Positive | None = None
    r: NonNegative | None = Field(default=None, description="root radius, or a tube's outer corner radius")
    ri: NonNegative | None = Field(default=None, description="a tube's inner corner radius")
    a: NonNegative | None = Field(default=None, description="throat of a welded I's four fillet welds")


class Part(Table):
    section: Name
    y: Number = 0.0
    z: Number = 0.0
    rotation: Number = 0.0


class BuiltUp(Table):
    shape: Literal["built-up"]
    closed: bool = False
    parts: tuple[Part, ...] = Field(min_length=2)


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


class Scenario(StructureKeys, JointKeys, StudyKeys, SourceKeys):
    format: Literal[1] = Field(default=1, description="version of the file format")
    title: str = ""
    code: CodeName = "EN1993"
    steel: Name = "S275"
    rules: Rules = Field(default_factory=Rules)
    material: Material | None = None
    search: Search = Field(default_factory=Search)
    stock: Annotated[tuple[Name, ...], BeforeValidator(_listed)] = Field(
        default=(), description="CSV files of your own sections, beside the scenario"
    )
    sections: dict[str, Annotated[Dimensioned | BuiltUp, Field(discriminator="shape")]] = Field(default={})
    defaults: MemberKeys = Field(default_factory=MemberKeys, description="member keys for every group")
    groups: dict[str, MemberKeys] = Field(default={})
    members: tuple[Member, ...] = ()

    _file: str = PrivateAttr("")  # for messages, and to find the files that it names
    _table: ForceTable | None = PrivateAttr(None)
    # By limit state and name, the combinations that the standard patterns of load were found to lack.
    _missed: dict[tuple[str, str], dict[str, float]] = PrivateAttr({})
