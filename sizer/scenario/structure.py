"""Geometry, supports and loads. m, kN and kNm, in global axes with z up."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, model_validator

from sizer.scenario.base import Count, Length, Name, NonNegative, Number, Positive, Table

MAX_MEMBERS = 200_000
MAX_PANELS = 40_000
MAX_COMBINATIONS = 2_000
MAX_PURLIN_BAYS = 100

SELF_WEIGHT = "self_weight"
DIRECTIONS = ("ux", "uy", "uz", "rx", "ry", "rz")
ACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
LINE_LOADS = ("qx", "qy", "qz", "qn")
AREA_LOADS = ("px", "py", "pz", "pn")


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str | int) else value


Names = Annotated[tuple[Name, ...], Field(min_length=1), BeforeValidator(_listed)]
Point = Annotated[tuple[Number, ...], Field(min_length=2, max_length=3)]
Direction = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Support = Literal["pinned", "fixed", "roller"] | Annotated[tuple[Direction, ...], Field(min_length=1)]
Intensity = Number | tuple[Number, Number]
Category = Literal["residential", "office", "public", "shopping", "storage", "parking", "roof"]


class Spring(Table):
    """Stiffness to the ground: kN/m, and kNm per radian."""

    ux: Positive | None = None
    uy: Positive | None = None
    uz: Positive | None = None
    rx: Positive | None = None
    ry: Positive | None = None
    rz: Positive | None = None


class Load(Table):
    """On nodes; at a point of members; or spread along them, where [a, b] runs from a to b."""

    model_config = ConfigDict(populate_by_name=True)

    node: Names | None = Field(None, description="a node, or a list")
    member: Names | None = Field(None, description="a member, or a list")
    group: Names | None = Field(None, description="each member of a group, or of a list")
    at: NonNegative | None = Field(None, description="of a point load, m from the member's start")
    Fx: Number | None = Field(None, description="kN")
    Fy: Number | None = Field(None, description="kN")
    Fz: Number | None = Field(None, description="kN")
    Mx: Number | None = Field(None, description="kNm, on a node")
    My: Number | None = Field(None, description="kNm, on a node")
    Mz: Number | None = Field(None, description="kNm, on a node")
    qx: Intensity | None = Field(None, description="kN/m")
    qy: Intensity | None = Field(None, description="kN/m")
    qz: Intensity | None = Field(None, description="kN/m")
    qn: Intensity | None = Field(None, description="kN/m square to the member; positive lifts it")
    px: Intensity | None = Field(None, description="kN/m², times the spacing")
    py: Intensity | None = Field(None, description="kN/m², times the spacing")
    pz: Intensity | None = Field(None, description="kN/m², times the spacing")
    pn: Intensity | None = Field(None, description="kN/m² square to the member; positive lifts it")
    start: NonNegative | None = Field(None, alias="from", description="m from the member's start")
    end: Positive | None = Field(None, alias="to", description="m from the member's start")
    x_range: tuple[Number, Number] | None = Field(None, description="only between these global x, m")
    on_plan: bool = Field(False, description="per metre on plan, as snow is, not per metre of member")
    purlin_bays: Count | None = Field(
        None,
        le=MAX_PURLIN_BAYS,
        description="the load comes through purlins, with this many bays on a member",
    )

    def given(self, *keys: str) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if len(self.given("node", "member", "group")) != 1:
            raise ValueError("give one of node, member and group")
        forces, spread = self.given(*ACTIONS), self.given(*LINE_LOADS, *AREA_LOADS)
        extent = self.on_plan or self.given("start", "end", "x_range", "purlin_bays")
        if not forces and not spread:
            raise ValueError("the load has no value: give Fx, Fy, Fz on a node, or qx, qy, qz on a member")
        if self.node and (spread or extent or self.at is not None):
            raise ValueError("a load on a node takes only Fx, Fy, Fz, Mx, My and Mz")
        if not self.node and self.given("Mx", "My", "Mz"):
            raise ValueError("a moment goes on a node: put one where it acts")
        if (forces or self.at is not None) and (spread or extent):
            raise ValueError("give a point load and a spread load as two entries")
        if not self.node and forces and self.at is None:
            raise ValueError(f"{forces[0]} on a member needs at, its distance from the member's start")
        return self

    @model_validator(mode="after")
    def _has_extent(self) -> Self:
        if self.end is not None and self.end <= (self.start or 0.0):
            raise ValueError("from must be less than to")
        if self.x_range and self.x_range[1] <= self.x_range[0]:
            raise ValueError("x_range must rise")
        if self.x_range and self.given("start", "end"):
            raise ValueError("give x_range, or from and to, not both")
        if self.on_plan and self.given("qn", "pn"):
            raise ValueError("a load square to the member is not on plan")
        return self


class LoadCase(Table):
    kind: Literal["permanent", "imposed", "snow", "wind", "design"] = Field(
        description="design is already factored, and used alone"
    )
    loads: tuple[Load, ...] = ()
    category: Category | None = Field(None, description="of an imposed load; sets psi0")
    psi0: NonNegative | None = Field(None, le=1, description="combination factor; by default the code's")
    exclusive: Name | None = Field(None, description="cases with the same label never act together")
    action: Name | None = Field(None, description="cases with the same label are one action, with one factor")
    pattern: bool = Field(False, description="load its spans in every arrangement that matters")
    lifts: bool = Field(False, description="a permanent or imposed load is meant to point up")

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        if self.category and self.kind != "imposed":
            raise ValueError("only an imposed case has a category")
        varies = self.psi0 is not None or self.exclusive or self.action or self.pattern
        if self.kind in ("permanent", "design") and varies:
            raise ValueError(
                f"psi0, exclusive, action and pattern are for variable cases, not a {self.kind} one"
            )
        return self


Factors = Annotated[dict[str, Number], Field(min_length=1)]


class Combinations(Table):
    """Your own, by name, each a table of load cases and factors. They replace the code's of that kind."""

    ultimate: dict[str, Factors] = Field(default={}, max_length=MAX_COMBINATIONS)
    characteristic: dict[str, Factors] = Field(default={}, max_length=MAX_COMBINATIONS)
    ultimate_by_code: dict[str, Factors] = Field(
        default={},
        max_length=MAX_COMBINATIONS,
        description="the code combines just these cases, so multiplied",
    )
    characteristic_by_code: dict[str, Factors] = Field(
        default={}, max_length=MAX_COMBINATIONS, description="the same, for deflections"
    )


