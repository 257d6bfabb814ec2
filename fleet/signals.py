"""The one signal, which carries "history changed" up to the app that keeps conditions."""

from collections.abc import Collection
from uuid import UUID

from django.dispatch import Signal

history_changed = Signal()


def announce_change(
    ring_ids: Collection[UUID], cause: UUID | None = None, quiet: bool = False
) -> None:
    """Rewrites these rings' conditions in the caller's transaction.

    `cause` is the record that changed the history. `quiet` is for old history in bulk, which
    is summed up and not announced ring by ring.
    """
    if ring_ids:
        history_changed.send(sender=None, ring_ids=ring_ids, cause=cause, quiet=quiet)
