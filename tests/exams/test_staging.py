"""Output appears whole or not at all."""

import errno
import os
import signal
import sys
from itertools import count
from pathlib import Path

import pytest

from numexam.errors import InputError
from numexam.exams.staging import finish_interrupted, staged, write_file
from tests.exams.term import CLASS, RIGHT, snapshot

needs_fork = pytest.mark.skipif(sys.platform != "linux", reason="it forks, and sets a limit on file size")
pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
OLD = {"a": "old a", "sub/b": "old b", "gone": "old c"}
NEW = {"a": "new a", "sub/b": "new b", "sub/added": "new d"}


def put(folder, contents):
    with staged(folder) as staging:
        staging.retire(lambda name: True)
        for name, text in contents.items():
            staging.write(name, text)


def visible(folder):
    return {name: data.decode() for name, data in snapshot(folder).items() if not name.startswith(".")}


def in_a_child(action):
    """The exit code: 0, 2 for an InputError, or minus the signal that killed it."""
    if pid := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    code = 1
    try:
        action()
        code = 0
    except InputError as error:
        code = 2 if "Nothing was changed" in str(error) else 1
    finally:
        os._exit(code)


def on_step(number, event, patch):
    """Lets `event` happen before that write, flush or rename."""
    steps = count()

    def watched(function):
        def step(*args, **kwargs):
            if next(steps) == number:
                event()
            return function(*args, **kwargs)

        return step

    for owner, name in [(Path, "write_bytes"), (Path, "rename"), (Path, "replace"), (os, "fsync")]:
        patch.setattr(owner, name, watched(getattr(owner, name)))


def killed_on_step(number, action):
    def doomed():
        on_step(number, lambda: os.kill(os.getpid(), signal.SIGKILL), pytest.MonkeyPatch())
        action()

    return in_a_child(doomed) == -signal.SIGKILL


@needs_fork
@pytest.mark.parametrize("before", [{}, OLD])
def test_a_kill_at_any_step_leaves_the_old_or_the_new(tmp_path, before):
    for step in count():
        folder = tmp_path / str(step) / "out"
        folder.parent.mkdir()
        if before:
            put(folder, before)
        if not killed_on_step(step, lambda folder=folder: put(folder, NEW)):
            break
        assert folder.exists() == bool(before)
        finish_interrupted(folder)
        assert visible(folder) in (before, NEW)
        put(folder, NEW)
        assert set(snapshot(folder.parent)) == {f"out/{name}" for name in [*NEW, ".numexam-files.json"]}
    assert step > len(NEW)


@pytest.mark.parametrize("before", [{}, OLD])
def test_a_full_disk_at_any_step_leaves_everything_as_it_was(tmp_path, before):
    def full():
        raise OSError(errno.ENOSPC, "No space left on device")

    if before:
        put(tmp_path / "out", before)
    earlier = snapshot(tmp_path)
    for step in count():
        with pytest.MonkeyPatch.context() as patch:
            on_step(step, full, patch)
            try:
                put(tmp_path / "out", NEW)
                break
            except InputError as error:
                assert "No space left on device. Nothing was changed." in str(error)
        assert snapshot(tmp_path) == earlier
    assert step > len(NEW)
    assert visible(tmp_path / "out") == NEW


@needs_fork
def test_build_and_grade_change_nothing_when_the_system_refuses_more_bytes(term):
    import resource

    def limited(action):
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))
        action()

    term.build()
    term.grade({"s1": RIGHT})
    before = snapshot(term.exam), snapshot(term.results)
    assert in_a_child(lambda: limited(lambda: term.build(students=CLASS | {"s4": ""}))) == 2
    assert in_a_child(lambda: limited(lambda: term.grade({"s2": RIGHT}))) == 2
    assert (snapshot(term.exam), snapshot(term.results)) == before


@needs_fork
def test_grading_finishes_a_build_that_was_killed_among_its_moves(term):
    def killed_once_the_record_is_away():
        rename = Path.rename

        def fatal(source, target):
            rename(source, target)
            if source.name == "exam.json":
                os.kill(os.getpid(), signal.SIGKILL)

        Path.rename = fatal
        term.build(students=CLASS | {"s4": ""})

    term.build()
    assert in_a_child(killed_once_the_record_is_away) == -signal.SIGKILL
    assert term.grade({"s4": RIGHT}).sheets[3].total == 10


def test_two_commands_do_not_write_one_folder_at_once(tmp_path):
    with staged(tmp_path) as staging:
        staging.write("a", "first")
        with pytest.raises(InputError, match="Another numexam command"):
            put(tmp_path, NEW)
    assert visible(tmp_path) == {"a": "first"}


def test_a_file_and_a_folder_are_not_taken_for_each_other(tmp_path):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(InputError, match="file is a file"):
        put(tmp_path / "file" / "below", NEW)
    with pytest.raises(InputError, match="is a folder"):
        write_file(tmp_path, b"key")
    assert visible(tmp_path) == {"file": "mine"}
