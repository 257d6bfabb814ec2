"""Runs the real `slewlog` command in a process of its own."""

import json
import os
import socket
import subprocess
import tempfile
from pathlib import Path

from tests.support.running.forking import start_python

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "tests" / "examples"


def environment(home, **variables):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("SLEWLOG_", "DJANGO_"))}
    kept["SLEWLOG_DAILY_BACKUP"] = "0"  # else a server that lives for a minute would take one
    return kept | {"SLEWLOG_HOME": str(home), "PYTHONPATH": str(ROOT)} | variables


def python(home, *command, **variables):
    with tempfile.TemporaryDirectory() as folder:
        logs = Path(folder, "output"), Path(folder, "errors")
        process = start_python(command, environment(home, **variables), Path.cwd(), *logs)
        try:
            status = process.wait(600)
        finally:
            process.kill()
        return subprocess.CompletedProcess(command, status, *(log.read_text() for log in logs))


def slewlog(home, *arguments, **variables):
    return python(home, "-m", "slewlog", *arguments, **variables)


def slewlog_json(home, *arguments, **variables):
    result = slewlog(home, *arguments, "--json", **variables)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
