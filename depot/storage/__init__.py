"""The database: engines, column types and migrations."""
