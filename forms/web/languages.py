"""Russian by default, English on request. Catalogues are read from their .po files, one per feature."""

from functools import cache
from typing import Any, cast

import flask_babel
from babel.support import LazyProxy, NullTranslations
from flask import Flask, has_request_context, request
from markupsafe import Markup, escape

from depot.text import Text
from forms.translations import known_translations

LANGUAGES = {"ru": "Русский", "en": "English"}


def language() -> str:
    """The API follows Accept-Language. Screens do not: a depot's tablets are often set to English."""
    if not has_request_context():
        return "ru"
    # A long page asks a thousand times.
    known: dict[str, str] = request.environ
    if "depot.language" not in known:
        known["depot.language"] = _asked_for()
    return known["depot.language"]


def _asked_for() -> str:
    if request.path.startswith("/api/") or "X-Outbox" in request.headers:
        return request.accept_languages.best_match(LANGUAGES) or "ru"
    return "en" if request.cookies.get("language") == "en" else "ru"


def say(words: Text) -> str:
    return words.in_language(language())


def say_later(words: Text) -> Any:
    """For a field's label, which is made before any request."""
    return LazyProxy(say, words, enable_cache=False)


class _Russian(NullTranslations):
    """Messages are worded so that none needs a plural."""

    def __init__(self) -> None:
        super().__init__()
        self.known = known_translations()

    def gettext(self, message: str) -> str:
        return self.known.get(message, message)

    ugettext = gettext


_russian = cache(_Russian)


class _Catalogues(flask_babel.Domain):
    def get_translations(self) -> NullTranslations:
        return _russian() if language() == "ru" else NullTranslations()


def install(app: Flask) -> None:
    flask_babel.Babel(app, locale_selector=language).domain_instance = _Catalogues()  # type: ignore[no-untyped-call]
    # Flask-Babel finds its catalogue anew for each message, and a long page has thousands.
    cast(Any, app.jinja_env).install_gettext_callables(_translate, None, newstyle=True)
    app.jinja_env.globals["_"] = _in_page


def _in_page(message: str, **values: object) -> Markup:
    """As Jinja's own `_`, without its look-ups."""
    return Markup(_translate(message) % {name: escape(value) for name, value in values.items()})


def _translate(message: str) -> str:
    return _russian().gettext(message) if language() == "ru" else message
