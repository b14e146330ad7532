"""The screens of the VU-45 brake certificate."""
