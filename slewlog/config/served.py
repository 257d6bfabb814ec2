"""Where the server last served, kept in the data folder for commands that run beside it."""

import json
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.parse import urlsplit

from fleet.web.hosts import is_loopback
from slewlog.disk import replacing

FILE = "address.json"
_MOST_EARLIER = 5
_NEWS_FOR = timedelta(days=14)


@dataclass(frozen=True)
class Served:
    url: str = ""
    # Addresses at which tablets may still hold records, oldest first, and when each was left.
    earlier: dict[str, str] = field(default_factory=dict)
    trouble: str = ""  # with the certificate or the network

    @property
    def host(self) -> str:
        return urlsplit(self.url).hostname or ""

    @property
    def lately_left(self) -> list[str]:
        since = (datetime.now(UTC) - _NEWS_FOR).isoformat()
        return [url for url, left_at in self.earlier.items() if left_at > since]

    @property
    def known_as(self) -> str:
        """The last address that tablets could reach, if there was one."""
        if self.url and not is_loopback(self.host):
            return self.url
        return next(reversed(self.earlier), "")

    @property
    def why_cut_off(self) -> str:
        """A start that forgets `--https` is no move: the cure is to start again."""
        usual = self.known_as
        is_plain = self.url.startswith("http:")
        if not (is_plain and usual.startswith("https:") and usual in self.lately_left):
            return ""
        return (
            f"Tablets cannot reach Slewlog, so their records wait. They know it as {usual}, but it "
            "now serves this computer only. Stop it and start it as before, usually with --https."
        )

    def taking_over(self, backed_up: Served) -> Served:
        """After a restore. A new computer has often been started once, at another address."""
        if not backed_up.url:
            return self
        if not self.known_as:
            return backed_up
        # By when each was left, so that the last is still the latest.
        earlier = backed_up.moved_to(self.url).earlier | self.earlier
        in_turn = sorted(earlier.items(), key=lambda each: each[1])
        return Served(self.url, dict(in_turn[-_MOST_EARLIER:]), self.trouble)

    def moved_to(self, url: str, trouble: str = "") -> Served:
        earlier = dict(self.earlier)
        if self.url and not is_loopback(self.host):
            earlier[self.url] = datetime.now(UTC).isoformat(timespec="seconds")
        earlier.pop(url, None)
        return Served(url, dict(list(earlier.items())[-_MOST_EARLIER:]), trouble)


def last_served(home: Path) -> Served:
    try:
        return parsed_served((home / FILE).read_bytes())
    except OSError:
        return Served()


def parsed_served(content: bytes) -> Served:
    """The next start writes the file afresh, so a damaged one stops nothing."""
    try:
        kept = json.loads(content)
        earlier = {url: str(left_at) for url, left_at in kept["earlier"].items()}
        return Served(str(kept["url"]), earlier, str(kept["trouble"]))
    except ValueError, KeyError, TypeError, AttributeError:
        return Served()


def remember(home: Path, served: Served) -> None:
    with replacing(home / FILE) as draft:
        draft.write_text(json.dumps(asdict(served), indent=1), encoding="utf-8")
