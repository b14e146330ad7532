"""The audit: findings across forms, the dashboard, and the log of events."""
