"""The screens of the TU-152 log."""
