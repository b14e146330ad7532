"""The auditor's page that checks the whole history, and prints its checkpoints."""
