"""The one way by which a record comes to be."""

import re
import secrets
from dataclasses import dataclass, field
from datetime import datetime
from hashlib import sha256
from uuid import UUID, uuid4, uuid5

from sqlalchemy import delete, update
from sqlalchemy.orm import Session

from depot import clock
from depot.errors import Conflict, Forbidden, InvalidInput
from depot.home import Home
from depot.ledger import sealing
from depot.ledger.documents import entries_of, open_document
from depot.ledger.forms import RECORD_ID, Action, Entry, FollowUp, Payload, read_entry
from depot.ledger.indexing import index_document
from depot.ledger.tables import Chain, Draft, Record, Submission
from depot.network.tables import Depot
from depot.schema import Schema
from depot.staff.tables import Person
from depot.storage.engine import upsert
from depot.text import text

_EARLIEST_YEAR, _LATEST_YEAR = 1970, 2200


@dataclass(frozen=True)
class OnDevice:
    """A signature made with a device's key, perhaps long before the server heard of it."""

    uid: str
    signed_time: datetime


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
    chain: Chain
    on_device: OnDevice | None = None
    appended: list[Record] = field(default_factory=list)

    @property
    def signed_at(self) -> datetime:
        """The time of an event in the field. Unlike `device_time`, it is free of the device's clock error."""
        return self.on_device.signed_time if self.on_device else self.now

    def spelt(self, moment: datetime) -> str:
        """For a message, in the depot's zone."""
        return f"{moment.astimezone(self.depot.zone):%d.%m.%Y %H:%M}"

    def document(self, request: FollowUp) -> list[Entry[Payload]]:
        """The document that the request adds to, unless it changed since the signer saw it."""
        entries = entries_of(self.session, request.document_id)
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
        record = Record(
            id=record_id,
            depot_id=self.depot.id,
            number=self.chain.number + 1,
            form=payload.form,
            kind=payload.kind,
            payload_version=payload.version,
            payload=sealing.canonical(payload.model_dump(mode="json")),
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
            previous_hash=self.chain.hash,
            key_id=self.chain.key_id,
        )
        sealing.seal(record, self.home.keyring.private(record.key_id))
        self.chain.number, self.chain.hash = record.number, record.hash
        self.session.add(record)
        # Indexed as it reads back, so that a record which would not open is never stored.
        index_document(
            self.session, entries_of(self.session, record.document_id) if follows else [read_entry(record)]
        )
        self.appended.append(record)
        return record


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
    options = {"record_id": record_id or str(uuid4()), "device_time": device_time, "on_device": on_device}
    return submit_once(home, session, signer, action, request, **options)[0]  # type: ignore[arg-type]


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
    try:
        _check(signer, action, record_id, device_time)
        depot_id = signer.depot_id
        if isinstance(request, FollowUp):
            depot_id = open_document(session, signer, request.document_id, action.form).depot_id
        content = [signer.id, action.form, action.name, request.model_dump(mode="json")]
        if is_new := _claim(session, record_id, sha256(sealing.canonical(content).encode()).hexdigest()):
            chain = lock_chain(session, depot_id)
            depot = session.get_one(Depot, depot_id)
            action.perform(
                Signing(home, session, depot, signer, clock.now(), device_time, record_id, chain, on_device),
                request,
            )
            session.execute(delete(Draft).where(Draft.id == record_id, Draft.owner_id == signer.id))
        record = session.get_one(Record, record_id)
        session.commit()
    except BaseException:
        session.rollback()
        raise
    return record, is_new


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


def _claim(session: Session, record_id: str, digest: str) -> bool:
    """False for a repeat of the same content."""
    claim = upsert(session, Submission).values(id=record_id, digest=digest).on_conflict_do_nothing()
    if session.scalar(claim.returning(Submission.id)):
        # A record that an action appended beside its first has an id but no claim.
        if session.get(Record, record_id) is None:
            return True
    elif session.get_one(Submission, record_id).digest == digest:
        return False
    raise Conflict(
        text(
            "This form was signed already, with other content. Open that document and correct it.",
            "Эта форма уже подписана с другими данными. Откройте документ и внесите исправление.",
        ),
        "id",
    )
