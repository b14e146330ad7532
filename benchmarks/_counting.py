"""`depot serve`, with each answer's number of SQL statements in a header."""

from flask import Response, g, has_request_context, request_finished
from sqlalchemy import Engine, event

from app import main


@event.listens_for(Engine, "before_cursor_execute")
def _count(*_details: object) -> None:
    if has_request_context():
        g.statements = g.get("statements", 0) + 1


@request_finished.connect
def _tell(_app: object, response: Response) -> None:
    response.headers["X-Statements"] = str(g.get("statements", 0))


if __name__ == "__main__":
    main()
