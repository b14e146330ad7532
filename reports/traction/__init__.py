"""Traction problems laid out for people: one study serves the screen, the PDF and the spreadsheet."""
