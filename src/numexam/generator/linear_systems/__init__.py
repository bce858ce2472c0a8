"""The kinds of the topic linear-systems."""
