"""The JSON API, for bearer tokens only."""
