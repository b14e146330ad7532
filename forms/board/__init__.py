"""The duty officer's board."""
