"""The VU-45 assessment of a long train."""

import json
from collections.abc import Iterator
from functools import partial
from statistics import median

from benchmarks import Measurement, cpu_seconds
from benchmarks._depot import empty_depot, listed_brakes, signer_token
from benchmarks._server import Client, serving
from depot.brakes.calculations import assess_request
from depot.brakes.request import BrakeRequest
from depot.validation import parse

_TRAINS = 200


def measure() -> Iterator[Measurement]:
    conditions = {"descent_permille": 8, "locomotive": {"series": "ВЛ80С"}}
    trains = [listed_brakes(100, seed) | conditions for seed in range(_TRAINS + 1)]
    first, *requests = [parse(BrakeRequest, train) for train in trains]
    if assess_request(first).stopping_distance_m is None:
        raise RuntimeError("the benchmark's train has no stopping distance")
    each = [cpu_seconds(partial(assess_request, request), 1) for request in requests]
    method = (
        f"Median CPU time over {_TRAINS} different trains, each once, from the checked request to the verdict"
    )
    yield Measurement("100 wagons, with stopping distance", 1000 * median(each), "ms", method, at_most=3)
    with empty_depot() as stage, serving(stage.home) as server:
        client = Client(server.port, signer_token(stage, stage.people["inspector"]))
        times = [
            client.call("POST", "/api/v1/calc/vu45", json.dumps(train).encode()).seconds for train in trains
        ]
    method = "Median of POST /api/v1/calc/vu45, with HTTP, the token and the checking of 100 wagons' JSON"
    yield Measurement("The same through the server", 1000 * median(times), "ms", method)
