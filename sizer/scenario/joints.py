"""Welded joints."""

from typing import Literal, Self

from pydantic import Field, model_validator

from sizer.scenario.base import Name, Number, Positive, Table


class Joints(Table):
    """Asks for a truss whose joints work too."""

    type: Literal["welded"] = Field("welded", description="how the bars are joined")
    gap: Number | None = Field(
        None,
        ge=-1000,
        le=1000,
        description="between web members, mm; negative is an overlap of tubes; chosen by default",
    )
    throat: Positive | None = Field(
        None, ge=3, le=30, description="of every fillet weld, mm; chosen by default"
    )
    extend_webs: bool = Field(True, description="a gusset may extend the web of a tee that is too short")
    slotted: bool | None = Field(
        None, description="tubes that cannot be welded to the chord may be slotted over a gusset"
    )
    overlap: bool = Field(True, description="tubes may overlap; false asks for gap joints only")
    skip: tuple[Name, ...] = Field((), description="nodes whose joints are designed elsewhere")

    @model_validator(mode="after")
    def _gap_is_allowed(self) -> Self:
        if not self.overlap and self.gap is not None and self.gap < 0:
            raise ValueError("a negative gap is an overlap, which overlap = false forbids")
        return self


class JointKeys(Table):
    joints: Joints | None = None
