"""What exactly is hashed and sealed. Released records depend on every byte of this."""

import json
from base64 import b64decode, b64encode
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from pydantic_core import from_json

from depot.ledger.tables import Record

GENESIS = "0" * 64
_PURPOSE = b"rail-depot record 1\n"
_HEADER = (
    *("id", "depot_uid", "depot_name", "railway", "time_zone", "number", "form", "kind", "payload_version"),
    *("document_id", "refers_to", "reason", "access_code", "signer_id", "signer_name", "signer_post"),
    *("device_uid", "previous_hash", "key_id"),
)


def canonical(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False, sort_keys=True, separators=(",", ":"))


def header(record: Record) -> dict[str, Any]:
    times = {name: _stamp(getattr(record, name)) for name in ("device_time", "signed_time", "server_time")}
    return {name: getattr(record, name) for name in _HEADER} | times


def hash_of(header_fields: dict[str, Any], payload: str) -> str:
    return sha256(f"{canonical(header_fields)}\n{payload}".encode()).hexdigest()


def seal(record: Record, key: Ed25519PrivateKey) -> None:
    record.hash = hash_of(header(record), record.payload)
    record.seal = b64encode(key.sign(_PURPOSE + record.hash.encode())).decode()


def seal_holds(record_hash: str, record_seal: str, key: Ed25519PublicKey) -> bool:
    try:
        key.verify(b64decode(record_seal, validate=True), _PURPOSE + record_hash.encode())
    except (InvalidSignature, ValueError):
        return False
    return True


def exported(record: Record) -> dict[str, Any]:
    """The record as the API and PDF attachments carry it: enough to check its seal with no database."""
    return header(record) | {"payload": from_json(record.payload), "hash": record.hash, "seal": record.seal}


def _stamp(moment: datetime | None) -> str | None:
    return moment.astimezone(UTC).isoformat(timespec="microseconds") if moment else None
