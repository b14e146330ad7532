"""Tells a proxy whether this server can sign."""
