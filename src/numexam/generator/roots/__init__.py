"""The kinds of the topic roots."""
