"""Runs the app under gunicorn, or under waitress on Windows."""

import socket
import sys
from collections.abc import Callable
from typing import Any

from flask import Flask

from depot.errors import Unavailable
from depot.home import Home
from depot.text import text

AppFactory = Callable[[Home], Flask]

_THREADS = 4


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise Unavailable(
            text(
                "Cannot listen on {host}:{port} ({why}). Choose another with --port.",
                "Не удалось занять {host}:{port} ({why}). Укажите другой порт в --port.",
                host=host,
                port=port,
                why=error.strerror,
            )
        ) from None


def serve(app: Flask, home: Home, listener: socket.socket, workers: int) -> None:
    # Workers must not inherit open database connections.
    home.close()
    if sys.platform == "win32":
        import waitress

        waitress.serve(app, sockets=[listener], threads=workers * _THREADS)
        return

    from gunicorn.app.base import BaseApplication

    settings = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": "gthread",
        "threads": _THREADS,
        "timeout": 120,
        "graceful_timeout": 10,
        "loglevel": "warning",
        "control_socket_disable": True,
    }

    class Server(BaseApplication):
        cfg: Any

        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return app

    Server().run()  # type: ignore[no-untyped-call]
