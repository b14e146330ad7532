"""The stations and distances of each section."""
