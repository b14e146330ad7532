"""What the tables are made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from depot.ledger.forms import Entries, Payload, of_kind
from depot.ledger.models import Record
from depot.text import Text, text
from reports.spreadsheets import Value

State = TypeVar("State")
Source = TypeVar("Source", contravariant=True)
Item = TypeVar("Item")

Cell = Value | Text | bool


@dataclass(frozen=True)
class Column(Generic[Source]):
    heading: Text
    value: Callable[[Source], Cell]


@dataclass(frozen=True)
class FormColumns(Generic[State]):
    """A form's own columns. Those of different forms that have one heading share a column."""

    read: Callable[[Entries], State]
    columns: Sequence[Column[State]]

    def cells(self, entries: Entries) -> list[Cell]:
        state = self.read(entries)
        return [each.value(state) for each in self.columns]


def column(en: str, ru: str, value: Callable[[State], Cell]) -> Column[State]:
    return Column(text(en, ru), value)


def nth(items: Sequence[Item], place: int, part: Callable[[Item], Cell]) -> Cell:
    return part(items[place]) if -len(items) <= place < len(items) else None


def last_signer(entries: Entries, kind: type[Payload]) -> Cell:
    return nth(of_kind(entries, kind), -1, lambda entry: entry.record.signer_name)


def signer_of(record: Record | None) -> Cell:
    return record.signer_name if record else None
