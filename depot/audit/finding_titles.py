"""Short names of findings, for filters, charts and tables."""

import tomllib
from functools import cache
from importlib.resources import files

from depot.text import Text


def finding_title(code: str) -> Text:
    return finding_titles().get(code) or Text(en=code, ru=code)


@cache
def finding_titles() -> dict[str, Text]:
    data = tomllib.loads(files("depot").joinpath("data", "finding_titles.toml").read_text("utf-8"))
    return {code: Text(en=en, ru=ru) for code, (en, ru) in data.items()}
