"""The base of every payload, and the number and text types that they share."""

import re
from datetime import UTC, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    AwareDatetime,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidationInfo,
)
from pydantic_core import PydanticCustomError

from depot.common.invisible import is_blank, without_direction_marks
from depot.common.typed_numbers import parse_decimal

Mark = Literal["official", "book", "secondary", "estimate"]

NEW_INPUT = {"new_input": True}
"""The context under which a validator may refuse what a stored record of an older release holds."""

_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Schema(BaseModel):
    """Immutable; unknown keys, NaN and infinity are errors."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True, defer_build=True
    )


def _as_typed(value: Any, info: ValidationInfo) -> Any:
    number = parse_decimal(value, info.field_name) if isinstance(value, str) else value
    if isinstance(value, bool) or (isinstance(value, str) and number is None):
        raise PydanticCustomError("number_parsing", "a number is needed")
    return number


@lru_cache(maxsize=4096)
def _fits_json(value: Decimal) -> Decimal:
    # A sealed figure must read back from JSON exactly as it was judged.
    if value and not -9 <= value.adjusted() < 15:
        raise PydanticCustomError("number_range", "the number is out of range")
    whole = int(value)
    return Decimal(whole if whole == value else str(float(value)))


def _as_json(value: Decimal) -> int | float:
    return int(value) if value == value.to_integral_value() else float(value)


def _storable(value: str, info: ValidationInfo) -> str:
    if _UNSTORABLE.search(value):
        raise PydanticCustomError("control_character", "control characters are not allowed")
    if info.context != NEW_INPUT:
        return value
    if is_blank(value):
        raise PydanticCustomError("string_too_short", "nothing visible is written")
    return without_direction_marks(value).strip()


def _to_the_minute(moment: datetime) -> datetime:
    if not 1970 < moment.year < 2200:
        raise PydanticCustomError("year_range", "check the year")
    return moment.astimezone(UTC).replace(second=0, microsecond=0)


Exact = Annotated[
    Decimal,
    BeforeValidator(_as_typed),
    AfterValidator(_fits_json),
    PlainSerializer(_as_json, when_used="json"),
]
"""A norm or a reading: `Decimal` inside, a JSON number outside."""

Real = Annotated[float, BeforeValidator(_as_typed)]
Whole = Annotated[int, BeforeValidator(_as_typed)]
ShortText = Annotated[str, Field(min_length=1, max_length=200), AfterValidator(_storable)]
Key = Annotated[str, Field(pattern="^[a-z0-9_-]{1,40}$")]
Paragraph = Annotated[str, Field(min_length=1, max_length=2000), AfterValidator(_storable)]
Moment = Annotated[AwareDatetime, AfterValidator(_to_the_minute)]
Id = Annotated[Whole, Field(gt=0, lt=2**31)]


class Named(Schema):
    """A station or a section, as it was called when the record was signed."""

    id: Id
    name: str
