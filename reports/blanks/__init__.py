"""One module for each form: `values(session, entries)` gives what its printed blank shows."""
