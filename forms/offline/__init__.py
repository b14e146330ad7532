"""Working with no signal: the installable app, its keys and its outbox."""
