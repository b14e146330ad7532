"""Findings on a certificate that do not come from the brake norms."""

from decimal import Decimal

from depot.certificates.lists import Lists
from depot.certificates.payloads import Assessed
from depot.certificates.requests import RoadTestRequest
from depot.consists.numbers import is_wagon_number
from depot.findings import Finding
from depot.profiles.overweight import overweight
from depot.text import text
from depot.trains.wagons import list_findings

TIGHTNESS_CHANGE_PERCENT = 20
_HANDBOOK = text("Depot practice handbook (from a book)", "Пособие по деповской практике (по книге)")


def remarks_on(train: Assessed, lists: Lists) -> tuple[Finding, ...]:
    remarks = list_findings(train.brakes.wagons)
    remarks += overweight(
        train.assessment, lists.line, lists.conditions.section, lists.locomotive.series, lists.figures
    )
    listed = {wagon.number for wagon in train.brakes.wagons}
    if train.tail_wagon and train.tail_wagon not in listed and not is_wagon_number(train.tail_wagon):
        remarks.append(
            Finding(
                code="bad_check_digit",
                severity="warns",
                message=text(
                    "The tail wagon's number, {number}, fails its check digit.",
                    "В номере хвостового вагона {number} не сходится контрольная цифра.",
                    number=train.tail_wagon,
                ),
                advice=text("Read it again from the wagon.", "Сверьте номер с вагоном."),
                field="tail_wagon",
            )
        )
    return tuple(remarks)


def remarks_en_route(request: RoadTestRequest, certified_tightness_s: Decimal | None) -> tuple[Finding, ...]:
    remarks = []
    if not request.brakes_work:
        remarks.append(
            Finding(
                code="test_failed",
                severity="blocks",
                message=text(
                    "The brakes did not apply or did not release.", "Тормоза не сработали или не отпустили."
                ),
                advice=text(
                    "Find the cause, then repeat the test.", "Найдите причину и повторите опробование."
                ),
                field="brakes_work",
            )
        )
    was, now = certified_tightness_s, request.readings.tightness_ii_s
    if was and now and request.brakes is None and abs(now - was) * 100 > was * TIGHTNESS_CHANGE_PERCENT:
        head_group = request.kind == "head_group"
        remarks.append(
            Finding(
                code="tightness_changed",
                severity="blocks" if head_group else "warns",
                message=text(
                    "Tightness is {now} s against the certificate's {was} s: a change of over {percent} %.",
                    "Плотность {now} с против {was} с по справке: изменение больше {percent} %.",
                    now=now,
                    was=was,
                    percent=TIGHTNESS_CHANGE_PERCENT,
                ),
                advice=text("A short test is due.", "Нужно сокращённое опробование.")
                if head_group
                else text(
                    "Look for a leak or a closed cock.", "Проверьте, нет ли утечки или перекрытого крана."
                ),
                source=_HANDBOOK,
                measured=now,
                limit=was,
                field="readings.tightness_ii_s",
            )
        )
    return tuple(remarks)
