"""Checks every seal and link of a depot's chain."""

from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from depot.errors import BrokenSeal
from depot.ledger import sealing
from depot.ledger.keys import Keyring
from depot.ledger.tables import Chain, Record
from depot.network.tables import Depot
from depot.text import Text, text


@dataclass(frozen=True)
class Break:
    number: int
    record_id: str | None
    cause: Text


@dataclass(frozen=True)
class Proof:
    records: int
    first_break: Break | None


_MISSING = text("the record is missing", "запись отсутствует")


def seal_fault(record: Record, keyring: Keyring) -> Text | None:
    if sealing.hash_of(sealing.header(record), record.payload) != record.hash:
        return text("its content was changed", "содержимое изменено")
    key = keyring.public(record.key_id)
    if key is None:
        return text("it is sealed with an unknown key", "запись заверена неизвестным ключом")
    if not sealing.seal_holds(record.hash, record.seal, key):
        return text("its seal is false", "печать недействительна")
    return None


def require_genuine(records: list[Record], keyring: Keyring) -> None:
    for record in records:
        if fault := seal_fault(record, keyring):
            raise BrokenSeal(
                text(
                    "Record {number} cannot be trusted: {why}. Do not act on it; tell the auditor.",
                    "Записи № {number} доверять нельзя: {why}. Сообщите ревизору.",
                    number=record.number,
                    why=fault,
                )
            )


def verify_chain(session: Session, keyring: Keyring, depot: Depot) -> Proof:
    head = session.get_one(Chain, depot.id)
    count, previous = 0, sealing.GENESIS
    query = select(Record).where(Record.depot_id == depot.id).order_by(Record.number)
    for record in session.scalars(query.execution_options(yield_per=500)):
        if record.number != count + 1:
            return Proof(count, Break(count + 1, None, _MISSING))
        fault = seal_fault(record, keyring)
        if not fault and (record.previous_hash, record.depot_uid) != (previous, depot.uid):
            fault = text("it does not follow the record before", "запись не продолжает предыдущую")
        if fault:
            return Proof(count, Break(record.number, record.id, fault))
        count, previous = record.number, record.hash
    return Proof(count, Break(count + 1, None, _MISSING) if count < head.number else None)
