"""Keeps processes from migrating or restoring at the same time. A lock dies with its process."""

import sqlite3
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from django.db import Error, connection
from filelock import FileLock, Timeout

_ADVISORY_KEY = int.from_bytes(b"slewlog")
_SILENT_SECONDS = 10


def is_embedded() -> bool:
    return connection.vendor == "sqlite"


def database_file() -> Path:
    return Path(connection.settings_dict["NAME"]).resolve()


@contextmanager
def upgrade_lock() -> Iterator[None]:
    with _file_lock() if is_embedded() else _advisory_lock():
        yield


def is_in_use() -> bool:
    """Whether another of Slewlog's processes has the database open."""
    if not is_embedded():
        return bool(
            _ask(
                "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
                "AND application_name = current_setting('application_name') "
                "AND pid <> pg_backend_pid() AND query NOT LIKE 'SELECT pg_try_advisory_lock%'"
            )
        )
    connection.close()
    try:
        with closing(sqlite3.connect(database_file(), timeout=1)) as probe:
            probe.executescript("PRAGMA locking_mode=EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK")
    except sqlite3.DatabaseError as error:
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


@contextmanager
def _file_lock() -> Iterator[None]:
    lock = FileLock(f"{database_file()}.lock")

    def take() -> bool:
        with suppress(Timeout):
            lock.acquire(blocking=False)
        return lock.is_locked

    _wait_to(take)
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _advisory_lock() -> Iterator[None]:
    _wait_to(lambda: bool(_ask(f"SELECT pg_try_advisory_lock({_ADVISORY_KEY})")))
    try:
        yield
    finally:
        with suppress(Error):  # a lost connection has let go already
            _ask(f"SELECT pg_advisory_unlock({_ADVISORY_KEY})")


def _wait_to(take: Callable[[], bool]) -> None:
    tenths = 0
    while not take():
        tenths += 1
        if tenths == _SILENT_SECONDS * 10:
            print("Waiting for another process to finish upgrading or restoring.", file=sys.stderr)
        time.sleep(0.1)


def _ask(query: str) -> Any:
    with connection.cursor() as cursor:
        cursor.execute(query)
        return cursor.fetchone()[0]
