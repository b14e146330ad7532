"""The one way by which a record comes to be."""

import re
import secrets
from contextlib import ExitStack
from dataclasses import dataclass, field
from datetime import datetime
from hashlib import sha256
from uuid import UUID, uuid4, uuid5

from sqlalchemy import update
from sqlalchemy.orm import Session

from depot import clock
from depot.errors import Conflict, DepotError, Forbidden, InvalidInput
from depot.home import Home
from depot.ledger import sealing
from depot.ledger.documents import entries_of, open_document
from depot.ledger.forms import RECORD_ID, Action, Entry, FollowUp, Payload, payload_type
from depot.ledger.indexing import store_last
from depot.ledger.locking import Head, claim, lock_head, move_head
from depot.ledger.tables import Chain, Record
from depot.ledger.turns import turn_among_processes, turn_in_process
from depot.network.tables import Depot
from depot.schema import Schema
from depot.staff.tables import Person
from depot.text import text

_EARLIEST_YEAR, _LATEST_YEAR = 1970, 2200


@dataclass(frozen=True)
class OnDevice:
    """A signature made with a device's key, perhaps long before the server heard of it."""

    uid: str
    signed_time: datetime


@dataclass(frozen=True)
class _Written:
    payload: Payload
    source: str
    read_back: Payload
    """It is indexed as it reads back, so that a record which would not open is never stored."""

    @classmethod
    def of(cls, payload: Payload) -> "_Written":
        source = sealing.canonical(payload.model_dump(mode="json"))
        schema = payload_type(payload.form, payload.kind, payload.version)
        return cls(payload, source, schema.model_validate_json(source))


@dataclass
class Signing:
    """What an action works with, while it holds the lock of the depot's chain."""

    home: Home
    session: Session
    depot: Depot
    signer: Person
    now: datetime
    device_time: datetime | None
    record_id: str
    head: Head
    on_device: OnDevice | None = None
    written: _Written | None = None
    appended: list[Record] = field(default_factory=list)
    _read: dict[str, list[Entry[Payload]]] = field(default_factory=dict)

    @property
    def prepared(self) -> Payload:
        """What the action's `prepare` made."""
        assert self.written is not None
        return self.written.payload

    @property
    def signed_at(self) -> datetime:
        """The time of an event in the field. Unlike `device_time`, it is free of the device's clock error."""
        return self.on_device.signed_time if self.on_device else self.now

    def spelt(self, moment: datetime) -> str:
        """For a message, in the depot's zone."""
        return f"{moment.astimezone(self.depot.zone):%d.%m.%Y %H:%M}"

    def document(self, request: FollowUp) -> list[Entry[Payload]]:
        """The document that the request adds to, unless it changed since the signer saw it."""
        entries = list(self._entries(request.document_id))
        unseen = [
            entry for entry in entries if request.seen_number and entry.record.number > request.seen_number
        ]
        if unseen:
            last = unseen[-1]
            raise Conflict(
                text(
                    "The document has changed: “{what}”, signed by {who} at {when}. Check it and sign again.",
                    "Документ изменился: «{what}», подпись {who} в {when}. Проверьте его и подпишите снова.",
                    what=last.payload.title,
                    who=last.record.signer_name,
                    when=f"{last.record.server_time.astimezone(self.depot.zone):%H:%M}",
                )
            )
        return entries

    def append(self, payload: Payload, *, follows: Record | None = None, reason: str | None = None) -> Record:
        """Opens a document, or adds to that of `follows`. The first record takes the client's id."""
        if follows is not None and (follows.depot_id, follows.form) != (self.depot.id, payload.form):
            raise ValueError("a document's records share one depot and one form")
        record_id = (
            str(uuid5(UUID(self.record_id), str(len(self.appended)))) if self.appended else self.record_id
        )
        written = self.written if self.written and self.written.payload is payload else _Written.of(payload)
        record = Record(
            id=record_id,
            depot_id=self.depot.id,
            number=self.head.number + 1,
            form=payload.form,
            kind=payload.kind,
            payload_version=payload.version,
            payload=written.source,
            document_id=follows.document_id if follows else record_id,
            refers_to=follows.id if follows else None,
            reason=reason,
            access_code=None if follows else secrets.token_urlsafe(16),
            depot_uid=self.depot.uid,
            depot_name=self.depot.name,
            railway=self.depot.railway,
            time_zone=self.depot.time_zone,
            signer_id=self.signer.id,
            signer_name=self.signer.name,
            signer_post=self.signer.post,
            device_time=self.device_time,
            server_time=self.now,
            device_uid=self.on_device.uid if self.on_device else None,
            signed_time=self.on_device.signed_time if self.on_device else None,
            previous_hash=self.head.hash,
            key_id=self.head.key_id,
        )
        sealing.seal(record, self.home.keyring.private(record.key_id))
        self.head.number, self.head.hash = record.number, record.hash
        entries = [*(self._entries(record.document_id) if follows else ()), Entry(record, written.read_back)]
        self.session.flush()
        store_last(self.session, entries)
        self._read[record.document_id] = entries
        self.appended.append(record)
        return record

    def _entries(self, document_id: str) -> list[Entry[Payload]]:
        if document_id not in self._read:
            self._read[document_id] = entries_of(self.session, document_id)
        return self._read[document_id]


