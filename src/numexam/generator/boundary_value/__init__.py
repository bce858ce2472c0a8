"""The kinds of the topic boundary-value."""
