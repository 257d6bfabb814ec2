"""One page of a fleet snapshot. A fault in one machine's entry costs only that machine's hours."""

import datetime
import hashlib
import re
from decimal import Decimal
from typing import Any, NamedTuple

from fleet.models.site import MAX_NAME
from inspections import kinds
from inspections.validation import hours_faults
from reminders.sending.outbox import one_line
from telematics.reading.documents import Parts, parse, parts_of, text_of
from telematics.reading.errors import FeedError

CLOCK_SLACK = datetime.timedelta(minutes=5)
# A tracker whose clock was never set says 1970, or the year 1.
_EARLIEST = datetime.datetime(2000, 1, 2, tzinfo=datetime.UTC)
_NUMBER = re.compile(r"[+-]?\d{1,20}(\.\d{0,40})?([eE][+-]?\d{1,2})?", re.ASCII)
_PLACEHOLDER = re.compile(r"[\W0]*|n/?a|none|null|unknown|tbd|tbc", re.IGNORECASE)


class Header(NamedTuple):
    pin: str = ""
    serial: str = ""
    equipment_id: str = ""
    make: str = ""
    model: str = ""

    @property
    def key(self) -> str:
        """Its free-text name tells it apart only where nothing else does, since names change."""
        name = "" if self.serial else self.equipment_id
        known_by = f"{self.pin}\t{self.serial}\t{name}".casefold()
        return hashlib.sha256(known_by.encode()).hexdigest()[:32]


class Report(NamedTuple):
    header: Header
    hours: Decimal | None = None
    at: datetime.datetime | None = None
    fault: str = ""  # why it has no hours


class Snapshot(NamedTuple):
    reports: list[Report]
    next_link: str
    nameless: int  # entries with nothing to know them by


def read_snapshot(body: bytes, now: datetime.datetime) -> Snapshot:
    document = parse(body)
    fleet = parts_of({"equipment": document} if isinstance(document, list) else document)
    if fleet.get("fleet"):
        fleet = parts_of(fleet["fleet"][0])
    elif not fleet.keys() & {"equipment", "links"}:
        raise FeedError("Its answer is not an ISO 15143-3 fleet snapshot. Check the address.")
    reports = [_report(parts_of(node), now) for node in fleet.get("equipment", ())]
    named = [report for report in reports if any(report.header[:3])]
    if reports and not named:
        raise FeedError("No entry on its page has a PIN, a SerialNumber or an EquipmentID.")
    return Snapshot(named, _next_link(fleet), len(reports) - len(named))


def _next_link(fleet: Parts) -> str:
    for outer in map(parts_of, [*fleet.get("links", ()), *fleet.get("link", ())]):
        for link in (outer, *map(parts_of, outer.get("link", ()))):
            if text_of(link, "rel").lower() == "next" and (href := text_of(link, "href")):
                return href
    return ""


def _report(equipment: Parts, now: datetime.datetime) -> Report:
    given = parts_of(next(iter(equipment.get("equipmentheader", ())), None))
    names = ("pin", "serialnumber", "equipmentid", "oemname", "model")
    header = Header(*(_label(text_of(given, name)) for name in names))
    readings = [_read(header, node, now) for node in equipment.get("cumulativeoperatinghours", ())]
    none = Report(header, fault="It reports no hours.")
    return max(readings, key=lambda each: each.at or _EARLIEST, default=none)


def _label(text: str) -> str:
    line = one_line(text[: 10 * MAX_NAME])[:MAX_NAME].strip()
    return "" if _PLACEHOLDER.fullmatch(line) else line


def _read(header: Header, node: Any, now: datetime.datetime) -> Report:
    section = parts_of(node)
    text, at = text_of(section, "hour"), _moment(text_of(section, "datetime"))
    if not text:
        return Report(header, fault="It reports no hours.")
    if not _NUMBER.fullmatch(text) or hours_faults(kinds.HOURS, Decimal(text)):
        return Report(header, fault="Its hours are not a figure that a meter could show.")
    if at is None or at < _EARLIEST:
        return Report(header, fault="Its hours come without a usable time.")
    if at > now + CLOCK_SLACK:
        return Report(header, fault="Its hours are dated in the future.")
    return Report(header, abs(round(Decimal(text), 2)), at)


def _moment(text: str) -> datetime.datetime | None:
    """In UTC, which is also what a time without a zone is taken to be."""
    try:
        at = datetime.datetime.fromisoformat(text.upper())
        return at.replace(tzinfo=at.tzinfo or datetime.UTC, microsecond=0).astimezone(datetime.UTC)
    except ValueError, OverflowError:
        return None
