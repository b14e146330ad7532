from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext as _l
from sqlalchemy import select

from depot.audit.answers import notes_on
from depot.audit.cases import cases_of
from depot.audit.search import AuditSearch
from depot.audit.timelines import subjects_in
from depot.audit.versions import related, versions_of
from depot.brakes.request import MODES
from depot.documents.crew_book.norms import norms_source
from depot.documents.vu45.cut_outs import cut_outs
from depot.documents.vu45.wagon_list import wagon_list
from depot.errors import NotFound
from depot.ledger.attachments.store import read_file
from depot.ledger.documents import open_document, records_of
from depot.ledger.search.finder import find_documents
from depot.ledger.search.paging import Page
from depot.reference.norms.store import stored_editions
from depot.reference.staff.models import Person
from depot.reference.staff.roles import Role
from forms.crew_book.screens import NormsScreen
from forms.history.screens import PERIOD_FIELDS, SearchScreen
from forms.history.sorting import sorted_documents
from forms.history.timeline_links import timeline_url, timelines_of
from forms.web.access import may_open, signed_in
from forms.web.context import db, home, me
from forms.web.downloads import send_attachment, send_document
from forms.web.menu import MenuItem
from forms.web.pages import share_with_templates

blueprint = Blueprint("history", __name__)
share_with_templates(
    blueprint,
    cut_outs=cut_outs,
    wagon_list_of=lambda certificate: wagon_list(db(), certificate.train),
    WAGON_MODES=MODES,
)

MENU = [MenuItem("history.search", _l("History"), 80, home_of=[Role.AUDITOR])]


@blueprint.get("/history")
@signed_in
def search() -> ResponseReturnValue:
    form = SearchScreen()
    wanted = form.read(AuditSearch)
    ordered = None
    if wanted and form.sort.data:
        with form.catching():
            ordered = sorted_documents(wanted)
    if wanted and not ordered:
        page = find_documents(db(), me(), wanted)
    else:
        page = Page(ordered.rows if ordered else [], None)
    subjects = []
    if wanted:
        for typed in filter(None, (wanted.text, wanted.train, wanted.wagon)):
            subjects += subjects_in(db(), me(), typed) if page.items else []
        subjects += [
            (kind, chosen, str(name))
            for kind, field in (("locomotive", form.locomotive_id), ("person", form.person_id))
            for chosen, name, selected, _ in field.iter_choices()
            if chosen and selected
        ]
    period = {name: request.args[name] for name in PERIOD_FIELDS if request.args.get(name)}
    timelines = [(kind, name, timeline_url(kind, key, **period)) for kind, key, name in subjects]
    filters = {
        name: value
        for name, value in request.args.items()
        if value and name in form and name not in ("after", "sort")
    }
    notes = notes_on(db(), wanted, page.items, me().depot.zone) if wanted else {}
    if not request.args:
        form.propose_widest_scope()
    return render_template(
        "history/search.html",
        form=form,
        page=page,
        ordered=ordered,
        notes=notes,
        timelines=timelines,
        filters=filters,
    )


@blueprint.get("/documents/<record:document_id>")
@signed_in
def versions(document_id: str) -> ResponseReturnValue:
    document = open_document(db(), me(), document_id)
    found, broken = versions_of(document, records_of(db(), document.id), home().keyring)
    entries = [version.entry for version in found]
    judged = may_open("audit.findings") and not broken
    # Another depot's crew signs in this depot's log too, and their timeline is their own depot's.
    signers = select(Person.id).where(Person.id.in_({each.record.signer_id for each in entries}))
    return render_template(
        "history/versions.html",
        colleagues=set(db().scalars(signers.where(Person.depot_id == me().depot_id))),
        document=document,
        versions=found,
        broken=broken,
        cases=cases_of(db(), home().keyring, me(), [document]) if judged else [],
        related=related(db(), me(), entries) if entries else [],
        timelines=timelines_of(entries, wagons=True) if entries else [],
        edition_ids={stored.digest: stored.id for stored, _ in stored_editions(db())},
        crew_labels={field.name: field.label.text for field in NormsScreen(formdata=None)},
        crew_source=norms_source(),
    )


@blueprint.get("/documents/<record:document_id>/pdf")
@signed_in
def pdf(document_id: str) -> ResponseReturnValue:
    return send_document(open_document(db(), me(), document_id))


@blueprint.get("/documents/<record:document_id>/pdf/<int:number>")
@signed_in
def earlier_pdf(document_id: str, number: int) -> ResponseReturnValue:
    """Prints the document as it was after this record. Its QR code's page says that later records exist."""
    document = open_document(db(), me(), document_id)
    if not document.number <= number <= document.last_number:
        raise NotFound
    return send_document(document, up_to=number)


@blueprint.get("/documents/<record:document_id>/files/<digest>")
@signed_in
def file(document_id: str, digest: str) -> ResponseReturnValue:
    return send_attachment(read_file(db(), open_document(db(), me(), document_id).id, digest))
