from typing import NamedTuple

import pytest

from numexam.cli import main


class Run(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def numexam(tmp_path, monkeypatch, capsys):
    """Runs the program in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as end:
            main([str(argument) for argument in arguments])
        return Run(end.value.code, *capsys.readouterr())

    return run
