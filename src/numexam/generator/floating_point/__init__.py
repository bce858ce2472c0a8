"""The kinds of the topic floating-point."""
