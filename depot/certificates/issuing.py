"""Issue, correction and cancellation. The verdict decides whether a certificate or a refusal is sealed."""

from sqlalchemy import select

from depot.certificates import payloads
from depot.certificates.completeness import require_complete
from depot.certificates.life import LIVE, STATES, Certificate, certificate_of
from depot.certificates.payloads import FORM_KEY, Sheet
from depot.certificates.preparing import prepare
from depot.certificates.requests import CorrectionRequest, IssueRequest
from depot.errors import Conflict
from depot.findings import blocking
from depot.fleet.locomotives import NamedLocomotive
from depot.fleet.tables import Locomotive
from depot.ledger.forms import Action, FollowUp, Reasoned
from depot.ledger.signing import Signing
from depot.ledger.tables import Document, Record, Term
from depot.network.tables import Section, Station
from depot.norms.store import edition_in_force
from depot.procedures.agreement import require_backing
from depot.schema import Named
from depot.search_keys import search_key
from depot.staff.accounts import NamedPerson, chosen_driver
from depot.staff.roles import Role
from depot.storage.reference import chosen
from depot.text import text
from depot.trains.wagons import remember
from depot.trains.waiting import certified


def live_certificate(signing: Signing, request: FollowUp) -> Certificate:
    certificate = certificate_of(signing.document(request))
    if not certificate.live:
        raise Conflict(
            text(
                "Nothing can be added to this certificate: “{state}”.",
                "В эту справку нельзя внести запись: «{state}».",
                state=STATES[certificate.state].title,
            )
        )
    return certificate


def _sheet(signing: Signing, request: IssueRequest, when_fit: type[Sheet]) -> Sheet:
    session, depot = signing.session, signing.depot
    station = chosen(session, Station, depot.id, request.station_id, "station_id")
    drivers = [chosen_driver(session, request.driver_id, "driver_id")]
    drivers += [chosen_driver(session, other, "other_driver_ids") for other in request.other_driver_ids]
    train = prepare(session, depot, request, request.brakes, request)
    unfit = bool(blocking(train.findings))
    if not unfit:
        require_complete(train, edition_in_force(session, depot))
    section = session.get_one(Section, request.section_id)
    sheet = (payloads.Refusal if unfit else when_fit)(
        **dict(train) | {"test_id": request.test_id},
        train_number=request.train_number,
        station=Named(id=station.id, name=station.name),
        section=Named(id=section.id, name=section.name),
        locomotive=NamedLocomotive.of(session.get_one(Locomotive, request.locomotive_id)),
        drivers=tuple(NamedPerson.of(driver) for driver in drivers),
        met_at_wagon=request.met_at_wagon,
        marks=tuple(dict.fromkeys(request.marks)),
        on_paper=request.on_paper,
    )
    require_backing(signing, sheet, request.document_id if isinstance(request, FollowUp) else None)
    remember(session, depot.id, request.brakes.wagons)
    if not unfit:
        certified(session, depot.id, request.train_number)
    return sheet


def _end_earlier(signing: Signing, sheet: Sheet, record: Record) -> None:
    """One train behind one locomotive has one certificate: the newest word on it stands."""
    same_train = select(Term.document_id).where(
        Term.document_id == Document.id, Term.kind == "train", Term.key == search_key(sheet.train_number)
    )
    earlier = (
        select(Record)
        .join(Document, (Document.id == Record.document_id) & (Document.last_number == Record.number))
        .where(
            Document.locomotive_id == sheet.locomotive.id, Document.form == FORM_KEY, Document.state.in_(LIVE)
        )
        .where(Document.id != record.document_id, same_train.exists())
    )
    for last in signing.session.scalars(earlier).all():
        signing.append(payloads.Ended(cause="replaced"), follows=last, reason=f"№ {record.number}")


def _issue(signing: Signing, request: IssueRequest) -> None:
    sheet = _sheet(signing, request, payloads.Issued)
    _end_earlier(signing, sheet, signing.append(sheet))


def _correct(signing: Signing, request: CorrectionRequest) -> None:
    certificate = live_certificate(signing, request)
    if certificate.road_tests or certificate.test_due:
        raise Conflict(
            text(
                "The train is on its way. Record the change as a test en route, or issue a new certificate.",
                "Поезд уже в пути. Запишите изменение как опробование в пути или выдайте новую справку.",
            )
        )
    sheet = _sheet(signing, request, payloads.Corrected)
    _end_earlier(signing, sheet, signing.append(sheet, follows=certificate.last, reason=request.reason))


def _cancel(signing: Signing, request: Reasoned) -> None:
    signing.append(
        payloads.Cancelled(), follows=live_certificate(signing, request).last, reason=request.reason
    )


def _settle(signing: Signing, request: Reasoned) -> None:
    certificate = certificate_of(signing.document(request))
    if certificate.state != "recalled":
        raise Conflict(
            text(
                "No paper certificate is out for this train.", "Бумажная справка по этому поезду не числится."
            )
        )
    signing.append(payloads.Settled(), follows=certificate.last, reason=request.reason)


ISSUE = Action(FORM_KEY, "issue", [Role.INSPECTOR], IssueRequest, _issue)
CORRECT = Action(FORM_KEY, "correct", [Role.INSPECTOR], CorrectionRequest, _correct)
CANCEL = Action(FORM_KEY, "cancel", [Role.INSPECTOR, Role.DUTY_OFFICER], Reasoned, _cancel)
SETTLE = Action(FORM_KEY, "settle", [Role.DUTY_OFFICER], Reasoned, _settle)
