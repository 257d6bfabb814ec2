"""Starts `python -m` or `-c` as a process of its own, without loading the code each time.

The settings are read afresh. With SLEWLOG_TEST_NO_FORK, and off Linux, every process is a new
interpreter.
"""

import atexit
import json
import os
import signal
import subprocess
import sys
import threading
import time
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

_MAY_FORK = sys.platform == "linux" and not os.environ.get("SLEWLOG_TEST_NO_FORK")
_asking = threading.Lock()


def start_python(arguments, environment, folder, output, errors):
    """In a process group of its own. `output` and `errors` are paths, and may be the same."""
    arguments = list(map(str, arguments))
    with output.open("ab") as out, errors.open("ab") as err:
        if _MAY_FORK and _loads_as_usual(environment):
            paths = {"folder": str(folder), "output": str(output), "errors": str(errors)}
            source = environment["PYTHONPATH"].split(os.pathsep)[0]
            pid = _ask(source, arguments=arguments, environment=environment, **paths)
            return _Forked(arguments, source, pid)
        command = [sys.executable, "-P", *arguments]
        return subprocess.Popen(
            command, env=environment, cwd=folder, stdout=out, stderr=err, start_new_session=True
        )


class _Forked:
    """As much of `subprocess.Popen` as a process with no pipes needs."""

    def __init__(self, args, source, pid):
        self.args, self._source, self.pid, self.returncode = args, source, pid, None
        self._polling = threading.Lock()

    def poll(self):
        with self._polling:
            if self.returncode is None:
                self.returncode = _ask(self._source, poll=self.pid)
        return self.returncode

    def wait(self, timeout=None):
        start = time.monotonic()
        while self.poll() is None:
            if timeout is not None and time.monotonic() - start > timeout:
                raise subprocess.TimeoutExpired(self.args, timeout)
            time.sleep(0.02)
        return self.returncode

    def send_signal(self, number):
        if self.poll() is None:
            os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)


def _loads_as_usual(environment):
    """Not with a provider or a sub-path, which shape the routes and the schema on import."""
    return (
        _read_at_start(environment) == _USUAL
        and not any(name.startswith("SLEWLOG_OIDC_") for name in environment)
        and not urlsplit(environment.get("SLEWLOG_BASE_URL", "")).path.strip("/")
    )


def _read_at_start(environment):
    """What Python or a library might read as it loads, so that a fork would miss a change."""
    read_later = ("SLEWLOG_", "DJANGO_", "PYTEST_", "PYTHONPATH", "NO_PROXY")
    return {name: value for name, value in environment.items() if not name.startswith(read_later)}


_USUAL = _read_at_start(os.environ)


def _ask(source, **request):
    with _asking:
        server = _server(source)
        print(json.dumps(request), file=server.stdin, flush=True)
        return json.loads(server.stdout.readline())


@cache
def _server(source):
    """One for each copy of Slewlog's source."""
    command = [sys.executable, "-P", Path(__file__).with_name("fork_server.py")]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    variables = _USUAL | {"PYTHONPATH": source}
    server = subprocess.Popen(command, env=variables, start_new_session=True, **pipes)
    atexit.register(server.communicate)
    return server
