"""The crew hands a sheet in; the duty officer accepts it, returns it, or corrects it."""

from datetime import datetime, timedelta

from sqlalchemy.orm import Session

from depot.crews.time import Shift, breaches
from depot.errors import InvalidInput, RuleBroken
from depot.findings import Finding, blocking
from depot.ledger.forms import Action, Reasoned
from depot.ledger.signing import Signing
from depot.ledger.tables import Document
from depot.network.tables import Depot
from depot.routes import payloads
from depot.routes.clashes import require_no_overlap
from depot.routes.figures import figures_of
from depot.routes.issuing import answered, sheet_in
from depot.routes.life import AT_WORK, RouteSheet
from depot.routes.logged import reading_gaps
from depot.routes.lookup import shifts_before
from depot.routes.marking import own_sheet
from depot.routes.norm import energy_norm
from depot.routes.order import time_faults
from depot.routes.payloads import FORM_KEY, HandedIn
from depot.routes.requests import AcceptanceRequest, HandInRequest, TripCorrection
from depot.routes.trip import Trip
from depot.staff.roles import Role
from depot.text import spelt, text

# The end of work includes the walk to the duty officer's room, so it is written a little ahead.
_WRITTEN_AHEAD = timedelta(hours=1)
_PUT_RIGHT = text("The sheet cannot be accepted without it.", "Без этого маршрут к учёту не принимается.")
_ON_REVIEW = text("It stays on record for the audit.", "Нарушение остаётся в учёте для проверки.")


def judge_trip(session: Session, depot: Depot, sheet: RouteSheet, said: Trip, now: datetime) -> HandedIn:
    """Its figures and findings, without the norm. Raises where it cannot have happened so."""
    trip = Trip.model_construct(**{name: getattr(said, name) for name in Trip.model_fields})
    issued, zone = sheet.issued, depot.zone
    if faults := [*time_faults(trip, zone), *_misfits(session, depot, sheet, trip, now)]:
        raise InvalidInput(faults[0].message, faults[0].field, faults[1:])
    figures = figures_of(trip, issued.energy, issued.norms, zone)
    require_no_overlap(session, sheet, trip, zone)
    shift = Shift(trip.reported, trip.ended, figures.work_min)
    past = shifts_before(session, [member.id for member in sheet.crew], trip.reported)
    findings = [*_omissions(trip), *reading_gaps(session, sheet, trip)]
    for member in sheet.crew:
        # A corrected sheet must not meet its own earlier version.
        earlier = [each for each in past[member.id] if not (sheet.trip and each.start == sheet.trip.reported)]
        found = breaches(member.name, earlier, shift, issued.norms, zone)
        findings += [each.model_copy(update={"advice": _ON_REVIEW}) for each in found]
    return HandedIn(trip=trip, figures=figures, findings=tuple(findings))


def _misfits(
    session: Session, depot: Depot, sheet: RouteSheet, trip: Trip, now: datetime
) -> list[InvalidInput]:
    faults = []
    if trip.ended > now + _WRITTEN_AHEAD:
        message = text(
            "The work would end at {end}, and it is only {now}.",
            "Окончание работы {end}, а сейчас только {now}.",
            end=spelt(trip.ended, depot.zone, year=False),
            now=spelt(now, depot.zone, year=False),
        )
        faults.append(InvalidInput(message, "ended"))
    if len(trip.meters) < sheet.issued.locomotive_sections:
        message = text(
            "The locomotive has {sections} sections, and readings are given for {given}.",
            "Секций у локомотива: {sections}, а показаний указано: {given}.",
        )
        faults.append(
            InvalidInput(
                message.fill(sections=sheet.issued.locomotive_sections, given=len(trip.meters)), "meters"
            )
        )
    if len(trip.stops) > 1:
        if not (trip.stops[0].departed):
            faults.append(
                InvalidInput(
                    text("Give the time of departure.", "Укажите время отправления."), "stops.0.departed"
                )
            )
        if not trip.stops[-1].arrived:
            message = text(
                "Give the time of arrival, or remove the stations that were not reached.",
                "Укажите время прибытия или уберите станции, до которых не доехали.",
            )
            faults.append(InvalidInput(message, f"stops.{len(trip.stops) - 1}.arrived"))
        if not trip.stops[0].train:
            message = text(
                "Give the train's number, even when running light.",
                "Укажите номер поезда, в том числе резервом.",
            )
            faults.append(InvalidInput(message, "stops.0.train.number"))
    if trip.certificate_id:
        certificate = session.get(Document, trip.certificate_id)
        if certificate is None or (certificate.form, certificate.locomotive_id) != (
            "vu45",
            sheet.issued.locomotive.id,
        ):
            message = text(
                "This locomotive has no such certificate.", "У этого локомотива нет такой справки."
            )
            faults.append(InvalidInput(message, "certificate_id"))
    return faults


