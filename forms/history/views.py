from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue
from flask_babel import lazy_gettext as _l

from depot.attachments.store import PHOTOGRAPH, read_file
from depot.ledger.documents import open_document
from depot.ledger.search import Page, Search, find_documents
from depot.staff.roles import Role
from forms.history.screens import SearchScreen
from forms.web.access import signed_in
from forms.web.context import db, me
from forms.web.downloads import download, send_document
from forms.web.menu import MenuItem

blueprint = Blueprint("history", __name__)

MENU = [MenuItem("history.search", _l("History"), 80, home_of=[Role.AUDITOR])]


@blueprint.get("/history")
@signed_in
def search() -> ResponseReturnValue:
    form = SearchScreen()
    wanted = form.read(Search)
    page = find_documents(db(), me(), wanted) if wanted else Page([], None)
    return render_template("history/search.html", form=form, page=page)


@blueprint.get("/documents/<record:document_id>/pdf")
@signed_in
def pdf(document_id: str) -> ResponseReturnValue:
    return send_document(open_document(db(), me(), document_id).id)


@blueprint.get("/documents/<record:document_id>/files/<digest>")
@signed_in
def file(document_id: str, digest: str) -> ResponseReturnValue:
    stored = read_file(db(), open_document(db(), me(), document_id).id, digest)
    photograph = stored.media_type == PHOTOGRAPH
    return download(stored.content, f"{digest[:12]}.{'jpg' if photograph else 'pdf'}", inline=photograph)
