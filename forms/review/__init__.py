"""Review notes on the findings of the audit."""
