import os
from urllib.parse import urlsplit

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from depot.common import clock
from depot.errors import NotFound
from depot.reference.invitations.actions import (
    LASTS,
    accept_invitation,
    cancel_invitations,
    invitations_of,
    invite,
    invited_person,
)
from depot.reference.invitations.codes import plain_code
from depot.reference.invitations.departments import departments_of, has_come_in
from depot.reference.staff.events import note_event
from depot.reference.staff.models import Person
from depot.reference.staff.railway_auditors import require_depots_own
from depot.reference.staff.roles import Role
from depot.storage.reference import find
from forms.auth.sessions import begin_sign_in
from forms.invitations.screens import CodeScreen, WelcomeScreen
from forms.web.access import allow, public
from forms.web.context import db, home, me
from forms.web.departments import NO_DEPARTMENT
from forms.web.downloads import download
from forms.web.drafts import is_final
from forms.web.menu import MenuItem
from forms.web.pages import share_with_templates
from reports.invitations import invitations_pdf

blueprint = Blueprint("invitations", __name__)
administrators = allow(Role.ADMINISTRATOR)

MENU = [MenuItem("invitations.departments", _l("Invitations"), 20, group="administration")]

share_with_templates(
    blueprint,
    has_come_in=has_come_in,
    NO_DEPARTMENT=NO_DEPARTMENT,
    open_invitations=lambda: invitations_of(db(), me().depot_id),
    has_expired=lambda invitation: invitation.expires_at <= clock.now(),
)


@blueprint.get("/admin/invitations")
@administrators
def departments() -> ResponseReturnValue:
    address = _address()
    return render_template(
        "invitations/departments.html",
        departments=departments_of(db(), me().depot_id),
        days=LASTS.days,
        address=address,
        is_local=urlsplit(address).hostname in ("localhost", "127.0.0.1", "::1"),
    )


@blueprint.post("/admin/invitations.pdf")
@blueprint.post("/admin/invitations/<int:person_id>.pdf")
@administrators
def print_sheets(person_id: int | None = None) -> ResponseReturnValue:
    if not (people := _chosen_people(person_id)):
        flash(_("There is nobody to invite here."), "warn")
        return redirect(url_for(".departments"))
    slips = invite(home(), db(), me(), people)
    db().commit()
    return download(invitations_pdf(me().depot, slips, _address()), "invitations.pdf")


@blueprint.post("/admin/invitations/cancel")
@blueprint.post("/admin/invitations/<int:person_id>/cancel")
@administrators
def cancel(person_id: int | None = None) -> ResponseReturnValue:
    if people := _chosen_people(person_id):
        cancel_invitations(db(), me(), people)
        db().commit()
        flash(_("The printed codes no longer work. Printing again gives new ones."))
    return redirect(
        url_for("admin.entry", name="staff", row_id=person_id) if person_id else url_for(".departments")
    )


def _chosen_people(person_id: int | None) -> list[Person]:
    """One person, or those who have not come in: of the posted department, else of all."""
    if person_id is not None:
        person = find(db(), Person, me().depot_id, person_id)
        if not person.active:
            raise NotFound
        require_depots_own(person)
        return [person]
    found = departments_of(db(), me().depot_id)
    if (chosen := request.form.get("department")) is not None:
        found = [each for each in found if each.name.casefold() == chosen.casefold()]
    return [person for each in found for person in each.awaited if not person.railway_wide]


def _address() -> str:
    return (os.environ.get("DEPOT_PUBLIC_URL") or request.host_url).rstrip("/") + url_for(".enter_code")


@blueprint.route("/invitation", methods=["GET", "POST"])
@public
def enter_code() -> ResponseReturnValue:
    form = CodeScreen()
    if is_final():
        with form.catching():
            invited_person(db(), form.code.data or "")
            return redirect(url_for(".welcome", code=plain_code(form.code.data or "")))
    return render_template("invitations/code.html", form=form), form.status()


@blueprint.route("/invitation/<code>", methods=["GET", "POST"])
@public
def welcome(code: str) -> ResponseReturnValue:
    refusal, person = CodeScreen(formdata=None), None
    with refusal.catching():
        person = invited_person(db(), code)
    if person is None:
        return render_template("invitations/code.html", form=refusal, refused=True), 404
    form = WelcomeScreen()
    if is_final():
        with form.catching():
            form.require_repeats()
            accept_invitation(home(), db(), code, form.password.data or "", form.pin.data or "")
            note_event(db(), person, "sign_in", request.remote_addr or "")
            db().commit()
            begin_sign_in(person)
            flash(_("Welcome. Next time, sign in as %(login)s with your password.", login=person.login))
            return redirect(url_for("auth.landing"))
    return render_template("invitations/welcome.html", form=form, invited=person), form.status()
