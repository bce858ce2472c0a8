"""Grading a class, and the files that report it."""
