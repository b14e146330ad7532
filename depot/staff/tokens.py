"""Bearer tokens for the API. Only their digests are stored."""

import secrets
from hashlib import sha256

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from depot import clock
from depot.staff.tables import ApiToken, Person


def issue_token(session: Session, person: Person) -> str:
    token = "depot_" + secrets.token_urlsafe(32)
    session.add(ApiToken(person_id=person.id, digest=_digest(token), created_at=clock.now()))
    return token


def revoke_tokens(session: Session, person: Person) -> None:
    live = (ApiToken.person_id == person.id) & ApiToken.revoked_at.is_(None)
    session.execute(update(ApiToken).where(live).values(revoked_at=clock.now()))


def token_holder(session: Session, token: str) -> Person | None:
    live = (ApiToken.digest == _digest(token)) & ApiToken.revoked_at.is_(None)
    return session.scalar(select(Person).join(ApiToken).where(live, Person.active))


def _digest(token: str) -> str:
    return sha256(token.encode(errors="replace")).hexdigest()
