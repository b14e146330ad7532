"""Wagon lists."""

from flask import request
from flask.typing import ResponseReturnValue

from depot.consists import Consist, read_consist
from forms.api.routing import A_FILE, Operation, as_json, blueprint, described
from forms.web.access import signed_in


@blueprint.post("/consists")
@described(
    Operation("readConsist", "Read a telegram or a spreadsheet; nothing is kept", Consist, body=A_FILE)
)
@signed_in
def consist() -> ResponseReturnValue:
    return as_json(read_consist(request.get_data()))
