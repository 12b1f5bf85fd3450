"""What a run returns, in the user's units: m, kN, kNm, MPa, kg; mm for sections and displacements."""

import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, is_dataclass, replace
from functools import cached_property, partial
from os import PathLike
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from sizer.notes import Note

if TYPE_CHECKING:
    from pandas import DataFrame

FORMAT = 1
T = TypeVar("T")


class Lazy(Mapping[str, T], Generic[T]):
    """A mapping whose values are worked out, all together, when the first is asked for."""

    def __init__(self, build: Callable[[], Mapping[str, T]]) -> None:
        self._build = build

    @cached_property
    def _built(self) -> Mapping[str, T]:
        return self._build()

    def __getitem__(self, key: str) -> T:
        return self._built[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._built)

    def __len__(self) -> int:
        return len(self._built)

    def __repr__(self) -> str:
        return repr(self._built)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self._built),)


@dataclass(frozen=True)
class Check:
    """One check under its worst combination. `utilisation` is None where it applies and is not verified."""

    utilisation: float | None
    clause: str
    case: str
    values: Mapping[str, float]
    formula: str = ""  # which form of the rule gave it; a report finds the written formula by this
    reason: Note | None = None  # why it is not verified


@dataclass(frozen=True)
class Forces:
    """The envelope of the ultimate combinations: signed for N, the largest magnitude for the rest."""

    N_min: float
    N_max: float
    Vy: float
    Vz: float
    My: float
    Mz: float
    T: float


@dataclass(frozen=True)
class MemberResult:
    section: str | None
    group: str
    length: float
    section_class: int | None = field(metadata={"key": "class"})
    utilisation: float | None
    governing: str | None
    forces: Forces
    checks: Mapping[str, Check]
    pack_spacing_mm: float | None = None  # the widest at which two angles act as one


@dataclass(frozen=True)
class Candidate:
    """A section that was not chosen, with its worst check. `utilisation` is None if that is not verified."""

    section: str
    check: str
    utilisation: float | None
    mass_kg: float
    reason: Note | None = None


@dataclass(frozen=True)
class Runners:
    """How the sections that were not chosen fare in one group."""

    rejected: Sequence[Candidate] = ()
    best_by_family: Mapping[str, Candidate] = field(default_factory=dict)
    closest: Candidate | None = None


@dataclass(frozen=True)
class GroupResult:
    section: str | None
    family: str | None
    steel: str
    area_mm2: float | None
    length: float
    mass_kg: float | None
    surface_m2: float | None
    utilisation: float | None
    governing: str | None
    governing_member: str | None
    members: Sequence[str]
    _runners: Callable[[], Runners] = field(default=Runners, repr=False, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        """What works the runners out holds the whole analysis, which cannot be pickled."""
        return vars(self) | {"_runners": partial(replace, self._runners())}

    @property
    def rejected(self) -> Sequence[Candidate]:
        """The lighter candidates, lightest first; all of them where nothing fits."""
        return self._runners().rejected

    @property
    def best_by_family(self) -> Mapping[str, Candidate]:
        """The lightest section of each family that passes the member checks."""
        return self._runners().best_by_family

    @property
    def closest(self) -> Candidate | None:
        """Where nothing fits, the candidate with the lowest utilisation."""
        return self._runners().closest


@dataclass(frozen=True)
class Objective:
    """The cost or the carbon, where that was minimised in place of the mass."""

    name: str
    unit: str
    value: float
    lower_bound: float | None  # proven; None where nothing was searched for
    optimal: bool


@dataclass(frozen=True)
class Restraint:
    """A lateral restraint that the model assumes: at a node, `at` m along a member, or all along one."""

    force: float  # in either sense; kN, or kN/m where it is continuous
    case: str
    node: str | None = None
    member: str | None = None
    at: float | None = None


@dataclass(frozen=True)
class Result:
    title: str
    code: str
    ok: bool
    mass_kg: float
    lower_bound_kg: float
    optimal: bool
    groups: Mapping[str, GroupResult]
    members: Mapping[str, MemberResult] = field(repr=False)
    assumptions: Sequence[Note] = ()
    warnings: Sequence[Note] = ()
    max_utilisation: float = 1.0
    analyses: int = 0
    alpha_cr: float | None = None
    reactions: Mapping[str, Mapping[str, Mapping[str, float]]] = field(default_factory=dict, repr=False)
    displacements: Mapping[str, Mapping[str, Mapping[str, float]]] = field(default_factory=dict, repr=False)
    limits: Sequence[Check] = ()  # one for each displacement limit
    joints: Mapping[str, Any] = field(default_factory=dict, repr=False)
    joint_steel: Any = None  # gussets and packs, and what the joints cost in mass
    objective: Objective | None = None  # `lower_bound_kg` and `optimal` speak of the mass all the same
    restraints: Sequence[Restraint] = field(default=(), repr=False)
    # What a report draws, by subject. Not part of the stored result.
    _figures: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as `--json` prints it."""
        return {"format": FORMAT, **plain(self)}

    def to_json(self) -> str:
        return json.dumps(self.to_dict(), indent=1, allow_nan=False)

    def to_frame(self) -> "DataFrame":
        """A row for each group."""
        from pandas import DataFrame

        keys = ("section", "utilisation", "governing", "mass_kg", "length", "steel")
        rows = [[name, *(getattr(group, key) for key in keys)] for name, group in self.groups.items()]
        return DataFrame(rows, columns=["group", *keys])

    def write(self, path: str | PathLike[str], lang: str = "en") -> None:
        """Write `.html`, `.xlsx`, `.csv` or `.json`, by the extension; never over one of the job's inputs."""
        from sizer.report.outputs import write_result

        write_result(self, path, lang)

    def _repr_html_(self) -> str:
        from sizer.report.page import notebook

        return notebook(self)


def plain(value: Any) -> Any:
    """Dataclasses and mappings as what JSON holds. A number that is not finite becomes null."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str):
        return str(value)
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, Sequence):
        return [plain(item) for item in value]
    if is_dataclass(value):
        public = (each for each in fields(value) if not each.name.startswith("_"))
        data = {each.metadata.get("key", each.name): plain(getattr(value, each.name)) for each in public}
        return data | plain(value._runners()) if isinstance(value, GroupResult) else data
    return value
