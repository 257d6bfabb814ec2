"""Whether reminders are getting out."""

import datetime
from dataclasses import dataclass

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from planning.models import Delivery, Heartbeat, Mail, WebhookCall
from reminders.sending.unsent import unsent_alerts

SILENT_AFTER = datetime.timedelta(minutes=5)
_THE_ROW = 1
# For each page of a manager's. The ORM takes longer to build it than the database to answer.
_WITH_ACCOUNT = (
    "SELECT *, EXISTS (SELECT 1 FROM fleet_mailaccount) AS has_account "
    "FROM planning_heartbeat WHERE id = %s"
)


@dataclass(frozen=True)
class Health:
    ran_at: datetime.datetime | None
    has_mail_server: bool
    stuck_mails: int
    failed_deliveries: int
    unsent_alerts: int = 0

    @property
    def is_silent(self) -> bool:
        return self.ran_at is None or timezone.now() - self.ran_at > SILENT_AFTER


def health() -> Health:
    """One look-up by key."""
    beat = next(iter(Heartbeat.objects.raw(_WITH_ACCOUNT, [_THE_ROW])), None)
    has_url = bool(settings.SLEWLOG_EMAIL_URL)
    if beat is None:  # saving an account makes the row
        return Health(None, has_url, 0, 0)
    has_server = has_url or (vars(beat)["has_account"] and not settings.SLEWLOG_DEMO)
    counts = beat.stuck_mails, beat.failed_deliveries, beat.unsent_alerts
    return Health(beat.ran_at, has_server, *counts)


def note_scheduler_run() -> None:
    _note(ran_at=timezone.now())


def count_troubles() -> None:
    is_late = ~Q(error="") | Q(created_at__lt=timezone.now() - SILENT_AFTER)
    failed = Q(state=Delivery.State.FAILED)
    _note(
        stuck_mails=Mail.objects.filter(is_late, state=Delivery.State.WAITING).count(),
        failed_deliveries=Mail.objects.filter(failed).count()
        + WebhookCall.objects.filter(failed).count(),
        unsent_alerts=unsent_alerts().count(),
    )


def _note(**values: object) -> None:
    Heartbeat.objects.update_or_create(pk=_THE_ROW, defaults=values)