def submit(
    home: Home,
    session: Session,
    signer: Person,
    action: Action,
    request: Schema,
    *,
    record_id: str | None = None,
    device_time: datetime | None = None,
    on_device: OnDevice | None = None,
) -> Record:
    """Performs the action and commits, or raises and rolls back. A repeat returns the first result.

    The caller has checked the PIN.
    """
    record_id = record_id or str(uuid4())
    return submit_once(
        home,
        session,
        signer,
        action,
        request,
        record_id=record_id,
        device_time=device_time,
        on_device=on_device,
    )[0]


def submit_once(
    home: Home,
    session: Session,
    signer: Person,
    action: Action,
    request: Schema,
    *,
    record_id: str,
    device_time: datetime | None = None,
    on_device: OnDevice | None = None,
) -> tuple[Record, bool]:
    """As `submit`, and says whether the record is new."""
    with ExitStack() as turns:
        try:
            _check(signer, action, record_id, device_time)
            session.flush()
            depot_id = signer.depot_id
            if isinstance(request, FollowUp):
                depot_id = open_document(session, signer, request.document_id, action.form).depot_id
            content = [signer.id, action.form, action.name, request.model_dump(mode="json")]
            digest = sha256(sealing.canonical(content).encode()).hexdigest()
            turns.enter_context(turn_in_process(session, home.path, depot_id))
            written = _prepare(session, depot_id, action, request)
            turns.enter_context(turn_among_processes(session, home.path))
            if not claim(session, record_id, digest, signer.id):
                first = session.get_one(Record, record_id)
                session.commit()
                return first, False
            if isinstance(written, DepotError):
                raise written
            head = lock_head(session, depot_id, keep_lists=written is not None)
            depot = session.get_one(Depot, depot_id)
            signing = Signing(
                home, session, depot, signer, clock.now(), device_time, record_id, head, on_device, written
            )
            action.perform(signing, request)
            move_head(session, depot_id, head)
            record = signing.appended[0]
            session.commit()
        except BaseException:
            session.rollback()
            raise
    return record, True


def _prepare(
    session: Session, depot_id: int, action: Action, request: Schema
) -> _Written | DepotError | None:
    """An error is held back: a repeat gets its first result, whatever has changed in the lists since."""
    if action.prepare is None:
        return None
    try:
        return _Written.of(action.prepare(session, session.get_one(Depot, depot_id), request))
    except DepotError as error:
        return error


def lock_chain(session: Session, depot_id: int) -> Chain:
    """Until the transaction ends, nobody else signs in this depot."""
    session.flush()
    # What was read before the lock may be stale.
    session.expire_all()
    touch = update(Chain).where(Chain.depot_id == depot_id).values(number=Chain.number).returning(Chain)
    return session.scalars(touch, execution_options={"populate_existing": True}).one()


def require_role(signer: Person, action: Action) -> None:
    if not signer.active or signer.role not in action.roles:
        raise Forbidden(text("Your role does not sign this.", "Ваша роль не даёт права подписывать это."))


def _check(signer: Person, action: Action, record_id: str, device_time: datetime | None) -> None:
    require_role(signer, action)
    if not re.fullmatch(RECORD_ID, record_id):
        raise InvalidInput(
            text("An id is a UUID in lower case.", "Идентификатор — UUID в нижнем регистре."), "id"
        )
    if device_time and (device_time.tzinfo is None or not _EARLIEST_YEAR <= device_time.year <= _LATEST_YEAR):
        raise InvalidInput(text("Check the device's clock.", "Проверьте часы устройства."), "device_time")
