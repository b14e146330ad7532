"""What the keeper of an installation does to it: copy, restore, move, change keys."""
