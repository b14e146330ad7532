"""Sealed records: append, read, search, verify."""
