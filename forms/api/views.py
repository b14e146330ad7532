from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from depot.ledger.documents import open_record
from depot.ledger.sealing import exported
from depot.ledger.search import Search, find_records
from depot.validation import parse
from forms.web.access import signed_in
from forms.web.context import db, me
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
