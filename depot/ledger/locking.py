"""The two things a signing takes hold of: the client's id, then the head of the depot's chain."""

from dataclasses import dataclass

from sqlalchemy import bindparam, select
from sqlalchemy import text as sql
from sqlalchemy.orm import Session

from depot.errors import Conflict
from depot.ledger.tables import Chain, Document, DocumentRow, Submission
from depot.storage.rows import table_of
from depot.text import text

_chains = table_of(Chain)

# A record that an action appended beside its first has an id but no claim.
_CLAIM = sql(
    "INSERT INTO submissions (id, digest) SELECT CAST(:id AS TEXT), CAST(:digest AS TEXT) "
    "WHERE NOT EXISTS (SELECT 1 FROM records WHERE id = :id) ON CONFLICT DO NOTHING"
)
_DROP_DRAFT = sql("DELETE FROM drafts WHERE id = :id AND owner_id = :owner")
_BOTH_AT_ONCE = sql(f"WITH dropped AS ({_DROP_DRAFT.text}) {_CLAIM.text}")
_OF_DEPOT = _chains.c.depot_id == bindparam("depot")
# SQLite has no FOR UPDATE, and needs none: the claim has taken its one write lock.
_LOCK = select(_chains.c.number, _chains.c.hash, _chains.c.key_id).where(_OF_DEPOT).with_for_update()
_MOVE = _chains.update().where(_OF_DEPOT)

_OTHER_CONTENT = text(
    "This form was signed already, with other content. Open that document and correct it.",
    "Эта форма уже подписана с другими данными. Откройте документ и внесите исправление.",
)


@dataclass
class Head:
    number: int
    hash: str
    key_id: str


def claim(session: Session, record_id: str, digest: str, signer_id: int) -> bool:
    """False for a repeat of the same content. The draft of that id goes."""
    connection = session.connection()
    given = {"id": record_id, "digest": digest, "owner": signer_id}
    if connection.dialect.name == "postgresql":
        claimed = connection.execute(_BOTH_AT_ONCE, given).rowcount
    else:
        claimed = connection.execute(_CLAIM, given).rowcount
        connection.execute(_DROP_DRAFT, given)
    if claimed:
        return True
    if session.scalar(select(Submission.digest).where(Submission.id == record_id)) != digest:
        raise Conflict(_OTHER_CONTENT, "id")
    return False


def lock_head(session: Session, depot_id: int, *, keep_lists: bool) -> Head:
    """Call it after `claim`. What the session read before may be stale, so it is read again when used."""
    if keep_lists:
        for held in list(session.identity_map.values()):
            if isinstance(held, Chain | Document | DocumentRow):
                session.expire(held)
    else:
        session.expire_all()
    return Head(*session.connection().execute(_LOCK, {"depot": depot_id}).one())


def move_head(session: Session, depot_id: int, head: Head) -> None:
    session.connection().execute(_MOVE, {"depot": depot_id, "number": head.number, "hash": head.hash})
