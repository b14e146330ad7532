"""A document as it stood after each of its records, with the norms that each was made under."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta

from pydantic import BaseModel

from depot.brakes.editions import NamedEdition
from depot.crews.norms import CrewNorms
from depot.findings import Finding
from depot.ledger.clocks import clock_error
from depot.ledger.forms import Entry, Payload, State, Summary, all_forms, read_entry
from depot.ledger.keys import Keyring
from depot.ledger.sealing import exported
from depot.ledger.tables import Record
from depot.ledger.verify import seal_fault
from depot.text import Text, text

_TITLE = text("Document", "Документ")


@dataclass(frozen=True)
class Version:
    entry: Entry[Payload]
    summary: Summary
    changes: list[tuple[Text, Text, Text | None]]
    """The key figures that this record set: name, value, and the value that it replaced."""

    @property
    def state(self) -> State:
        return all_forms()[self.entry.record.form].states[self.summary.state]

    @property
    def findings(self) -> Sequence[Finding]:
        return getattr(self.entry.payload, "findings", ())

    @property
    def editions(self) -> list[NamedEdition]:
        return [part for part in _parts(self.entry.payload) if isinstance(part, NamedEdition)]

    @property
    def crew_norms(self) -> list[CrewNorms]:
        return [part for part in _parts(self.entry.payload) if isinstance(part, CrewNorms)]

    @property
    def clock_error(self) -> timedelta | None:
        return clock_error(self.entry.record)

    @property
    def sealed(self) -> str:
        return json.dumps(exported(self.entry.record), ensure_ascii=False, indent=1)


def versions_of(
    records: Sequence[Record], keyring: Keyring
) -> tuple[list[Version], tuple[Record, Text] | None]:
    """Up to the first record whose seal does not hold, which is returned with its fault."""
    entries: list[Entry[Payload]] = []
    versions: list[Version] = []
    before: dict[Text, Text] = {}
    for record in records:
        if fault := seal_fault(record, keyring):
            return versions, (record, fault)
        entries.append(read_entry(record))
        summary = all_forms()[record.form].summarise(entries)
        figures = {_TITLE: Text(en=summary.title, ru=summary.title), **dict(summary.on_paper())}
        changes = [(name, now, before.get(name)) for name, now in figures.items() if now != before.get(name)]
        versions.append(Version(entries[-1], summary, changes))
        before = figures
    return versions, None


def _parts(model: BaseModel) -> Iterator[BaseModel]:
    for _name, value in model:
        if isinstance(value, BaseModel):
            yield value
            yield from _parts(value)
