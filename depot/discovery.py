"""Features are found by their file names, so adding one edits no list."""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from pkgutil import iter_modules
from types import ModuleType

ROOT = Path(__file__).resolve().parent.parent
"""Holds `templates` and `migrations`, in a checkout and once installed."""


def modules_named(package: str, name: str) -> list[ModuleType]:
    """Imports `package.*.name`, in alphabetical order."""
    features = [found.name for found in iter_modules(import_module(package).__path__) if found.ispkg]
    paths = [f"{package}.{feature}.{name}" for feature in sorted(features)]
    return [import_module(path) for path in paths if find_spec(path)]
