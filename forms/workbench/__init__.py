"""The engineer's workbench: profiles, locomotive series and the traction problems."""
