"""What leaves the system: PDFs, spreadsheets and charts."""
