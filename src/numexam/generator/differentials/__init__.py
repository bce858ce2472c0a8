"""The kinds of the topic differentials."""
