"""Staff, locomotives and stations from spreadsheets."""
