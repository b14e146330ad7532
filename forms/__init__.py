"""What people touch: screens, the API and the command line."""
