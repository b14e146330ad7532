from flask import Blueprint
from flask.typing import ResponseReturnValue

from depot.operations.rotation import require_keys_in_use
from forms.web.access import public
from forms.web.context import db, home

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
@public
def ready() -> ResponseReturnValue:
    require_keys_in_use(home(), db())
    return {"status": "ok"}