def _omissions(trip: Trip) -> list[Finding]:
    missing = {}
    if trip.previous_handover is None:
        missing["previous_handover"] = text(
            "The time of the previous crew's handover is missing.", "Нет времени сдачи предыдущей бригадой."
        )
    if not trip.consist_note and any(train.gross_t for train in trip.trains):
        missing["consist_note"] = text(
            "The consist note is not attached.", "Не приложена справка о составе поезда."
        )
    return [
        Finding(code=f"no_{field}", severity="blocks", message=message, advice=_PUT_RIGHT, field=field)
        for field, message in missing.items()
    ]


def _sealed(signing: Signing, sheet: RouteSheet, trip: Trip, kind: type[HandedIn]) -> HandedIn:
    judged = judge_trip(signing.session, signing.depot, sheet, trip, signing.now)
    return kind(**dict(judged) | {"norm": energy_norm(signing.session, sheet.issued, judged.trip)})


def _hand_in(signing: Signing, request: HandInRequest) -> None:
    sheet = own_sheet(signing, request, *AT_WORK)
    signing.append(_sealed(signing, sheet, request, HandedIn), follows=sheet.last)


def _correct(signing: Signing, request: TripCorrection) -> None:
    accepted = ["accepted"] if signing.signer.role == Role.DUTY_OFFICER else []
    sheet = own_sheet(signing, request, "handed_in", "returned", *accepted)
    corrected = _sealed(signing, sheet, request, payloads.TripCorrected)
    if sheet.state == "accepted":
        # It stays accepted, so it must pass as it would at acceptance; the reason answers for new gaps.
        fresh = [gap for gap in _gaps(corrected) if gap not in sheet.findings]
        corrected = corrected.model_copy(update={"override": request.reason if fresh else None})
    signing.append(corrected, follows=sheet.last, reason=request.reason)


def _gaps(handed_in: HandedIn) -> list[Finding]:
    """What acceptance needs an override for. Raises where nothing can stand in for what is missing."""
    if missing := blocking(handed_in.findings):
        raise RuleBroken(missing)
    return [finding for finding in handed_in.findings if finding.code == "reading_gap"]


def _accept(signing: Signing, request: AcceptanceRequest) -> None:
    sheet = sheet_in(signing, request, "handed_in")
    gaps = _gaps(sheet.versions[-1].payload)
    accepted = payloads.SheetAccepted(findings=tuple(gaps), override=answered(gaps, request.override))
    signing.append(accepted, follows=sheet.last)


def _return(signing: Signing, request: Reasoned) -> None:
    sheet = sheet_in(signing, request, "handed_in")
    signing.append(payloads.SheetReturned(), follows=sheet.last, reason=request.reason)


_CREW_OR_DUTY = [Role.DRIVER, Role.DUTY_OFFICER]

HAND_IN = Action(FORM_KEY, "hand_in", _CREW_OR_DUTY, HandInRequest, _hand_in)
CORRECT = Action(FORM_KEY, "correct", _CREW_OR_DUTY, TripCorrection, _correct)
ACCEPT = Action(FORM_KEY, "accept", [Role.DUTY_OFFICER], AcceptanceRequest, _accept)
RETURN = Action(FORM_KEY, "return", [Role.DUTY_OFFICER], Reasoned, _return)
