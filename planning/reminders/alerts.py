"""Tells a site's managers at once of a ring over its limit, or of bolts to replace."""

from collections import defaultdict
from collections.abc import Sequence

from fleet.links import absolute_url
from fleet.models import Role, User
from fleet.models.people import people_at
from planning.models import Condition, Finding, Mail
from planning.reminders.delivery import drop
from planning.reminders.letters import (
    ALERT_KINDS,
    MOST_ROWS,
    Letter,
    Section,
    finding_row,
    headline,
    queue_letter,
)

MOST_SINGLE_ALERTS = 3  # for one person from one change, such as a stricter limit for a model
_ACKNOWLEDGE = "Acknowledge each finding in Slewlog, or you will be reminded of it every day."


def queue_alerts(opened: Sequence[Finding], sum_up: bool) -> None:
    by_site: defaultdict[int, list[Finding]] = defaultdict(list)
    for finding in opened:
        if finding.kind in ALERT_KINDS:
            by_site[finding.site_id].append(finding)
    by_manager: defaultdict[User, list[Finding]] = defaultdict(list)
    for site_id, findings in by_site.items():
        for manager in people_at(site_id, Role.MANAGER):
            by_manager[manager] += findings
    for manager, findings in by_manager.items():
        if sum_up:
            _queue_alert(manager, [*findings, *_take_back_summary(manager)], Mail.Kind.SUMMARY)
        elif len(findings) > MOST_SINGLE_ALERTS:
            _queue_alert(manager, findings, Mail.Kind.ALERT)
        else:
            for finding in findings:
                _queue_alert(manager, [finding], Mail.Kind.ALERT)


def _take_back_summary(manager: User) -> list[Finding]:
    """An import comes in batches. Returns the findings of the summary that the last one left."""
    untried = manager.mails.filter(kind=Mail.Kind.SUMMARY, state=Mail.State.WAITING, attempts=0)
    mail = untried.last()
    if mail is None or not drop(untried.filter(pk=mail.pk), "Taken back"):
        return []
    still_open = Finding.objects.visible_to(manager).filter(
        pk__in=mail.findings.all(), closed_at=None
    )
    findings = list(still_open.select_related("ring__machine", "ring__site"))
    mail.delete()
    return findings


def _queue_alert(manager: User, findings: list[Finding], kind: Mail.Kind) -> None:
    findings = sorted(set(findings), key=lambda f: (ALERT_KINDS.index(f.kind), headline(f)))
    shown, others = findings[:MOST_ROWS], len(findings) - 1
    # Read afresh: a ring may still carry the condition that it had before this change.
    conditions = Condition.objects.in_bulk([finding.ring_id for finding in shown])
    for finding in shown:
        finding.ring.condition = conditions[finding.ring_id]
    section = Section(
        "Act now",
        [finding_row(finding, manager.units) for finding in shown],
        len(findings),
        len(findings) - len(shown),
        absolute_url("findings"),
        is_urgent=True,
    )
    subject = headline(findings[0]) + (f", and {others} more" if others else "")
    site_ids = {finding.site_id for finding in findings}
    letter = Letter(kind, subject, [_ACKNOWLEDGE], [section], site_ids)
    queue_letter(manager, letter).findings.add(*findings)
