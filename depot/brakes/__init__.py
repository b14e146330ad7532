"""Brake norms as data, and the VU-45 assessment of a train under them."""
