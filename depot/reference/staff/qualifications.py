"""What a person may do within a role: a driver's qualification, and the authority to release a repair."""

import re
from enum import StrEnum
from functools import lru_cache

from depot.text import Text, text

NOT_QUALIFIED = "not_qualified"
"""The code of each finding that a person lacks a qualification or an authority."""


class Qualification(StrEnum):
    DRIVER = "driver"
    ASSISTANT = "assistant"


class Traction(StrEnum):
    """The values are those of a locomotive's `kind`."""

    ELECTRIC = "electric"
    DIESEL = "diesel"
    MULTIPLE_UNIT = "multiple_unit"


class Authority(StrEnum):
    MASTER = "master"
    ACCEPTANCE_INSPECTOR = "acceptance_inspector"
    DEPUTY_HEAD = "deputy_head"


QUALIFICATION_TITLES: dict[Qualification, Text] = {
    Qualification.DRIVER: text("Driver", "Машинист"),
    Qualification.ASSISTANT: text("Assistant driver", "Помощник машиниста"),
}
TRACTION_TITLES: dict[Traction, Text] = {
    Traction.ELECTRIC: text("Electric locomotives", "Электровозы"),
    Traction.DIESEL: text("Diesel locomotives", "Тепловозы"),
    Traction.MULTIPLE_UNIT: text("Multiple units", "МВПС"),
}
AUTHORITY_TITLES: dict[Authority, Text] = {
    Authority.MASTER: text("Master", "Мастер"),
    Authority.ACCEPTANCE_INSPECTOR: text("Acceptance inspector", "Приёмщик"),
    Authority.DEPUTY_HEAD: text("Deputy head", "Заместитель начальника депо"),
}

_ASSISTANTS_POST = re.compile(r"\b(помощник|пом|п) машиниста\b|\b(помощник|пом маш|тчмп|assistant)\b")
_POSTS_OF_AUTHORITY = {
    Authority.MASTER: re.compile(r"^((старший|ст|сменный|senior) )*(мастер|master)\b(?! производственного)"),
    Authority.ACCEPTANCE_INSPECTOR: re.compile(r"\bприемщи|\bacceptance inspector\b"),
    Authority.DEPUTY_HEAD: re.compile(r"^(заместитель|зам) нач\w*( \w+){0,3} депо\b|^тчзр?\b|^deputy head\b"),
}


def _plain(post: str) -> str:
    return " ".join(re.findall(r"\w+", post.casefold().replace("ё", "е")))


@lru_cache(maxsize=256)
def qualification_of_post(post: str) -> Qualification:
    """A post that does not say "assistant" is a driver's."""
    return Qualification.ASSISTANT if _ASSISTANTS_POST.search(_plain(post)) else Qualification.DRIVER


def is_assistant(qualification: str | None, post: str) -> bool:
    return (qualification or qualification_of_post(post)) == Qualification.ASSISTANT


def authorities_of_post(post: str) -> tuple[Authority, ...]:
    return tuple(authority for authority, posts in _POSTS_OF_AUTHORITY.items() if posts.search(_plain(post)))
