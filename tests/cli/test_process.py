"""What only a real process shows."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.exams.term import DRAWN, HEAD


def test_help_and_check_start_without_the_heavy_libraries():
    script = (
        "import sys, contextlib, numexam.cli\n"
        "for words in (['--help'], ['check', '(x+1)^2', 'x^2+2x+1']):\n"
        "    with contextlib.suppress(SystemExit): numexam.cli.main(words)\n"
        "print(sorted({'sympy', 'numpy', 'jinja2', 'matplotlib'} & set(sys.modules)))"
    )
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "correct" in out
    assert out.endswith("\n[]\n")


def _family(session):
    """The live processes of a session, with their command lines."""
    found = {}
    for folder in Path("/proc").glob("[0-9]*"):
        try:
            state, _, _, its_session = (folder / "stat").read_text().rpartition(")")[2].split()[:4]
            if int(its_session) == session and state != "Z":
                found[int(folder.name)] = (folder / "cmdline").read_text()
        except OSError:
            continue
    return found


def _until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(("event", "code"), [("ctrl-c", 130), ("kill", -9), ("lost worker", 2)])
def test_an_interrupted_build_leaves_no_output_and_no_worker(tmp_path, event, code):
    (tmp_path / "exam.toml").write_text(HEAD + DRAWN)
    command = [sys.executable, "-m", "numexam", "build", "exam.toml", "--variants=9000", "-o", "exam", "-j3"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as build:
        try:
            workers = _until(
                lambda: [pid for pid, line in _family(build.pid).items() if "spawn_main" in line][1:]
            )
            if event == "ctrl-c":
                os.killpg(build.pid, signal.SIGINT)
            else:
                os.kill(build.pid if event == "kill" else workers[0], signal.SIGKILL)
            errors = build.communicate(timeout=120)[1]
        finally:
            build.kill()
    assert build.returncode == code
    assert event == "kill" or "Traceback" not in errors
    assert not (tmp_path / "exam").exists()
    _until(lambda: not _family(build.pid))
