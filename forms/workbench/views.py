from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext as _
from flask_babel import lazy_gettext as _l

from depot import clock
from depot.audit.events import note_event
from depot.network.distances import stations_of
from depot.network.tables import Section
from depot.profiles.journeys import disagreements, stations_on
from depot.profiles.lines import Line, ProfileDetails, line_of, save_profile
from depot.profiles.series import SeriesDetails, save_series, stored_figures
from depot.profiles.tables import OwnSeries
from depot.staff.roles import Role
from depot.storage.reference import find, listed
from depot.traction.catalogue import find_locomotive, locomotives
from forms.web.access import allow
from forms.web.computing import turn_to_compute
from forms.web.context import db, me
from forms.web.downloads import download
from forms.web.drafts import is_final
from forms.web.languages import language, say
from forms.web.menu import MenuItem
from forms.workbench.data_screens import MOST_TYPED, ImportedProfileScreen, SeriesScreen, TypedProfileScreen
from forms.workbench.problems import PROBLEMS
from forms.workbench.train_screens import ProblemScreen
from reports.charts import line_chart
from reports.spreadsheets import write_xlsx
from reports.traction.inputs import profile_table
from reports.traction.profiles import profile_chart
from reports.traction.study import Study, study_pdf, study_xlsx, table_sheet
from reports.traction.terms import INPUTS

blueprint = Blueprint("workbench", __name__, url_prefix="/traction")
users = allow(Role.ENGINEER, Role.INSTRUCTOR)
# Profiles and series set the norms and warnings on signed forms, so one role answers for them.
keepers = allow(Role.ENGINEER)

MENU = [MenuItem("workbench.desk", _l("Traction"), 40, home_of=[Role.ENGINEER])]
_PROBLEM = "<any({}):key>".format(", ".join(map(repr, PROBLEMS)))


@blueprint.get("")
@users
def desk() -> ResponseReturnValue:
    return render_template("workbench/desk.html", problems=PROBLEMS)


@blueprint.get(f"/{_PROBLEM}")
@users
def problem(key: str) -> ResponseReturnValue:
    form = PROBLEMS[key].screen()
    study = _solved(form)
    return render_template("workbench/problem.html", key=key, problem=PROBLEMS[key], form=form, study=study)


@blueprint.get(f"/{_PROBLEM}/report.<any(pdf, xlsx):kind>")
@users
def report(key: str, kind: str) -> ResponseReturnValue:
    study = _solved(PROBLEMS[key].screen())
    if study is None:
        return redirect(f"{url_for('.problem', key=key)}?{request.query_string.decode(errors='replace')}")
    content = study_pdf(study, me(), clock.now()) if kind == "pdf" else study_xlsx(study, language())
    note_event(db(), me(), "export", f"traction report: {key}.{kind}")
    db().commit()
    return download(content, f"{key}.{kind}", inline=kind == "pdf")


def _solved(form: ProblemScreen) -> Study | None:
    if request.args:
        with form.catching(), turn_to_compute():
            return form.study()
    return None


@blueprint.get("/profiles")
@users
def profiles() -> ResponseReturnValue:
    sections = [(each, line_of(db(), each.id)) for each in listed(db(), Section, me().depot_id)]
    return render_template("workbench/profiles.html", sections=sections)


@blueprint.get("/profiles/<int:section_id>")
@users
def profile(section_id: int) -> ResponseReturnValue:
    section, line = _section(section_id)
    values = {}
    if line:
        waypoints, elements = stations_of(db(), section.id), line.details.elements
        chart = profile_chart(elements, list(stations_on(line, waypoints).values()))
        values = {
            "chart": line_chart(chart, language()),
            "elements": profile_table(elements),
            "found": disagreements(line, section, waypoints),
        }
    return render_template(
        "workbench/profile.html", section=section, line=line, most_typed=MOST_TYPED, **values
    )


@blueprint.get("/profiles/<int:section_id>/profile.xlsx")
@users
def profile_file(section_id: int) -> ResponseReturnValue:
    """With no profile yet, it is the blank to fill in."""
    section, line = _section(section_id)
    sheet = table_sheet(profile_table(line.details.elements if line else ()), language())
    return download(write_xlsx([sheet]), f"{section.name}.xlsx")


@blueprint.route("/profiles/<int:section_id>/edit", methods=["GET", "POST"])
@keepers
def edit_profile(section_id: int) -> ResponseReturnValue:
    section, line = _section(section_id)
    if line and len(line.details.elements) > MOST_TYPED and not is_final():
        return redirect(url_for(".import_profile", section_id=section.id))
    form = TypedProfileScreen(data=line and line.details.model_dump() | {"seen": line.digest})
    if is_final() and (details := form.read(ProfileDetails)):
        with form.catching():
            return _save(section, details, form.seen.data)
    return render_template("workbench/edit_profile.html", section=section, form=form), form.status()


@blueprint.route("/profiles/<int:section_id>/import", methods=["GET", "POST"])
@keepers
def import_profile(section_id: int) -> ResponseReturnValue:
    section, line = _section(section_id)
    form = ImportedProfileScreen(data=line and dict(line.details) | {"seen": line.digest})
    if is_final():
        with form.catching():
            elements, notes = form.imported()
            if details := form.read(ProfileDetails, elements=elements):
                saved = _save(section, details, form.seen.data)
                for note in notes:
                    flash(say(note), "warn")
                return saved
    return render_template(
        "workbench/import_profile.html", section=section, line=line, form=form
    ), form.status()


@blueprint.post("/profiles/<int:section_id>/remove")
@keepers
def remove_profile(section_id: int) -> ResponseReturnValue:
    return _save(_section(section_id)[0], None, request.args.get("seen"))


def _section(section_id: int) -> tuple[Section, Line | None]:
    section = find(db(), Section, me().depot_id, section_id)
    return section, line_of(db(), section.id)


def _save(section: Section, details: ProfileDetails | None, seen: str | None) -> ResponseReturnValue:
    save_profile(db(), me(), section, details, seen)
    db().commit()
    flash(_("Saved."))
    return redirect(url_for(".profile", section_id=section.id))


@blueprint.get("/series")
@users
def series_list() -> ResponseReturnValue:
    own = [(row, stored_figures(row)) for row in listed(db(), OwnSeries, me().depot_id, retired=True)]
    return render_template("workbench/series_list.html", own=own, catalogue=locomotives(), titles=INPUTS)


@blueprint.route("/series/new", methods=["GET", "POST"])
@blueprint.route("/series/<int:row_id>", methods=["GET", "POST"])
@keepers
def series(row_id: int | None = None) -> ResponseReturnValue:
    row = None if row_id is None else find(db(), OwnSeries, me().depot_id, row_id)
    like = stored_figures(row) if row else find_locomotive(request.args.get("like", ""))
    flags = {"motor_car": row.motor_car, "active": row.active} if row else {}
    form = SeriesScreen(data=like and like.model_dump() | flags)
    if is_final() and (details := form.read(SeriesDetails)):
        with form.catching():
            save_series(db(), me(), row or OwnSeries(depot_id=me().depot_id), details)
            db().commit()
            flash(_("Saved."))
            return redirect(url_for(".series_list"))
    return render_template("workbench/series.html", row=row, form=form), form.status()
