"""A real `slewlog serve` on loopback."""

import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import requests

from tests.support.command import environment, free_port


@dataclass
class Server:
    port: int
    log: Path

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def output(self):
        return self.log.read_text()


def visitor():
    """A browser's cookie jar, which never goes through a proxy of the environment."""
    session = requests.Session()
    session.trust_env = False
    return session


@contextmanager
def serving(home, *arguments, port=None, **variables):
    with tempfile.TemporaryDirectory() as folder:
        server = Server(port or free_port(), Path(folder, "log"))
        command = [sys.executable, "-m", "slewlog", "serve", "--port", str(server.port), *arguments]
        with server.log.open("w") as log:
            variables = environment(home, **variables)
            process = subprocess.Popen(command, env=variables, stdout=log, stderr=log)
        try:
            _wait_until_it_answers(server, process)
            yield server
        finally:
            process.terminate()
            process.wait(60)


def _wait_until_it_answers(server, process):
    deadline = time.monotonic() + 300
    while True:
        assert process.poll() is None, server.output
        assert time.monotonic() < deadline, server.output
        try:
            return visitor().get(f"{server.url}/healthz", allow_redirects=False)
        except requests.ConnectionError:
            time.sleep(0.1)
