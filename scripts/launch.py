"""Makes or updates .venv, then serves or tests in it. It needs only Python itself.

launch.py run [options of `slewlog serve`]
launch.py test [options of pytest]
launch.py prepare EXTRA,EXTRA
"""

import hashlib
import os
import platform
import re
import signal
import sqlite3
import subprocess
import sys
import sysconfig
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

ROOT = Path(__file__).absolute().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
LOG = VENV / "install.log"
UNFINISHED = VENV / "unfinished"
OLDEST_PYTHON = (3, 14)
PYTEST = "--numprocesses auto --maxprocesses 6 --dist loadfile --no-loadscope-reorder"

# The first that is found in the output of pip or venv is the cause.
CAUSES = {
    r"No space left|Errno 28|not enough space": "The disk is full. Make 1 GB of room.",
    r"Long Path|WinError 206": "The path is too long for Windows. Move the folder to C:\\Slewlog.",
    r"Permission denied|Access is denied|WinError (5|32)\b": (
        "A file in .venv is in use or cannot be written. Stop any Slewlog that runs from this "
        "folder, or move the folder to one of your own."
    ),
    r"ensurepip is not": "This Python lacks its venv module. On Debian, install python3-venv.",
    r"CERTIFICATE_VERIFY_FAILED": (
        "The package index's certificate is not trusted. If your network inspects traffic, set "
        "PIP_CERT to its authority's certificate."
    ),
    r"ConnectionError|ProxyError|TimeoutError|connection broken|found for hatchling": (
        "The package index cannot be reached. Installing needs the internet; behind a proxy, set "
        "HTTPS_PROXY."
    ),
    r"No matching distribution|ResolutionImpossible": (
        f"A package is not built for Python {platform.python_version()} on "
        f"{sysconfig.get_platform()}. Install a Python that docs/set-up.md lists, set PYTHON "
        "to it, and delete .venv."
    ),
}


class SetUpError(Exception):
    pass


def main(arguments: list[str]) -> int:
    try:
        match arguments:
            case ["run", *options]:
                prepare("")
                return hand_over("slewlog", "serve", *options)
            case ["test", *options]:
                prepare("test")
                os.chdir(ROOT)
                if sys.platform == "win32":
                    os.environ["PYTHONUTF8"] = "1"  # the tests' own files are UTF-8
                return hand_over("pytest", *PYTEST.split(), *options)
            case ["prepare", extras]:
                prepare(extras)
                return 0
    except KeyboardInterrupt:
        say("\nStopped. Run the same command to start again.")
        return 130
    except (SetUpError, OSError, sqlite3.Error) as error:
        say(f"Slewlog could not be set up in {VENV}\n{error}")
        return 1
    say(str(__doc__))
    return 2


def prepare(extras: str) -> None:
    stamp = VENV / f"installed-{extras or 'server'}"
    pins = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    wanted = hashlib.sha256(os.fsencode(ROOT) + pins).hexdigest().encode()

    def is_ready() -> bool:
        return stamp.exists() and stamp.read_bytes() == wanted and is_sound()

    if is_ready():
        return
    with one_at_a_time():
        if is_ready():
            return
        if not is_sound():
            make_venv()
        install(extras)
        stamp.write_bytes(wanted)


def is_sound() -> bool:
    """Not if its making was cut short, or the Python that made it has gone or is too old."""
    code = f"import pip, sys; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    try:
        probe = subprocess.run([PYTHON, "-c", code], capture_output=True, check=False)
    except OSError:
        return False
    return probe.returncode == 0 and not UNFINISHED.exists()


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """SQLite has the one lock in the standard library that every system has."""
    with closing(sqlite3.connect(ROOT / ".venv.lock", timeout=1)) as lock:
        for attempt in range(sys.maxsize):
            try:
                lock.execute("BEGIN EXCLUSIVE")
                break
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
                if attempt == 0:
                    say("Waiting for another window to finish installing.")
        yield


def make_venv() -> None:
    say(f"Making .venv with Python {platform.python_version()}.")
    command = [sys.executable, "-X", "utf8", "-m", "venv", "--clear", str(VENV)]
    made = subprocess.run(command, capture_output=True, check=False)
    if made.returncode:
        raise SetUpError(explain((made.stdout + made.stderr).decode(errors="replace")))


def install(extras: str) -> None:
    say("Installing what Slewlog needs. The first time, this takes a few minutes.")
    target = f".[{extras}]" if extras else "."
    command = [str(PYTHON), "-m", "pip", "install", "--no-input", "-c", "constraints.txt"]
    # Building from source would take long, and then fail for want of a compiler.
    variables = {"PIP_ONLY_BINARY": ":all:", **os.environ, "PYTHONUTF8": "1"}
    UNFINISHED.touch()
    with (
        LOG.open("wb") as log,
        subprocess.Popen(
            [*command, "-e", target], cwd=ROOT, env=variables, stdout=log, stderr=log
        ) as pip,
    ):
        show_progress(pip)
    # A pip that fails before it unpacks, as without a network, has harmed nothing.
    if pip.returncode == 0 or "Installing collected" not in read_log():
        UNFINISHED.unlink()
    if pip.returncode:
        raise SetUpError(f"{explain(read_log())}\nAll that pip said is in {LOG}")
    say("Installed.")


def show_progress(pip: subprocess.Popen[bytes]) -> None:
    started, shown, shown_at = time.monotonic(), "", 0.0
    while True:
        try:
            pip.wait(1)
        except subprocess.TimeoutExpired:
            now, seconds = progress(read_log()), time.monotonic() - started
            if now != shown or seconds - shown_at > 10:
                say(f"{seconds:5.0f} s  {now}")
                shown, shown_at = now, seconds
        else:
            return


def progress(log: str) -> str:
    if unpacking := re.search(r"^Installing collected packages: (.*)", log, re.MULTILINE):
        return f"Unpacking {unpacking[1].count(',') + 1} packages"
    names = re.findall(r"^Collecting ([\w.-]+)", log, re.MULTILINE)
    return f"Fetching package {len(names)}: {names[-1]}" if names else "Reading the package list"


def read_log() -> str:
    return LOG.read_text(encoding="utf-8", errors="replace")


def explain(output: str) -> str:
    causes = (cause for sign, cause in CAUSES.items() if re.search(sign, output))
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    errors = [line for line in lines if line.startswith("ERROR")]
    last = [f"    {line[:300]}" for line in (errors or lines)[-6:]]
    return "\n".join([*last, next(causes, "The lines above give the cause.")])


def hand_over(module: str, *arguments: str) -> int:
    command = [str(PYTHON), "-m", module, *arguments]
    if sys.platform != "win32":
        os.execv(PYTHON, command)
    # Windows has no exec. Ctrl+C reaches the child too, so this only waits for it to finish.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
