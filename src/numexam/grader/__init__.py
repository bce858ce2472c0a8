"""Answer types, comparison, the part graph and marking."""
