"""The exam file: its keys, reading it, and the starter that `numexam new` writes."""
