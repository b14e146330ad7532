"""The route sheet, TU-3."""