class Limit(Table):
    nodes: Names | None = Field(None, description="every node by default")
    directions: Annotated[
        tuple[Literal["ux", "uy", "uz"], ...], Field(min_length=1), BeforeValidator(_listed)
    ] = Field(("uz",), description="each is limited on its own")
    max_mm: Positive


class Truss(Table):
    type: Literal["pratt", "howe", "warren"]
    span: Positive = Field(description="m")
    depth: Positive = Field(description="between the chords' axes where it is greatest, m")
    panels: Count = Field(le=MAX_PANELS, description="equal bays of the bottom chord")
    shape: Literal["parallel", "pitched", "mono-pitch", "saw-tooth"] = "parallel"
    end_depth: NonNegative | None = Field(
        None, description="at the eaves of a sloping chord, m; 0 by default"
    )
    ridge: Count | None = Field(None, description="panels under a saw-tooth's left slope; 3 in 4 by default")
    hinged_web: bool | None = Field(
        None,
        description="in a frame model: continuous chords, hinged web members; so by default with [joints]",
    )
    top_restraint_every: Count = Field(1, description="panels between restraints out of plane")
    bottom_restraint_every: Count | None = Field(
        None, description="the same; by default at the supports only"
    )

    @model_validator(mode="after")
    def _can_be_drawn(self) -> Self:
        if self.shape == "parallel" and self.end_depth is not None:
            raise ValueError("end_depth needs a sloping shape")
        if self.end_depth is not None and self.end_depth >= self.depth:
            raise ValueError("end_depth must be less than depth")
        if self.shape != "parallel" and self.panels < 2:
            raise ValueError(f"a {self.shape} truss needs two panels or more")
        if self.shape == "pitched" and self.type != "warren" and self.panels % 2:
            raise ValueError(f"a pitched {self.type} truss needs an even number of panels")
        if self.ridge is not None and (self.shape != "saw-tooth" or self.ridge >= self.panels):
            raise ValueError("ridge is for a saw-tooth truss, and must be less than panels")
        return self


class Portal(Table):
    span: Positive = Field(description="of each bay, m")
    height: Positive = Field(description="to the eaves, m")
    rise: NonNegative = Field(description="from the eaves to the ridge, m")
    bays: Count = Field(1, le=MAX_PANELS)
    bases: Literal["pinned", "fixed"] = "pinned"


class StructureKeys(Table):
    model: Literal["frame", "truss"] = Field("frame", description="rigid joints, or axial bars only")
    truss: Truss | None = Field(None, description="draws a truss")
    portal: Portal | None = Field(None, description="draws a pitched portal frame")
    nodes: dict[str, Point] = Field(default={}, max_length=MAX_MEMBERS, description="[x, z] or [x, y, z], m")
    supports: dict[str, Support] = Field(default={}, description="pinned, fixed, roller, or directions")
    springs: dict[str, Spring] = Field(default={}, description="by node")
    held_out_of_plane: tuple[Name, ...] | None = Field(
        None, description="in a plane model, the only nodes so held besides the supports"
    )
    shear_deformation: bool = Field(False, description="count it in the analysis")
    self_weight: bool = Field(True, description="add the weight of the chosen sections")
    spacing: Length | None = Field(None, description="between trusses or frames, m; multiplies area loads")
    altitude: Number = Field(0.0, description="of the site, m; above 1000 snow has a larger psi0")
    load_cases: dict[str, LoadCase] = Field(default={}, max_length=MAX_COMBINATIONS)
    combinations: Combinations = Field(default_factory=Combinations)
    limits: tuple[Limit, ...] = Field((), description="on displacements, in the characteristic combinations")

    @property
    def is_structure(self) -> bool:
        """Forces come from an analysis. Any key that only a structure reads makes it one, so none is lost."""
        drawn = self.truss or self.portal or self.nodes or self.supports or self.springs
        listed = any(rows for _, rows in self.combinations)
        return bool(drawn or listed or self.load_cases or self.limits)
