"""The screens of trains that wait for a test, and the wagon editor."""
