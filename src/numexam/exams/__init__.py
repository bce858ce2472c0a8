"""Exam files, rosters, build folders, submissions and results."""
