"""The kinds of the topic interpolation."""
