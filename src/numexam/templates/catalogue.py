"""The message catalogue."""

from numexam.messages import DEFAULT_LANGUAGE, FOLDER, catalogue, word

__all__ = ["DEFAULT_LANGUAGE", "FOLDER", "catalogue", "word"]
