"""Walks a feed's pages. Every walk ends, and none leaves the feed's own server."""

import datetime
import http.client
from collections.abc import Iterator
from time import monotonic, sleep
from typing import NamedTuple
from urllib.parse import urljoin

from django.utils import timezone

from fleet.faults import InvalidInputError
from fleet.vault import UNREADABLE, is_unreadable
from reminders.webhooks.guard import Target, parse_target
from telematics.models import Feed
from telematics.reading.errors import FeedError
from telematics.reading.fetching import Answer, fetch
from telematics.reading.signing_in import authorization
from telematics.reading.snapshot import Snapshot, read_snapshot

MOST_PAGES = 1000
MOST_MACHINES = 100_000
_MOST_IDLE_PAGES = 5  # in a row, with no machine that is new
_MOST_REDIRECTS = 3
_REDIRECTS = (301, 302, 303, 307, 308)
_BUSY = (429, 502, 503, 504)
_PAUSES = (1, 2)  # seconds before each further try, unless the server says
_PACE = 0.25  # seconds between requests, once the server has asked for less haste


class Patience(NamedTuple):
    """In seconds."""

    a_request: float
    a_pause: float
    in_all: float


UNATTENDED = Patience(a_request=60, a_pause=10, in_all=20 * 60)
WHILE_SOMEONE_WAITS = Patience(a_request=15, a_pause=0, in_all=20)


class Walk:
    def __init__(self, feed: Feed, patience: Patience = UNATTENDED) -> None:
        self.feed, self.patience = feed, patience
        self._ends_at = monotonic() + patience.in_all
        self._seen: set[Target] = set()
        self._signed: dict[str, str] | None = None
        self._is_paced = False

    def pages(self) -> Iterator[Snapshot]:
        """Raises FeedError, after the pages that could be read."""
        feed = self.feed
        if is_unreadable(feed.url, feed.username, feed.secret, feed.token_url):
            raise FeedError(f"Its address or sign-in cannot be read. {UNREADABLE}")
        target, idle = parse_target(feed.url), 0
        keys: set[str] = set()
        for number in range(1, MOST_PAGES + 1):
            target, body = self._page(target, number)
            snapshot = read_snapshot(body, timezone.now())
            known = len(keys)
            keys.update(report.header.key for report in snapshot.reports)
            if len(keys) > MOST_MACHINES:
                raise FeedError(f"It lists over {MOST_MACHINES:,} machines.")
            idle = idle + 1 if len(keys) == known else 0
            try:
                following = _linked(target, snapshot.next_link) if snapshot.next_link else target
            except FeedError:
                yield snapshot
                raise
            if following in self._seen or idle == _MOST_IDLE_PAGES:
                yield snapshot._replace(next_link="")
                return
            yield snapshot
            target = following
        raise FeedError(f"It has over {MOST_PAGES} pages. The rest were not read.")

    def _page(self, target: Target, number: int) -> tuple[Target, bytes]:
        for _ in range(_MOST_REDIRECTS + 1):
            self._seen.add(target)
            answer = self._signed_get(target)
            if answer.status == http.client.OK:
                return target, answer.body
            if answer.status == http.client.NO_CONTENT:
                return target, b"[]"
            if answer.status not in _REDIRECTS:
                raise FeedError(_refusal(answer.status, number))
            target = _linked(target, answer.location)
        raise FeedError("It redirects again and again.")

    def _signed_get(self, target: Target) -> Answer:
        accept = {"Accept": "application/json, application/xml;q=0.9, */*;q=0.1"}
        if self._signed is not None:
            answer = self._ask(target, accept | self._signed)
            may_have_expired = self.feed.sign_in == Feed.SignIn.OAUTH
            if not (may_have_expired and answer.status == http.client.UNAUTHORIZED):
                return answer
        self._signed = authorization(self.feed, self._ask)
        return self._ask(target, accept | self._signed)

    def _ask(self, target: Target, headers: dict[str, str], body: bytes | None = None) -> Answer:
        if self._is_paced:
            sleep(_PACE)
        pauses = iter(_PAUSES)
        while True:
            if monotonic() > self._ends_at:
                raise FeedError("It is too slow: its last page was not reached in time.")
            answer = fetch(target, headers, self.patience.a_request, body)
            if answer.status not in _BUSY:
                return answer
            self._is_paced, usual = True, next(pauses, None)
            pause = answer.retry_after or usual or 0
            if usual is None or pause > self.patience.a_pause:
                raise _busy(target, answer)
            sleep(pause)


def _linked(here: Target, link: str) -> Target:
    """The credentials go with every request, so a link to any other server is not followed."""
    host = f"[{here.host}]" if ":" in here.host else here.host
    base = f"{'https' if here.is_secure else 'http'}://{host}:{here.port}{here.path}"
    try:
        there = parse_target(urljoin(base, link.replace(" ", "%20")))
    except InvalidInputError, ValueError:
        raise FeedError("It points on to something that is not a web address.") from None
    # A server behind a proxy often writes its own links as plain http.
    is_behind_proxy = here.is_secure and not there.is_secure and there.port in (80, here.port)
    if there.host != here.host or not (there[:3] == here[:3] or is_behind_proxy):
        raise FeedError(
            f"It points on to another server ({there.host[:100]}, port {there.port}), which is "
            "not followed. If that is the right one, use its address for the feed."
        )
    return here._replace(path=there.path)


def _refusal(status: int, number: int) -> str:
    if status in (http.client.UNAUTHORIZED, http.client.FORBIDDEN):
        return f"It refused the sign-in ({status}). Check the token or password."
    advice = " Check the address." if number == 1 and status < 500 else ""
    return f"It answered {status} for page {number}.{advice}"


def _busy(target: Target, answer: Answer) -> FeedError:
    what = "allows no more requests for now" if answer.status == 429 else "is out of service"
    wait = answer.retry_after
    not_before = timezone.now() + datetime.timedelta(seconds=wait) if wait else None
    return FeedError(f"{target.host} {what} ({answer.status}).", not_before)
