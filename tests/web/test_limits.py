import asyncio
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.parse import urlencode

import httpx
import pytest

from numexam.errors import InputError
from numexam.web.lanes import Lane, WorkerFailed
from numexam.web.limits import Limits, Refusal
from numexam.web.server import serve
from tests.web.servers import LABORIOUS, connect, running, with_limits

CHECK = "practice/lu/easy/1/check"
SHEET = {"answers": {"x": "[1, 2, 3]"}}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it looks at Linux's processes")


def head(path, length):
    return f"POST /{path} HTTP/1.1\r\nhost: localhost\r\ncontent-length: {length}\r\n\r\n".encode()


def test_an_oversized_request_is_refused(client):
    for body in (b"1" * 64_001, b"1" * 5_000_000, iter([b"1" * 40_000] * 2)):
        response = client.post(CHECK, content=body)
        assert (response.status_code, response.json()["error"][:23]) == (413, "That is more than 64 kB")
    assert client.get("exam?" + "topic=roots&" * 200).status_code == 414


def test_requests_that_never_end_are_answered_and_closed(url, client):
    starts = {head(CHECK, 100) + b"{": b"408", b"GET / HTTP/1.1\r\nhost": b"408", head(CHECK, 10**12): b"413"}
    with ExitStack() as stack:
        slow = {start: stack.enter_context(connect(url)) for start in starts}
        for start, connection in slow.items():
            connection.sendall(start)
        assert client.post(CHECK, json=SHEET).status_code == 200
        assert {start: slow[start].makefile("rb").read().split()[1] for start in starts} == starts


def test_hanging_up_frees_the_workers(url, client):
    body = urlencode(LABORIOUS).encode()
    with ExitStack() as stack:
        for _ in range(4):
            stack.enter_context(connect(url)).sendall(head("solve/taylor-polynomial", len(body)) + body)
        time.sleep(0.3)
    patience = Limits().heavy_seconds - 2
    assert client.post("solve/lu", data={"A": "[[2]]", "b": "[4]"}, timeout=patience).status_code == 200


def in_lane(scenario, seconds=30, **limits):
    async def run():
        lane = Lane(1, seconds, Limits(**limits))
        try:
            await scenario(lane)
        finally:
            lane.close()

    asyncio.run(run())


def has_ended(pid):
    for _ in range(300):
        try:
            os.kill(pid, 0)
        except ProcessLookupError:
            return True
        time.sleep(0.03)
    return False


@on_linux
def test_a_job_past_its_time_is_killed_even_inside_one_long_operation():
    async def scenario(lane):
        first = await lane.run(os.getpid)
        with pytest.raises(Refusal, match="more than 1 seconds"):
            await lane.run(pow, 3, 10**9)
        assert has_ended(first)
        assert await lane.run(os.getpid) != first

    in_lane(scenario, seconds=1)


@on_linux
def test_a_lane_outlives_faults_greed_and_the_death_of_a_worker():
    async def scenario(lane):
        with pytest.raises(WorkerFailed, match="ZeroDivisionError"):
            await lane.run(divmod, 1, 0)
        with pytest.raises(Refusal, match="too much memory"):
            await lane.run(bytearray, 2**31)
        os.kill(pid := await lane.run(os.getpid), signal.SIGKILL)
        assert has_ended(pid)
        await asyncio.sleep(0.2)
        assert await lane.run(abs, -1) == 1

    in_lane(scenario)


@pytest.mark.parametrize("limits", [{"most_waiting": 0}, {"waiting_seconds": 0.05}])
def test_a_full_queue_says_so(limits):
    async def scenario(lane):
        first, second = await asyncio.gather(
            lane.run(time.sleep, 0.2), lane.run(abs, -1), return_exceptions=True
        )
        assert (first, second.status) == (None, 429)

    in_lane(scenario, **limits)


@pytest.mark.parametrize(
    ("host", "port", "workers", "words"),
    [
        ("127.0.0.1", 70000, 1, "--port: 70000"),
        ("127.0.0.1", 0, 0, "--workers: 0"),
        ("a" * 99, 0, 1, "--host"),
    ],
)
def test_bad_options_are_explained(host, port, workers, words):
    with pytest.raises(InputError, match=words):
        serve(host, port, workers, print)


def test_a_port_in_use_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="in use"):
        serve("127.0.0.1", taken.getsockname()[1], 1, print)


@on_linux
def test_a_laborious_problem_is_stopped_by_its_limit_or_by_ctrl_c():
    with (
        running(with_limits(heavy_seconds=2), stderr=subprocess.PIPE, start_new_session=True) as (
            server,
            url,
        ),
        httpx.Client(base_url=url, timeout=30, trust_env=False) as client,
        ThreadPoolExecutor() as pool,
    ):
        client.post(CHECK, json=SHEET)
        laborious = pool.submit(client.post, "solve/taylor-polynomial", data=LABORIOUS)
        time.sleep(0.2)
        assert client.post(CHECK, json=SHEET).status_code == 200
        assert not laborious.done()
        assert laborious.result().status_code == 422
        assert "more than 2 seconds" in laborious.result().text
        assert LABORIOUS["f"] in laborious.result().text

        laborious = pool.submit(client.post, "solve/taylor-polynomial", data=LABORIOUS)
        time.sleep(0.5)
        os.killpg(server.pid, signal.SIGINT)
        _, errors = server.communicate(timeout=30)  # returns only when no worker holds the pipes
        assert (laborious.result().status_code, server.returncode, errors) == (503, 0, "")
