"""The command line. A command's module imports the library inside its function, to start quickly."""

from numexam.cli.app import main

__all__ = ["main"]
