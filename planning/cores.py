"""Shares batches of work among processes, one for each core.

`multiprocessing` will not do: it runs the caller's script again in every child, its children
outlive a parent that is killed, and a Celery worker may not have any.
"""

import copyreg
import gc
import io
import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from queue import SimpleQueue
from types import MappingProxyType
from typing import IO, Any

import django
from django.conf import settings
from django.db import connection

from fleet.gc_pause import collector_paused

RINGS_A_HELPER = 1000  # for fewer, a process takes longer to start than it saves
MOST_PROCESSES = 16  # each has a connection to the database, and some 150 MB
_SIZE_BYTES = 8
_PIPE_BYTES = 1 << 20
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

logger = logging.getLogger(__name__)


def cores() -> int:
    return min(os.process_cpu_count() or 1, MOST_PROCESSES)


def helpers(rings: int, here_too: bool = True) -> int:
    """How many other processes are worth starting."""
    if connection.in_atomic_block:  # they would not see what it has written
        return 0
    return min(cores() - here_too, rings // RINGS_A_HELPER)


class Shared[B, R]:
    """Other processes start on the batches at once. `work` is a function of a module.

    What one of them fails to do is done again here, so `work` must be safe to repeat, and its
    errors are raised here. Batches are taken from several threads, so making one must not query.
    """

    def __init__(self, work: Callable[[B], R], batches: Iterable[B], processes: int) -> None:
        self._work, self._batches = work, iter(batches)
        self._taking = threading.Lock()
        # A result, or a batch that is handed back; None when a process has ended.
        self._news: SimpleQueue[tuple[bool, Any] | None] = SimpleQueue()
        self._running = processes
        for _ in range(processes):
            threading.Thread(target=self._feed, args=(_start_up(),), daemon=True).start()

    def __enter__(self) -> Shared[B, R]:
        return self

    def __exit__(self, *_: object) -> None:
        with self._taking:
            self._batches = iter(())

    def results(self, here_too: bool = True) -> Iterator[R]:
        """In any order. A server leaves the work to the others, and keeps answering quickly."""
        while True:
            may_work = not self._running or (here_too and self._news.empty())
            if may_work and (taken := self._take()):
                yield self._work(taken[0])
            elif not self._running:
                return
            elif (news := self._news.get()) is None:
                self._running -= 1
            else:
                is_done, value = news
                yield value if is_done else self._work(value)

    def _take(self) -> list[B]:
        with self._taking:
            for batch in self._batches:
                return [batch]
        return []

    def _feed(self, start_up: bytes) -> None:
        taken: list[B] = []
        command = [sys.executable, "-P", "-c", _CHILD]
        pipe, variables = subprocess.PIPE, os.environ | _ONE_THREAD
        try:
            child = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=variables)
            with child:
                _widen(child.stdout)
                _ask(child, start_up)
                while taken := self._take():
                    result = _ask(child, _pickled((self._work, taken[0])))
                    self._news.put((True, result))
                    taken = []
        except Exception as error:
            logger.warning("A helping process has stopped (%r). The others go on.", error)
            for batch in taken:
                self._news.put((False, batch))
        finally:
            self._news.put(None)


_CHILD = f"""
import pickle, sys
sys.path[:] = pickle.load(sys.stdin.buffer)
from {__name__} import serve
serve()
"""


def _start_up() -> bytes:
    # A restore, or a test, works on another database than the settings name.
    setting = settings.SETTINGS_MODULE, connection.settings_dict
    return pickle.dumps(sys.path) + pickle.dumps(setting)


def _ask(child: subprocess.Popen[bytes], question: bytes) -> Any:
    assert child.stdin is not None
    assert child.stdout is not None
    child.stdin.write(question)
    child.stdin.flush()
    # In one read: after each, this thread waits for its turn at the interpreter.
    size = int.from_bytes(child.stdout.read(_SIZE_BYTES))
    return pickle.loads(child.stdout.read(size))


def _widen(pipe: IO[bytes] | None) -> None:
    """For the same reason. It is only a wish, and a system may refuse it."""
    if sys.platform == "linux" and pipe:
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _pickled(value: object) -> bytes:
    pickler = pickle.Pickler(file := io.BytesIO())
    pickler.dispatch_table = copyreg.dispatch_table | {
        MappingProxyType: lambda mapping: (_read_only, (dict(mapping),))
    }
    pickler.dump(value)
    return file.getvalue()


def _read_only(mapping: dict[Any, Any]) -> MappingProxyType[Any, Any]:
    return MappingProxyType(mapping)


def serve() -> None:
    """In a child, until its parent closes the pipe or dies."""
    questions, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        module, database = pickle.load(questions)
        os.environ["DJANGO_SETTINGS_MODULE"] = module or "slewlog.settings"
        settings.DATABASES["default"] = database
        django.setup()
        result = None
        while True:
            answer = _pickled(result)
            answers.write(len(answer).to_bytes(_SIZE_BYTES) + answer)
            answers.flush()
            with collector_paused():
                work, batch = pickle.load(questions)
                result = work(batch)
            del batch
            gc.collect(1)
