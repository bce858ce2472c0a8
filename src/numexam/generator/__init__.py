"""The exercise kinds, and the drawing of fair variants."""
