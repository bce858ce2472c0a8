"""The kinds of the topic splines."""
