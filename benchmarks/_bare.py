"""The yardstick for signing: a Flask view that inserts its body as one row, served as Depot is."""

import sys

from flask import Flask, request
from flask.typing import ResponseReturnValue
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from benchmarks._server import WORKERS
from depot.home import Home
from forms.commands._server import listen, serve


class _Base(DeclarativeBase):
    pass


class _Row(_Base):
    __tablename__ = "bare_rows"

    id: Mapped[str] = mapped_column(primary_key=True)
    body: Mapped[str]


def main() -> None:
    home, app = Home.from_environment(), Flask("bare")
    _Base.metadata.create_all(home.engine)

    @app.get("/healthz")
    def ready() -> ResponseReturnValue:
        return "ok"

    @app.put("/api/v1/records/<row_id>")
    def insert(row_id: str) -> ResponseReturnValue:
        with home.session() as session:
            session.add(_Row(id=row_id, body=request.get_data(as_text=True)))
            session.commit()
        return {"id": row_id}, 201

    listener = listen("127.0.0.1", 0)
    print(f"Serving on http://127.0.0.1:{listener.getsockname()[1]}/", file=sys.stderr, flush=True)
    serve(app, home, listener, WORKERS)


if __name__ == "__main__":
    main()
