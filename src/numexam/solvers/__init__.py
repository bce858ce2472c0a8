"""Numerical methods that return their working as data."""
