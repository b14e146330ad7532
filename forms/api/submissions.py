"""Reads the body of `PUT /records/ID` into an action of some form and its request."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import AwareDatetime, Field

from depot.errors import InvalidInput
from depot.ledger.forms import Action, all_forms
from depot.schema import Line, Schema
from depot.text import text


class Envelope(Schema):
    form: Line
    action: Line
    request: dict[str, Any]
    device_time: AwareDatetime | None = None
    pin: Annotated[Line, Field(max_length=20)] | None = None


def action_of(envelope: Envelope) -> Action:
    if envelope.form not in all_forms():
        raise _not_among(all_forms(), "form")
    actions = {action.name: action for action in all_forms()[envelope.form].actions}
    if envelope.action not in actions:
        raise _not_among(actions, "action")
    return actions[envelope.action]


def _not_among(names: Iterable[str], field: str) -> InvalidInput:
    return InvalidInput(
        text("Must be one of: {names}.", "Допустимые значения: {names}.", names=", ".join(names)), field
    )
