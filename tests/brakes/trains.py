from depot.brakes.calculations import assess_request
from depot.brakes.request import BrakeRequest
from depot.validation import parse

ELECTRIC = {"mass_t": 184, "axles": 8, "pressing_tf": 14}


def assessed(**request):
    return assess_request(parse(BrakeRequest, {"train": "freight_loaded", "descent_permille": 6} | request))


def by_groups(weight_t=4000, groups=((20, 3.5), (8, 5), (200, 7), (12, 10)), **request):
    return assessed(
        weight_t=weight_t, groups=[{"axles": n, "pressing_tf": tf} for n, tf in groups], **request
    )


def wagon(**figures):
    return {"tare_t": 24, "cargo_t": 56, "blocks": "composite"} | figures


def by_wagons(count=50, off=(), **request):
    return assessed(wagons=[wagon(brake_on=place not in off) for place in range(1, count + 1)], **request)


def codes(assessment):
    return {finding.code for finding in assessment.findings}


def outcome(assessment):
    return assessment.verdict, assessment.speed_kmh
