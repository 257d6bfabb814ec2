"""An installation of its own, and the real processes that a test starts on it."""

import contextlib
import os
import signal
import subprocess
import sys
import uuid
from urllib.parse import urlsplit

from tests.support.command import environment, free_port, slewlog
from tests.support.mail import wait_until
from tests.support.serving import visitor


class Installation:
    def __init__(self, folder, **variables):
        self.folder, self.variables, self.started = folder, variables, []
        self.home = folder / "home"
        self.url = None

    def run(self, *arguments, status=0, **variables):
        result = slewlog(self.home, *arguments, **self.variables | variables)
        assert result.returncode == status, result.stderr
        return result

    def spawn(self, *command):
        """In a process group of its own, so that `kill` takes its children too."""
        with (self.folder / "processes.log").open("a") as log:
            process = subprocess.Popen(
                list(map(str, command)),
                env=environment(self.home, **self.variables),
                cwd=self.folder,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        self.started.append(process)
        return process

    def start(self, module, *arguments):
        return self.spawn(sys.executable, "-m", module, *arguments)

    def kill(self, process):
        self.started.remove(process)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def serve(self):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        process = self.start("slewlog", "serve", "--port", port)
        wait_until(self._is_serving, "the server")
        return process

    def api(self, token, path, content=None):
        return visitor().request(
            "GET" if content is None else "POST",
            f"{self.url}/api/v1/{path}",
            json=content,
            headers={"Authorization": f"Token {token}"},
        )

    def _is_serving(self):
        with contextlib.suppress(OSError):
            return visitor().get(f"{self.url}/healthz").ok
        return False


@contextlib.contextmanager
def installation(folder, **variables):
    """On a new PostgreSQL database if the tests run on PostgreSQL."""
    with _new_database() as database_url:
        running = Installation(folder, SLEWLOG_DATABASE_URL=database_url, **variables)
        try:
            yield running
        finally:
            for process in list(running.started):
                running.kill(process)
            if (log := folder / "processes.log").exists():
                print(log.read_text())


@contextlib.contextmanager
def _new_database():
    url = os.environ.get("SLEWLOG_TEST_DATABASE_URL")
    if not url:
        yield ""
        return
    import psycopg

    name = f"test_slewlog_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
