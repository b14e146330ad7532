"""Each locomotive's page, and what the depot sets for each series."""
