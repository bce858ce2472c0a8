"""Checks a second on the practice site, and their 99th percentile: `python -m benchmarks web_load`.

The clients share the machine with the server. Each sends whole answer sheets without a pause, over one
connection: the key or a named mistake, for one exercise of every kind. Only marking is timed, as a first
round has drawn the exercises.
"""

import asyncio
import json
import re
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from itertools import cycle
from statistics import median, quantiles

from numexam.generator.registry import kind_ids
from numexam.web.addresses import Variant
from numexam.web.exercises import exercise_of

HOST = "127.0.0.1"
CLIENTS = 50
WARM_UP_SECONDS = 5
PATIENCE_SECONDS = 60


def measure(clients: int = CLIENTS, seconds: float = 10, workers: int = 2) -> dict[str, float]:
    """Raises if any check fails, or gets other marks than it should."""
    sheets = _sheets()
    command = [sys.executable, "-m", "numexam", "serve", "--port", "0", "--workers", str(workers)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r":(\d+)/", server.stdout.readline())[1])
            asyncio.run(_load(port, sheets, clients, WARM_UP_SECONDS))
            start = time.perf_counter()
            times = asyncio.run(_load(port, sheets, clients, seconds))
            elapsed = time.perf_counter() - start
        finally:
            server.terminate()
    return {
        "checks_per_second": len(times) / elapsed,
        "median_ms": 1000 * median(times),
        "p99_ms": 1000 * quantiles(times, n=100, method="inclusive")[-1],
    }


def table() -> Iterator[Sequence[object]]:
    yield "Clients", "Sheets checked a second", "Median", "99th percentile"
    figures = measure()
    times = (f"{figures[name]:.0f} ms" for name in ("median_ms", "p99_ms"))
    yield CLIENTS, f"{figures['checks_per_second']:.0f}", *times


def _sheets() -> list[tuple[bytes, bool]]:
    """Each request, and whether it deserves full marks."""
    sheets = []
    for kind in kind_ids():
        variant = Variant(kind, "medium", "load")
        exercise = exercise_of(variant)
        for answers in [exercise.answers, *(dict(mistake.answers) for mistake in exercise.mistakes[:1])]:
            body = json.dumps({"answers": answers})
            head = f"POST /{variant.path}/check HTTP/1.1\r\nhost: {HOST}\r\ncontent-length: {len(body)}"
            sheets.append((f"{head}\r\n\r\n{body}".encode(), answers == exercise.answers))
    return sheets


async def _load(port: int, sheets: list[tuple[bytes, bool]], clients: int, seconds: float) -> list[float]:
    times, supply, end = [], cycle(sheets), time.perf_counter() + seconds

    # Plain streams, since an HTTP library would take more of the processor than the server does.
    async def client() -> None:
        reader, writer = await asyncio.open_connection(HOST, port)
        while (start := time.perf_counter()) < end:
            request, is_right = next(supply)
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            marks = json.loads(await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1])))
            times.append(time.perf_counter() - start)
            if "error" in marks or (marks["points"] == marks["max_points"]) != is_right:
                raise RuntimeError(f"{request!r} was answered with {marks}")
        writer.close()
        await writer.wait_closed()

    async with asyncio.timeout(seconds + PATIENCE_SECONDS):
        await asyncio.gather(*(client() for _ in range(clients)))
    return times
