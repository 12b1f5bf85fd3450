"""Where members and forces come from when they are in another file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple

from pydantic import BeforeValidator, Field, PrivateAttr

from sizer.notes import Note
from sizer.scenario.base import Name, Table
from sizer.scenario.members import Names

if TYPE_CHECKING:
    from sizer.scenario.model import Scenario

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".saf")


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _listed(value: Any) -> Any:
    return value.replace(",", " ").split() if isinstance(value, str) else value


LayoutName = Annotated[Literal["sizer", "sap2000", "etabs", "robot", "rfem", "saf"], BeforeValidator(_lower)]
Sense = Annotated[
    Literal["tension", "compression", "sagging", "hogging", "plus-y", "minus-y"], BeforeValidator(_lower)
]
Doubt = Literal[
    "envelopes", "unfactored", "peaks", "stations", "lengths", "units", "columns", "sheets", "cases", "members",
    "steel", "axes", "eccentricities", "releases", "rows", "signs",
]  # fmt: skip


class Source(Table):
    """A force table or a SAF workbook, and what it does not say about itself."""

    file: Name = Field(description="CSV or xlsx, relative to the scenario")
    layout: LayoutName | None = Field(None, description="by default recognised from the headers")
    units: Names | None = Field(None, description='such as "N, mm" or "kN, kNcm, m"; they override the file')
    positive: Annotated[tuple[Sense, ...], BeforeValidator(_listed)] = Field(
        (), description="what a positive N, My and Mz mean in the file; by default as in its layout"
    )
    decimal: Literal["point", "comma"] | None = Field(None, description="by default as the numbers show")
    sheets: Names | None = Field(None, description="names or patterns of the sheets to read")
    ignore: Names | None = Field(None, description="names or patterns of columns to pass over")
    members: Names | None = Field(None, description="names or patterns of the members to design")
    cases: Names | None = Field(None, description="names or patterns of the cases to design for")
    service: Names | None = Field(None, description="names or patterns of the cases for deflection alone")
    length_from_stations: bool = Field(False, description="accept the last station despite end offsets")
    use: Literal["loads", "forces"] | None = Field(None, description="SAF: analyse it, or take its results")
    group_by: Literal["section", "layer", "member"] | None = Field(
        None, description="SAF: what shares one section; by default what does so in the file"
    )
    finish: Literal["hot", "cold"] | None = Field(None, description="SAF, RFEM: of tubes that state none")
    accept: Annotated[tuple[Doubt, ...], BeforeValidator(_listed)] = Field(
        (), description="the kinds of doubt about the file that you answer for"
    )


class Offset(NamedTuple):
    """Of a member's centroid from the line between its nodes, in mm along the section's axes."""

    y: float
    z: float
    sideways: bool  # and that line runs along a side of the section
    upright: bool  # or along its top or its bottom


def _file_alone(value: Any) -> Any:
    return {"file": value} if isinstance(value, str) else value


class SourceKeys(Table):
    source: Annotated[Source | None, BeforeValidator(_file_alone, json_schema_input_type=Source | str)] = (
        Field(None, description="a force table or SAF workbook; [[members]] then add keys by name or pattern")
    )

    unverified: tuple[str, ...] = Field(
        (), description="doubts about the file that this came from; each leaves the result not verified"
    )

    _source_path: Path | None = PrivateAttr(None)  # kept when a SAF model has become plain nodes and members
    _source_sections: frozenset[str] = PrivateAttr(frozenset())  # those of [sections] that it defined
    _source_flat: frozenset[str] = PrivateAttr(frozenset())  # members whose tube was turned on its side
    _source_assumptions: tuple[Note, ...] = PrivateAttr(())
    _source_offsets: dict[str, Offset] = PrivateAttr({})  # of eccentric members
    _source_warnings: tuple[Note, ...] = PrivateAttr(())


def source_path(scenario: "Scenario") -> Path | None:
    """The file that the scenario reads, which no output may replace."""
    if scenario.source is None:
        return scenario._source_path
    return Path(scenario._file).parent / scenario.source.file.replace("\\", "/")


def with_source(scenario: "Scenario") -> "Scenario":
    """The scenario with the members, and the forces or the structure, of the file that it names."""
    path = source_path(scenario)
    if scenario.source is None or path is None:
        return scenario
    from sizer.scenario.tables.job import completed

    return completed(scenario, scenario.source, path)
