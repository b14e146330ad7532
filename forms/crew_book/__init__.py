"""The service and technical books of drivers and assistants."""
