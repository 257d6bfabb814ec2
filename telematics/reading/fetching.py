"""One guarded request, with an answer of bounded size."""

import datetime
import email.utils
import http.client
import ipaddress
import ssl
import time
import zlib
from typing import NamedTuple

from django.utils import timezone

from fleet.faults import InvalidInputError, invalid
from reminders.webhooks.connecting import exchange
from reminders.webhooks.guard import Target, allowed_networks, checked_addresses
from telematics.reading.errors import FeedError

MOST_PAGE_BYTES = 16 * 1024 * 1024
LONGEST_WAIT_SECONDS = 24 * 3600


class Answer(NamedTuple):
    status: int
    location: str
    retry_after: float | None  # seconds
    body: bytes  # of a success only


def addresses_for(target: Target) -> list[str]:
    """Raises InvalidInputError, or OSError if the name is not found."""
    addresses, opened = checked_addresses(target), allowed_networks()
    is_inside = all(any(ipaddress.ip_address(a) in net for net in opened) for a in addresses)
    if not (target.is_secure or is_inside):
        raise invalid(
            "url", "Use an https:// address. Over http://, others can read and change it all."
        )
    return addresses


def fetch(
    target: Target, headers: dict[str, str], seconds: float, body: bytes | None = None
) -> Answer:
    headers = {"User-Agent": "Slewlog", "Accept-Encoding": "gzip", **headers}
    started = time.monotonic()
    try:
        with exchange(target, addresses_for(target), body, headers, seconds) as response:
            content = _content(response) if response.status == http.client.OK else b""
            wait = _seconds(response.getheader("Retry-After", ""))
            return Answer(response.status, response.getheader("Location", ""), wait, content)
    except InvalidInputError as error:
        raise FeedError(str(error.faults[0])) from None
    except ssl.SSLCertVerificationError as error:
        raise FeedError(
            f"The certificate of {target.host} is not trusted: {error.verify_message}"
        ) from None
    except (OSError, http.client.HTTPException) as error:
        if time.monotonic() - started >= seconds:
            raise FeedError(f"{target.host} took over {seconds:g} seconds to answer.") from None
        # Never what it said: this must not become a way to read other services.
        cause = getattr(error, "strerror", None) or "it broke off, or does not speak HTTP"
        raise FeedError(f"No answer from {target.host}: {cause}.") from None


def _content(response: http.client.HTTPResponse) -> bytes:
    too_large = FeedError(f"A page is over {MOST_PAGE_BYTES // 1024**2} MB.")
    if (response.length or 0) > MOST_PAGE_BYTES:
        raise too_large
    content = response.read(MOST_PAGE_BYTES + 1)
    if len(content) > MOST_PAGE_BYTES:
        raise too_large
    if response.length:
        raise http.client.IncompleteRead(b"")
    if response.getheader("Content-Encoding", "").strip().lower() in ("gzip", "x-gzip", "deflate"):
        try:
            content = zlib.decompressobj(32 + zlib.MAX_WBITS).decompress(
                content, MOST_PAGE_BYTES + 1
            )
        except zlib.error:
            raise FeedError("Its compressed answer is damaged.") from None
    if len(content) > MOST_PAGE_BYTES:
        raise too_large
    return content


def _seconds(retry_after: str) -> float | None:
    text = retry_after.strip()
    try:
        if text.isascii() and text.isdigit():
            seconds = float(text)
        else:
            at = email.utils.parsedate_to_datetime(text)
            seconds = (
                at.replace(tzinfo=at.tzinfo or datetime.UTC) - timezone.now()
            ).total_seconds()
    except ValueError, OverflowError:
        return None
    return min(max(seconds, 0), LONGEST_WAIT_SECONDS)
