"""The regime card of a route sheet, for its driver."""
