"""A site of the test's own, on a free port of the loopback."""

import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

COMMAND = ["-m", "numexam", "serve", "--port", "0"]
# Within the limits on givens, but far more work than the site allows.
LABORIOUS = {
    "f": " + ".join(f"tan(exp(sin(tan(x/{k}))))" for k in range(2, 14)),
    "at": "[1]",
    "order": "25",
}


def with_limits(**limits):
    imports = "from numexam.web.server import Limits, serve"
    return ["-u", "-c", f"{imports}; serve('127.0.0.1', 0, 1, print, Limits(**{limits}))"]


@contextmanager
def running(arguments, **options):
    with subprocess.Popen(
        [sys.executable, *arguments], stdout=subprocess.PIPE, text=True, **options
    ) as server:
        try:
            yield server, re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


def connect(url):
    return socket.create_connection(("127.0.0.1", urlsplit(url).port), timeout=30)
