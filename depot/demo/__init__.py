"""A believable, plainly fictional depot, made through the same code as real work."""
