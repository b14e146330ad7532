from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from depot import clock
from depot.errors import InvalidInput
from depot.json_input import read_json
from depot.ledger.documents import open_record
from depot.ledger.sealing import exported
from depot.ledger.search import Search, find_records
from depot.ledger.signing import submit
from depot.staff.pins import check_pin
from depot.validation import REQUIRED, parse
from forms.api.submissions import Envelope, action_of
from forms.web.access import signed_in
from forms.web.context import db, home, me
from forms.web.downloads import send_document
from forms.web.security import csrf

blueprint = Blueprint("api", __name__, url_prefix="/api/v1")
csrf.exempt(blueprint)


@blueprint.get("/records")
@signed_in
def records() -> ResponseReturnValue:
    page = find_records(
        db(), me(), parse(Search, {name: value for name, value in request.args.items() if value})
    )
    return {"items": [exported(record) for record in page.items], "next": page.next}


@blueprint.get("/records/<record_id>")
@signed_in
def record(record_id: str) -> ResponseReturnValue:
    return exported(open_record(db(), me(), record_id))


@blueprint.get("/records/<record_id>/pdf")
@signed_in
def record_pdf(record_id: str) -> ResponseReturnValue:
    return send_document(open_record(db(), me(), record_id).document_id)


@blueprint.put("/records/<record_id>")
@signed_in
def sign(record_id: str) -> ResponseReturnValue:
    envelope, started = parse(Envelope, read_json(request.get_data())), clock.now()
    action = action_of(envelope)
    said = parse(action.request, envelope.request)
    if action.needs_pin:
        if envelope.pin is None:
            raise InvalidInput(REQUIRED, "pin")
        check_pin(home(), db(), me(), envelope.pin)
    signed = submit(home(), db(), me(), action, said, record_id=record_id, device_time=envelope.device_time)
    return exported(signed), 201 if signed.server_time >= started else 200
