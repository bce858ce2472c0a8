"""The kinds of the topic least-squares."""
