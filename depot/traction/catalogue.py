"""The rolling stock that ships with Depot, found by its name as people type it."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from depot.search_keys import search_key
from depot.traction.locomotive import Locomotive

_LATIN = str.maketrans("ВЛСТЭУРПКМ", "VLSTEURPKM")


def locomotives() -> tuple[Locomotive, ...]:
    return tuple({found.series: found for found in _locomotives().values()}.values())


def find_locomotive(series: str) -> Locomotive | None:
    """`ВЛ80С`, `вл-80с` and `VL80S` are one series. A variant that is not listed gets no guess."""
    return _locomotives().get(search_key(series))


@cache
def _locomotives() -> dict[str, Locomotive]:
    found = {}
    for names, figures in _entries("locomotives.toml", "locomotive"):
        for name in names:
            found |= dict.fromkeys(_keys(name), Locomotive(series=name, within_adhesion=True, **figures))
    return found


def _keys(name: str) -> tuple[str, str]:
    return search_key(name), search_key(name.translate(_LATIN).replace("Ч", "CH"))


def _entries(file_name: str, table: str) -> list[tuple[list[str], dict[str, Any]]]:
    """Each entry's names, and its figures with their sources set apart."""
    data = tomllib.loads(files("depot").joinpath("data", file_name).read_text("utf-8"))
    entries = []
    for entry in data[table]:
        names = entry.pop("names")
        cited = {name: cell for name, cell in entry.items() if isinstance(cell, dict) and "value" in cell}
        sources = {
            name: {"mark": cell["mark"], "title": data["sources"][cell["source"]]}
            for name, cell in cited.items()
        }
        values = {name: cell["value"] for name, cell in cited.items()}
        entries.append((names, entry | values | {"sources": sources}))
    return entries
