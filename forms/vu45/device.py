"""All that static/js/paper needs to check a certificate's form with no signal."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from depot.brakes.makeup import LIGHTEST_AXLE_T
from depot.brakes.request import Group, Readings, TrainBrakes
from depot.common import clock
from depot.common.typed_numbers import units_of
from depot.documents.vu45.agreement_with_test import outcome_of
from depot.documents.vu45.completeness import ATTESTATIONS
from depot.documents.vu45.failed_tests import open_failures
from depot.documents.vu45.guided_test import TestOutcome
from depot.documents.vu45.questions import LACKING, SLIPS
from depot.documents.vu45.remarks import TIGHTNESS_CHANGE_PERCENT, failure_needing_full_test
from depot.documents.vu45.requests import ROAD_TESTS, Particulars
from depot.documents.vu45.road import acts_as_driver
from depot.documents.vu45.same_train import TrainIdentity
from depot.documents.vu45.state import Certificate
from depot.reference.fleet.visitors import TypedLocomotive
from depot.reference.norms.store import edition_used
from depot.reference.staff.accounts import assistant_ids
from depot.reference.staff.roles import Role
from depot.text import format_datetime
from forms.offline.norms import conditions_for_device, norms_for_device, tables_for_device
from forms.vu45.device_words import device_words
from forms.vu45.road_screens import RoadTestScreen
from forms.vu45.screens import CorrectionScreen, FrontScreen, PaperScreen
from forms.vu45.train_fields import TrainScreen
from forms.web.context import db, me
from forms.web.languages import language, say

_NUMBERS: list[tuple[str, type[BaseModel], list[str]]] = [
    ("", TrainBrakes, ["weight_t", "axles", "handbrake_axles", "composite_percent", "max_axle_load_tf"]),
    ("groups-0-", Group, ["axles", "pressing_tf"]),
    ("locomotive_", TypedLocomotive, ["mass_t", "axles"]),
    (
        "readings-",
        Readings,
        [
            name
            for name in Readings.model_fields
            if name not in ("tail_blocks", "held_ten_minutes", "hard_frost")
        ],
    ),
]
_SCREENS = {RoadTestScreen: "row", PaperScreen: "copy", CorrectionScreen: "correction"}


def checks_for_device(form: TrainScreen) -> dict[str, Any]:
    test = outcome_of(db(), form.test_id.data, me().depot_id) if form.test_id.data else None
    given = {
        "screen": _SCREENS.get(type(form), "front"),
        "made_at_ms": _ms(clock.now()),
        "words": device_words(),
        "numbers": {
            prefix + name: _bounds(schema.model_fields[name]) | {"units": " ".join(units_of(name))}
            for prefix, schema, names in _NUMBERS
            for name in names
        },
        "attestations": list(ATTESTATIONS),
        "slips": [*SLIPS, *(" ".join(each) for each in LACKING)],
        "lightest_axle_t": LIGHTEST_AXLE_T,
        "outcomes": [_outcome(test) | {"id": form.test_id.data}] if test else [],
    }
    if isinstance(form, RoadTestScreen):
        return given | {
            "norms": tables_for_device(me().depot, form.edition, language()),
            "certified": _certified(form.certificate, form),
            "tightness_change_percent": TIGHTNESS_CHANGE_PERCENT,
        }
    assert isinstance(form, FrontScreen)
    failures = [
        _identity(train) | {"kind": kind, "passed": False} for train, kind in open_failures(db(), me().depot)
    ]
    return given | {
        "norms": norms_for_device(db(), me().depot, form.edition, language()),
        "stations": form.station_id.titles,
        "signer": str(me().id),
        "assistants": [str(each) for each in assistant_ids(db())],
        "test_titles": {kind: say(title) for kind, title in ROAD_TESTS.items()},
        "failures": failures,
    }


def _bounds(field: FieldInfo) -> dict[str, Any]:
    """Reads a number's bounds from its schema, so that the tablet never has a copy of its own."""
    parts = list(_parts_of(field))
    least, over, most = (
        next((float(getattr(each, name)) for each in parts if hasattr(each, name)), None)
        for name in ("ge", "gt", "le")
    )
    return {"least": least or over or 0, "over": over is not None, "most": most, "whole": int in parts}


def _parts_of(annotation: object) -> Iterator[Any]:
    yield annotation
    for part in (
        (annotation.annotation, *annotation.metadata)
        if isinstance(annotation, FieldInfo)
        else get_args(annotation)
    ):
        yield from _parts_of(part)


def _ms(moment: datetime) -> int:
    return int(moment.timestamp() * 1000)


def _identity(train: TrainIdentity) -> dict[str, Any]:
    return {
        "number": train.number,
        "locomotive": str(train.locomotive_id),
        "tail": train.tail_wagon,
        "at_ms": _ms(train.at),
        "when": format_datetime(train.at, me().depot.zone),
    }


def _outcome(test: TestOutcome) -> dict[str, Any]:
    """static/js/runner/onward.js gives the same of a test that still waits in the outbox."""
    same = (
        *("kind", "passed", "ends_in_certificate", "passenger", "electro_pneumatic", "axles", "tail_wagon"),
        *("cut_out_axles", "changed_train"),
    )
    return (
        _identity(test.train)
        | {name: getattr(test, name) for name in same}
        | {
            "wagons": [{"number": each.number, "brake_on": each.brake_on} for each in test.wagons],
            "readings": test.readings.model_dump(mode="json"),
        }
    )


def _certified(certificate: Certificate, form: RoadTestScreen) -> dict[str, Any]:
    train, by_driver = certificate.train, acts_as_driver(me(), certificate, Role.INSPECTOR)
    found, edition = train.assessment, edition_used(db(), train.assessment.edition)
    retest = failure_needing_full_test(certificate)
    return {
        "brakes": train.brakes.model_dump(mode="json", exclude={"readings"}),
        "conditions": conditions_for_device(train.conditions, edition),
        "norms": None
        if edition.digest == form.edition.digest
        else tables_for_device(me().depot, edition, language()),
        "particulars": train.model_dump(include=set(Particulars.model_fields)),
        **found.model_dump(mode="json", include={"readings", "wagons_weight_t", "wagons_axles"}),
        "tightness_s": certificate.tightness_s and float(certificate.tightness_s),
        "train_unfit": train.verdict == "unfit",
        "needs_short_test": certificate.verdict == "unfit" or certificate.test_due,
        "needs_full_test": retest and say(retest),
        "by_driver": by_driver,
        "top_kmh": certificate.last_speed_kmh if by_driver else None,
    }
