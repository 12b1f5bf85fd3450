"""What every table of a scenario shares."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field


class Table(BaseModel):
    """Frozen; refuses unknown keys, NaN and infinity. Built on first use, to keep start-up quick."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def _as_name(value: Any) -> Any:
    return str(value) if type(value) is int else value


def _in_metres(value: float) -> float:
    if value > LONGEST:
        raise ValueError(f"is in m, and {value:g} looks like mm")
    return value


def in_millimetres(value: float) -> float:
    if 0 < abs(value) < 1:
        raise ValueError(f"is in mm, and {value:g} looks like m")
    return value


# Far beyond any structure, and small enough that no formula overflows.
LARGEST = 1e12
SMALLEST = 1e-9
LONGEST = 250.0  # m: a member or a spacing beyond it was typed in mm

Number = Annotated[float, Field(strict=True, ge=-LARGEST, le=LARGEST)]
Positive = Annotated[float, Field(strict=True, ge=SMALLEST, le=LARGEST)]
NonNegative = Annotated[float, Field(strict=True, ge=0, le=LARGEST)]
Length = Annotated[Positive, AfterValidator(_in_metres)]
Size = Annotated[Positive, AfterValidator(in_millimetres)]
Count = Annotated[int, Field(strict=True, ge=1)]
Name = Annotated[str, Field(min_length=1), BeforeValidator(_as_name)]
