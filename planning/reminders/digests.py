"""Queues each person's digest, or for a manager who gets none today, what has escalated."""

import datetime
import logging

from django.db import transaction
from django.utils import timezone

from planning.models import Delivery, Mail, Subscription
from planning.reminders.agenda import Agenda
from planning.reminders.delivery import drop
from planning.reminders.letters import ALERT_KINDS, Letter, counted, queue_letter
from planning.reminders.turns import Turn, subscribers, turn_at, zone_of
from planning.schedule.due import DUE, OVERDUE, SOON

REPEAT_ESCALATION_DAYS = 7
_COUNTS_IN_SUBJECT = 3
_MARKS = ("checked_on", "digest_on", "escalated_on")

logger = logging.getLogger(__name__)


def queue_digests(at_once: bool = False) -> tuple[int, int]:
    """How many were queued, and for how many people it went wrong (their turn stays owed)."""
    queued = broken = 0
    for subscription in subscribers():
        try:
            local = timezone.now().astimezone(zone_of(subscription))
            if turn := turn_at(local, subscription, at_once):
                queued += _take_turn(subscription, turn, at_once)
        except Exception:
            logger.exception("No digest could be made for %s", subscription.user.email)
            broken += 1
    return queued, broken


def _take_turn(subscription: Subscription, turn: Turn, at_once: bool) -> bool:
    agenda = Agenda(subscription.user)
    if turn.owes_digest:
        letter = _digest(agenda)
    else:
        letter = _escalation(agenda, subscription.escalated_on, turn.today)
    marks = {name: getattr(subscription, name) for name in _MARKS}
    new_marks = marks | _new_marks(letter, turn, at_once)
    with transaction.atomic():
        # Of two schedulers, only the first finds the marks as it read them.
        if not Subscription.objects.filter(pk=subscription.pk, **marks).update(**new_marks):
            return False
        if turn.owes_digest or letter:
            kinds = [Mail.Kind.ESCALATION, *([Mail.Kind.DIGEST] if turn.owes_digest else [])]
            unsent = subscription.user.mails.filter(state=Delivery.State.WAITING, kind__in=kinds)
            drop(unsent, "It was out of date before it could be sent.")
        if letter:
            queue_letter(subscription.user, letter)
    return letter is not None


def _new_marks(letter: Letter | None, turn: Turn, at_once: bool) -> dict[str, datetime.date]:
    if letter is None:
        return {} if at_once else {"checked_on": turn.day}
    if letter.kind == Mail.Kind.ESCALATION:
        return {"checked_on": turn.day, "escalated_on": turn.today}
    # A digest carries whatever has escalated, and a late one stands for today's too.
    return dict.fromkeys(_MARKS, turn.today)


def _digest(agenda: Agenda) -> Letter | None:
    findings = agenda.open_findings()
    alerts = agenda.finding_section("Act now", findings.filter(kind__in=ALERT_KINDS), True)
    others = agenda.finding_section("Other findings", findings.exclude(kind__in=ALERT_KINDS), False)
    sections = {
        "": alerts,
        "overdue": agenda.task_section("Overdue", agenda.tasks(OVERDUE), OVERDUE),
        "due": agenda.task_section("Due", agenda.tasks(DUE), DUE),
        "soon": agenda.task_section("Soon", agenda.tasks(SOON), SOON),
        "to order": agenda.rings_to_order(),
        "at risk": agenda.late_replacements(),
        "other finding": others,
        "stale meter": agenda.stale_meters(),
    }
    filled = {name: section for name, section in sections.items() if section.total}
    if not filled:
        return None
    counts = [
        counted(s.total, name) if name.endswith(("finding", "meter")) else f"{s.total} {name}"
        for name, s in filled.items()
        if name
    ]
    if alerts.total:
        more = f", and {alerts.total - 1} more" if alerts.total > 1 else ""
        counts.insert(0, alerts.rows[0].title + more)
    escalated = _escalated(agenda.unacknowledged().count(), agenda.long_overdue().count())
    intro = [f"Escalated to you: {escalated}."] if escalated else []
    site_ids = [site.pk for site in agenda.sites]
    subject = f"Digest: {'; '.join(counts[:_COUNTS_IN_SUBJECT])}"
    return Letter(Mail.Kind.DIGEST, subject, intro, list(filled.values()), site_ids)


def _escalation(agenda: Agenda, last: datetime.date | None, today: datetime.date) -> Letter | None:
    """Daily for an alert; for overdue work when more has joined it, and else once a week."""
    days = (today - last).days if last else REPEAT_ESCALATION_DAYS
    if not agenda.managed or days < 1:
        return None
    alerts = agenda.finding_section("Not acknowledged", agenda.unacknowledged(), True)
    news = agenda.long_overdue(days if days < REPEAT_ESCALATION_DAYS else None)
    if not (alerts.total or news.exists()):
        return None
    work = agenda.task_section("Long overdue", agenda.long_overdue(), OVERDUE)
    sections = [section for section in (alerts, work) if section.total]
    if not sections:  # it was done a moment ago
        return None
    what = _escalated(alerts.total, work.total)
    return Letter(
        Mail.Kind.ESCALATION,
        f"Escalated: {sections[0].rows[0].title}; {what}",
        [f"Escalated to you as a manager: {what}."],
        sections,
        [site.pk for site in agenda.managed],
    )


def _escalated(alerts: int, tasks: int) -> str:
    parts = {
        f"{counted(alerts, 'alert')} not acknowledged": alerts,
        f"{counted(tasks, 'task')} long overdue": tasks,
    }
    return " and ".join(text for text, number in parts.items() if number)
