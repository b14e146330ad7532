"""The administrator's list of tablets."""
