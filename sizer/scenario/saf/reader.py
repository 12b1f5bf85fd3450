"""A scenario that names a SAF workbook, completed from its loads or from its forces."""

from sizer.errors import InputError
from sizer.notes import Note, listed
from sizer.scenario.model import Scenario
from sizer.scenario.saf import holds, loads
from sizer.scenario.saf.book import MATERIALS, MEMBERS, METRIC, RESULTS, SECTIONS, Saf
from sizer.scenario.saf.model import structure_of
from sizer.scenario.saf.results import reading_of
from sizer.scenario.source import Source
from sizer.scenario.tables.job import SCENARIO_PLACES, noted, with_forces
from sizer.scenario.tables.layouts import LAYOUTS, bare
from sizer.scenario.tables.reading import Findings
from sizer.scenario.tables.sheets import Worksheet
from sizer.scenario.tables.unread import may_hold_forces
from sizer.scenario.tables.workbook import Workbook

READ = (
    *("Project", "Model", MATERIALS, SECTIONS, MEMBERS, RESULTS, "StructuralPointConnection"),
    *("StructuralLoadGroup", "StructuralLoadCase", "StructuralLoadCombination"),
    *(holds.SUPPORTS, holds.HINGES, *loads.SHEETS),
)
# These neither carry load nor apply it.
INERT = ("structuralstorey", "structuralproxy", "structuralcurveedge")
OF_THE_FORMAT = ("structural", "relconnects", "result", "compositeshape", "nonlinearfunction")
FOR_TABLES, FOR_FORCES = ("units", "decimal", "sheets", "ignore"), ("positive", "cases", "service", "members")


def completed(scenario: Scenario, source: Source, book: Workbook, file: str) -> Scenario:
    saf, findings = Saf(book), Findings()
    has_forces = saf.holds(RESULTS)
    use = source.use or ("forces" if has_forces and not any(map(saf.holds, loads.SHEETS)) else "loads")
    for key in FOR_TABLES + (FOR_FORCES if use == "loads" else ()):
        if getattr(source, key):
            raise InputError(f"this does not apply to the {use} of a SAF workbook", f"source.{key}")
    units = "kN, kNm, m" if saf.scales is METRIC else "kip, kip-ft, ft"
    findings.assumptions.append(Note("Units taken for the file: {units}.", units=units))
    if bare(saf.national_code) not in ("", "ecstandarden"):
        note = Note(
            "The workbook was made for {standard}; its national parameters are not read.",
            standard=saf.national_code,
        )
        findings.warnings.append(note)
    unread = [title for key, title in saf.titles.items() if key not in map(bare, READ) and saf.holds(title)]
    if unread:
        foreign = (Worksheet(book, title) for title in unread if not bare(title).startswith(OF_THE_FORMAT))
        harmless = not any(may_hold_forces(sheet, None, LAYOUTS["sizer"]) for sheet in foreign)
        findings.doubt(
            "sheets", Note("Sheets that were not read: {sheets}.", sheets=listed(unread)), harmless
        )
    if use == "forces":
        return with_forces(scenario, source, reading_of(saf, source, findings), file)
    try:
        _refuse_unsupported(scenario, unread)
        keys = structure_of(scenario, source, saf, findings)
    except InputError as error:
        if (
            has_forces
            and error.cause.endswith("not supported")
            and not error.place.startswith(SCENARIO_PLACES)
        ):
            raise InputError(
                f"{error.cause}; --use forces takes the workbook's results", error.place
            ) from None
        raise
    findings.assumptions.insert(0, Note("The model and its loads were read from {file}.", file=file))
    return noted(scenario, keys | {"source": None}, findings, source)


def _refuse_unsupported(scenario: Scenario, unread: list[str]) -> None:
    if scenario.nodes or scenario.truss or scenario.portal:
        raise InputError(
            "the structure comes from the workbook; leave out nodes, truss and portal", "source.file"
        )
    acting = [
        t
        for t in unread
        if bare(t).startswith(("structural", "relconnects")) and not bare(t).startswith(INERT)
    ]
    if acting:
        raise InputError(f"what is on these sheets ({', '.join(acting)}) is not supported")
