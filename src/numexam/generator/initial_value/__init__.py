"""The kinds of the topic initial-value."""
