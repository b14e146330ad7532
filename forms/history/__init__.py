"""The search over all forms, and every version of a document."""
