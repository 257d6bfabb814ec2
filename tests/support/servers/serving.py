"""An installation of a test's own, and the real servers and workers that it starts there."""

import os
import signal
import subprocess
import tempfile
import uuid
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import requests

from tests.support.command import environment, free_port, slewlog
from tests.support.homes import migrated, migrated_url
from tests.support.running.forking import start_python
from tests.support.servers.databases import POSTGRESQL_URL, new_database
from tests.support.servers.mail import wait_until


def visitor():
    """A browser's cookie jar, which never goes through a proxy of the environment."""
    session = requests.Session()
    session.trust_env = False
    return session


@dataclass
class Server:
    port: int
    process: subprocess.Popen
    log: Path

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    @property
    def output(self):
        return self.log.read_text()

    def api(self, token, path, content=None, **options):
        return visitor().request(
            "GET" if content is None and not options else "POST",
            f"{self.url}/api/v1/{path}",
            json=content,
            headers={"Authorization": f"Token {token}"},
            **options,
        )

    def answers(self):
        assert self.process.poll() is None, self.output
        with suppress(requests.ConnectionError):
            return visitor().get(f"{self.url}/healthz", allow_redirects=False).ok
        return False


class Installation:
    """`folder` takes the logs. Leaving it kills what still runs, and prints them."""

    def __init__(self, folder, home=None, **variables):
        self.folder, self.home, self.variables = folder, home or folder / "home", variables
        self.logs = {}
        folder.mkdir(exist_ok=True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process, log in self.logs.items():
            self.kill(process)
            print(log.read_text())

    def run(self, *arguments, status=0, **variables):
        result = slewlog(self.home, *arguments, **self.variables | variables)
        assert result.returncode == status, result.stderr
        return result

    def spawn(self, *command):
        """In a process group of its own, so that `kill` takes its children too."""
        path = self._new_log()
        with path.open("w") as log:
            process = subprocess.Popen(
                list(map(str, command)),
                env=environment(self.home, **self.variables),
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.logs[process] = path
        return process

    def start(self, module, *arguments):
        """The same for `python -m`."""
        return self._start("-m", module, *arguments)

    def start_code(self, code, *arguments):
        """The same for `python -c`."""
        return self._start("-c", code, *arguments)

    def _start(self, *arguments):
        path, variables = self._new_log(), environment(self.home, **self.variables)
        process = start_python(arguments, variables, self.folder, path, path)
        self.logs[process] = path
        return process

    def _new_log(self):
        return self.folder / f"process-{uuid.uuid4().hex[:8]}.log"

    def python(self, code):
        """Runs it in Django's shell, where every model is imported. Returns what it printed."""
        shell = ("shell", "--settings", "slewlog.settings", "--verbosity", 0, "--command", code)
        process = self.start("django", *shell)
        assert process.wait() == 0, self.logs[process].read_text()
        return self.logs.pop(process).read_text()

    def kill(self, process):
        if process.poll() is None:
            if os.name == "posix":
                os.killpg(process.pid, signal.SIGKILL)
            process.kill()
            process.wait()

    def serve(self, *arguments, port=None):
        port = port or free_port()
        process = self.start("slewlog", "serve", "--port", port, *arguments)
        server = Server(port, process, self.logs[process])
        wait_until(server.answers, "the server", seconds=300)
        return server


@contextmanager
def installation(folder, is_migrated=True, **variables):
    """On a new PostgreSQL database if the tests run on PostgreSQL."""
    with (
        new_database(copy_of=migrated_url() if is_migrated and POSTGRESQL_URL else "") as url,
        Installation(folder, SLEWLOG_DATABASE_URL=url, **variables) as made,
    ):
        if is_migrated and not url:
            migrated(made.home)
        yield made


@contextmanager
def serving(home, *arguments, **variables):
    """Just a server, on the embedded database in `home`."""
    with (
        tempfile.TemporaryDirectory() as logs,
        Installation(Path(logs), home, **variables) as running,
    ):
        yield running.serve(*arguments)
