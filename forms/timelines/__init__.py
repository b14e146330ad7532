"""All that happened to one train, wagon, locomotive or person."""
