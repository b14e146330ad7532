"""Opens a document for the person in hand."""

from flask import redirect, request
from flask.typing import ResponseReturnValue

from depot.ledger.documents import open_document, records_of
from depot.ledger.forms import Entry, Payload, read_entry
from depot.ledger.tables import Document, Record
from depot.ledger.verify import require_genuine
from forms.web.context import db, home, me
from forms.web.pages import document_url


def opened(document_id: str, form: str) -> tuple[Document, list[Entry[Payload]]]:
    """Nobody is shown a document whose seal is broken."""
    document = open_document(db(), me(), document_id, form)
    records = records_of(db(), document.id)
    require_genuine(records, home().keyring)
    return document, [read_entry(record) for record in records]


def signed_already(draft_id: str) -> ResponseReturnValue | None:
    """Leads from a draft's address to the document it became, as after the back button."""
    record = db().get(Record, draft_id) if request.method == "GET" else None
    return redirect(document_url(record)) if record and record.signer_id == me().id else None
