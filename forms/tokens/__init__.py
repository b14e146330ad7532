"""API tokens, on the administrator's page for a person."""
