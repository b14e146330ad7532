"""Checks the seal of a record. The whole history is checked by `depot.proof`."""

from typing import Any

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

from depot.errors import BrokenSeal
from depot.ledger import sealing
from depot.ledger.keys import Keyring
from depot.ledger.tables import Record
from depot.text import Text, text


def sealed_fault(
    header: dict[str, Any], payload: str, record_hash: str, seal: str, key: Ed25519PublicKey | None
) -> Text | None:
    if sealing.hash_of(header, payload) != record_hash:
        return text("its content was changed", "содержимое изменено")
    if key is None:
        return text(
            "it is sealed with an unknown key, {key}",
            "запись заверена неизвестным ключом {key}",
            key=header["key_id"],
        )
    if not sealing.seal_holds(record_hash, seal, key):
        return text("its seal is false", "печать недействительна")
    return None


def seal_fault(record: Record, keyring: Keyring) -> Text | None:
    key = keyring.public(record.key_id)
    return sealed_fault(sealing.header(record), record.payload, record.hash, record.seal, key)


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
