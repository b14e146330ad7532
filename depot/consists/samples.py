"""A file to try."""

from importlib.resources import files


def sample_telegram() -> str:
    """A fictional loaded freight train of 60 wagons."""
    return files("depot").joinpath("data", "samples", "train-2104.txt").read_text("utf-8")
