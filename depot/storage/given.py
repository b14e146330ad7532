"""Many questions in one statement, whose text is the same for any number of them, so it is planned once."""

from collections.abc import Iterable, Mapping

from sqlalchemy import JSON, TableValuedAlias, bindparam, column, func


def given_rows(parameter: str) -> TableValuedAlias:
    """A table of what `numbered` makes: `key` is a row's place, as text, and `value` holds its fields."""
    return func.json_each(bindparam(parameter, type_=JSON)).table_valued("key", column("value", JSON))


def numbered(rows: Iterable[Mapping[str, object]]) -> dict[str, Mapping[str, object]]:
    return {str(place): row for place, row in enumerate(rows)}
