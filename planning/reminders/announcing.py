"""The way from a changed condition into the outbox."""

from planning.changes import Changes
from planning.reminders.alerts import queue_alerts
from planning.reminders.webhooks.events import queue_calls


def announce(changes: Changes, quiet: bool) -> None:
    """In the transaction that made the changes. `quiet` sums up old history in one mail each."""
    queue_alerts(changes.opened, sum_up=quiet)
    queue_calls(changes, quiet)
