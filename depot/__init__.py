"""What the railway knows: rules, calculations and sealed records, with no web framework."""
