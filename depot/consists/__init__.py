"""Wagon lists and their readers."""

from depot.brakes.request import MAX_WAGONS
from depot.consists.checks import number_findings
from depot.consists.model import Consist, Wagon
from depot.consists.proposal import ProposedWagon, Remembered, propose
from depot.consists.reader import read_consist
from depot.consists.samples import sample_telegram

__all__ = [
    "MAX_WAGONS",
    "Consist",
    "ProposedWagon",
    "Remembered",
    "Wagon",
    "number_findings",
    "propose",
    "read_consist",
    "sample_telegram",
]
