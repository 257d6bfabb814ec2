"""Where the daily backups go, which were made, and how the last try went.

It is a file and no table: a restore must not bring back another machine's folder, and a damaged
database must not hide that backups fail.
"""

import datetime
import json
import logging
import threading
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from django.conf import settings

from slewlog.disk import replacing

LEDGER = "daily-backup.json"

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Copy:
    path: Path
    taken_at: datetime.datetime
    size: int
    seal: str  # tells it from another file that has since taken its name
    records: int
    is_there: bool = True  # when last looked for; a USB disk may come back


@dataclass(frozen=True)
class State:
    chosen: Path | None = None
    copies: tuple[Copy, ...] = ()  # oldest first
    owed_since: datetime.datetime | None = None  # the first try since the last good one
    unfinished: Path | None = None
    failed_at: datetime.datetime | None = None
    error: str = ""
    warning: str = ""  # about the last good one
    shares_disk: bool = True  # with the data

    @property
    def folder(self) -> Path:
        return self.chosen or Path(settings.SLEWLOG_HOME, "backups", "daily")

    @property
    def last(self) -> Copy | None:
        return self.copies[-1] if self.copies else None


class Ledger:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.RLock()
        self._unsaved: State | None = None

    def read(self) -> State:
        with self._lock:
            if self._unsaved:
                return self._unsaved
            try:
                return _parsed(json.loads(self.path.read_bytes()))
            except FileNotFoundError:
                return State()
            except ValueError, TypeError, KeyError:
                return State(warning=f"{self.path} was damaged. Choose the folder again.")

    def note(self, **changes: Any) -> State:
        """Kept in memory while the disk is full, since that is when there is most to tell."""
        with self._lock:
            self._unsaved = state = replace(self.read(), **changes)
            try:
                self._save(state)
            except OSError as error:
                logger.warning("%s cannot be written: %s", self.path, error)
            return state

    def choose(self, folder: Path | None) -> None:
        """Raises OSError unless the choice will outlast a restart."""
        with self._lock:
            self._save(replace(self.read(), chosen=folder, failed_at=None))

    def _save(self, state: State) -> None:
        with replacing(self.path) as draft:
            draft.write_text(json.dumps(asdict(state), indent=1, default=str), encoding="utf-8")
        self._unsaved = None


def _parsed(stored: dict[str, Any]) -> State:
    moment = datetime.datetime.fromisoformat
    copies = [
        Copy(**each | {"path": Path(each["path"]), "taken_at": moment(each["taken_at"])})
        for each in stored["copies"]
    ]
    paths = {name: stored[name] and Path(stored[name]) for name in ("chosen", "unfinished")}
    times = {name: stored[name] and moment(stored[name]) for name in ("owed_since", "failed_at")}
    stored.update(**paths, **times, copies=tuple(copies))
    return State(**stored)
