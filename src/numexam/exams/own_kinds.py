"""Errors in an instructor's own kind, told as bad input."""

import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from numexam.errors import InputError


@contextmanager
def blaming(kind_files: Iterable[Path]) -> Iterator[None]:
    """An exception that passed through one of these files names the last line of it that ran."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        files = {str(path.resolve()) for path in kind_files}
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in files]
        if not frames:
            raise
        place = f"{frames[-1].filename}, line {frames[-1].lineno}"
        raise InputError(f"{place}: {type(error).__name__}: {error}") from error
