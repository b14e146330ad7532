"""The list of past documents, and their PDFs."""
