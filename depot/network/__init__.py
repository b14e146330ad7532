"""Depots, stations and sections."""
