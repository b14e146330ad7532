"""The screens of the TU-28 repair book."""
