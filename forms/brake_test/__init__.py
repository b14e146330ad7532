"""The screens that guide a brake test or a checklist."""
