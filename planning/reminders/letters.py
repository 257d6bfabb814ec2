"""What a reminder says, as text and as HTML."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string

from fleet import display
from fleet.links import absolute_url
from fleet.models import Ring, User
from planning.concerns import BOLTS_TO_REPLACE, CORRECTION_REQUESTED, OVER_LIMIT
from planning.models import Condition, Finding, Mail, Task
from planning.reminders import unsubscribing
from planning.reminders.outbox import one_line, queue_mail

ALERT_KINDS = (OVER_LIMIT, BOLTS_TO_REPLACE, CORRECTION_REQUESTED)
MOST_ROWS = 50  # in one section; the rest are counted
_HEADLINES = {
    OVER_LIMIT: "replace, over its wear limit",
    BOLTS_TO_REPLACE: "bolts to replace",
    CORRECTION_REQUESTED: "correction requested",
}


@dataclass(frozen=True)
class Row:
    title: str
    lines: Sequence[str]
    url: str


@dataclass(frozen=True)
class Section:
    title: str
    rows: Sequence[Row]
    total: int
    left_out: int
    url: str  # where all of them are
    is_urgent: bool = False


@dataclass(frozen=True)
class Letter:
    kind: Mail.Kind
    subject: str
    intro: Sequence[str]
    sections: Sequence[Section]
    site_ids: Iterable[int]


def queue_letter(user: User, letter: Letter) -> Mail:
    is_digest = letter.kind == Mail.Kind.DIGEST
    stop_url = unsubscribing.stored_link() if is_digest else ""
    html = render_to_string("reminders/letter.html", {"letter": letter, "stop_url": stop_url})
    subject = f"[Slewlog] {letter.subject}"
    return queue_mail(letter.kind, user, subject, _text(letter, stop_url), html, letter.site_ids)


def ring_name(ring: Ring) -> str:
    return f"{ring} ({ring.site.name})" if ring.site.name else str(ring)


def headline(finding: Finding) -> str:
    return f"{ring_name(finding.ring)}: {_HEADLINES.get(finding.kind) or finding.label.lower()}"


def finding_row(finding: Finding, units: str, *more: str) -> Row:
    lines = [finding.summary, f"Found on {display.day(finding.found_on)}."]
    if finding.kind == OVER_LIMIT:
        lines[:0] = wear_lines(finding.ring.condition, units)
    return Row(headline(finding), [*lines, *more], absolute_url("finding", finding.pk))


def wear_lines(condition: Condition, units: str) -> list[str]:
    wear = condition.summary["wear"]
    if wear["percent"] is None:
        return []
    line = (
        f"{condition.model}: wear {display.length(wear['mm'], units)} at point {wear['point']}, "
        f"{display.percent(wear['percent'], condition.status)} of the {wear['basis']} limit of "
        f"{display.length(wear['limit_mm'], units)}."
    )
    return [line, *wear["notes"]]


def task_limits(task: Task) -> str:
    hours = "" if task.at_hours is None else f"at {display.hours(task.at_hours)}"
    day = f"by {display.day(task.by_date)}" if task.by_date else ""
    return " or ".join(filter(None, (hours, day))) or "now"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _text(letter: Letter, stop_url: str) -> str:
    lines = [*map(one_line, letter.intro)]
    for section in letter.sections:
        lines += ["", f"{section.title.upper()} ({section.total})"]
        for row in section.rows:
            lines += ["", f"* {one_line(row.title)}"]
            lines += [f"  {one_line(line)}" for line in (*row.lines, row.url)]
        if section.left_out:
            lines += ["", f"And {section.left_out} more:", section.url]
    if stop_url:
        lines += ["", "-- ", "Stop these digests:", stop_url]
    return "\n".join(lines).strip() + "\n"
