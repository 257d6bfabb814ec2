"""Sends a bounded number of requests to the benchmark's own server on loopback."""

import json
import statistics
import time
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from typing import Any

CLIENTS = 50
WARM_UP = 10


def page_p95_ms(port: int, cookie: str, pages: Mapping[str, Sequence[str]]) -> dict[str, float]:
    """The pages take turns, so that a busy moment falls on all of them alike."""
    times: dict[str, list[float]] = {name: [] for name in pages}
    with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as server:
        for paths in zip(*pages.values(), strict=True):
            for name, path in zip(pages, paths, strict=True):
                start = time.perf_counter()
                server.request("GET", path, headers={"Cookie": cookie})
                response = server.getresponse()
                response.read()
                times[name].append((time.perf_counter() - start) * 1000)
                if response.status != 200:
                    raise SystemExit(f"{path} answered {response.status}.")
    return {name: statistics.quantiles(ms[WARM_UP:], n=20)[-1] for name, ms in times.items()}


def post_all(port: int, token: str, path: str, bodies: Sequence[Any]) -> tuple[float, int]:
    """Seconds taken by `CLIENTS` clients at once, and how many answers were not 201."""
    headers = {"Authorization": f"Token {token}", "Content-Type": "application/json"}

    def client(number: int) -> int:
        errors = 0
        with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as server:
            for body in bodies[number::CLIENTS]:
                server.request("POST", path, json.dumps(body).encode(), headers)
                response = server.getresponse()
                response.read()
                errors += response.status != 201
        return errors

    start = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        errors = sum(clients.map(client, range(CLIENTS)))
    return time.perf_counter() - start, errors
