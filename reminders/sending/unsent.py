"""Alerts that have not gone while their finding is open, and the managers who are told so."""

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet
from django.utils import timezone

from fleet.models import Role, User
from fleet.models.people import people_at
from fleet.web.links import absolute_url
from planning.models import Finding, Mail
from planning.models.finding import Findings
from reminders.letters import MOST_ROWS, and_more
from reminders.sending.delivery import RESTORED, State
from reminders.sending.outbox import one_line, queue_mail
from reminders.standing import ring_name

ALERTS = (Mail.Kind.ALERT, Mail.Kind.SUMMARY)
TURNED_AWAY = Q(state=State.FAILED) | (Q(state=State.WAITING) & ~Q(error=""))
HELD_BACK = Q(state=State.DROPPED, error=RESTORED)
# Greylisting and a restart of the mail server are over by then.
_PATIENCE = datetime.timedelta(minutes=15)
_REFUSED = Q(state=State.FAILED) | Q(error__contains="The mail server answered 5")


class Unsent(NamedTuple):
    mail: Mail
    findings: Sequence[Finding]  # those that are open, at the sites of whoever is told

    @property
    def rings(self) -> str:
        names = list(dict.fromkeys(ring_name(finding.ring) for finding in self.findings))
        return and_more(names[0], len(names))

    @property
    def may_have_gone(self) -> bool:
        return self.mail.error == RESTORED


def unsent_alerts(which: Q = TURNED_AWAY | HELD_BACK) -> QuerySet[Mail]:
    still_open = Mail.findings.through.objects.filter(mail=OuterRef("pk"), finding__closed_at=None)
    return Mail.objects.filter(which, Exists(still_open), kind__in=ALERTS, user__is_active=True)


def managed_by(user: User) -> QuerySet[Mail]:
    """Those that tell of an open finding at a site that the user manages."""
    told = Mail.findings.through.objects.filter(mail=OuterRef("pk"))
    return unsent_alerts().filter(Exists(told.filter(finding__in=_open_findings(user))))


def as_seen_by(user: User, mails: QuerySet[Mail], most: int) -> list[Unsent]:
    findings = _open_findings(user).select_related("ring__machine", "ring__site").by_urgency()
    mails = mails.defer("text", "html", "claims").order_by("pk")
    found = mails.prefetch_related(Prefetch("findings", findings))[:most]
    return [Unsent(mail, seen) for mail in found if (seen := list(mail.findings.all()))]


def tell_other_managers() -> int:
    """Once of each alert, and only those whose own mail works. Returns how many mails it queued.

    Such a mail is not an alert, so nobody is told if it fails in turn.
    """
    is_late = Q(created_at__lte=timezone.now() - _PATIENCE)
    stuck = unsent_alerts(TURNED_AWAY & (_REFUSED | is_late))
    if not stuck.exists():
        return 0
    with transaction.atomic():
        # The lock makes senders take turns, so that only the first finds anyone untold.
        list(stuck.select_for_update(of=["self"]).only("pk").order_by("pk"))
        sites = set(stuck.values_list("findings__site", flat=True))
        out_of_reach = unsent_alerts(TURNED_AWAY).values("user")
        at_sites = (people_at(site, Role.MANAGER).exclude(pk__in=out_of_reach) for site in sites)
        managers = {manager for people in at_sites for manager in people}
        return sum(_tell(manager, stuck) for manager in sorted(managers, key=lambda m: m.pk))


def _tell(manager: User, stuck: QuerySet[Mail]) -> bool:
    untold = managed_by(manager).filter(pk__in=stuck).exclude(told_in__user=manager)
    shown = as_seen_by(manager, untold, MOST_ROWS)
    if not shown:
        return False
    ids = list(untold.values_list("pk", flat=True))
    lines = ["These alerts have not gone. Tell the people they were meant for another way."]
    for each in shown:
        lines += ["", f"* {one_line(each.rings)}", f"  To {each.mail.address}"]
        lines.append(f"  {each.mail.error}")
    lines += ["", "See them all, and send them again:", absolute_url("unsent-alerts"), ""]
    first = f"{shown[0].rings} to {shown[0].mail.address}"
    subject = f"[Slewlog] Alert not sent: {and_more(first, len(ids))}"
    sites = {finding.site_id for each in shown for finding in each.findings}
    mail = queue_mail(Mail.Kind.UNSENT, manager, subject, "\n".join(lines), site_ids=sites)
    mail.unsent_alerts.add(*ids)
    return True


def _open_findings(user: User) -> Findings:
    return Finding.objects.visible_to(user, Role.MANAGER).filter(closed_at=None)
