"""Works through the conditions that an upgrade has outdated, worst first.

The queue is the rows that still have a `turn`. Whatever rewrites a condition takes it out, so
there is nothing to put right after a crash.
"""

import datetime
import logging
from collections.abc import Sequence
from uuid import UUID

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from fleet.models import Ring
from planning.models import Condition, Rebuild
from planning.rebuilding.batches import rebuild_batch
from planning.rebuilding.whole_fleet import on_every_core
from planning.signals import conditions_rebuilt

MOST_BEFORE_SERVING = 1000  # rings, which take a few seconds
DIGESTS_WAIT = datetime.timedelta(hours=1)

logger = logging.getLogger(__name__)

# Only an upgrade begins one, before it serves. So a process asks once, and most requests never do.
# A process of the release before, if it still runs, thus takes no part with its old rules.
_joined: int | None = None


def join() -> None:
    """When a process starts. It judges a short queue there and then."""
    global _joined
    _joined = Rebuild.objects.values_list("pk", flat=True).first()
    if _joined is not None:
        # No reader expects a ring without a condition.
        lacking = Ring.objects.filter(condition=None).values_list("pk", flat=True)
        on_every_core(rebuild_batch, list(lacking))
        if waiting().count() <= MOST_BEFORE_SERVING:
            judge_all_waiting()


def under_way() -> Rebuild | None:
    global _joined
    found = None if _joined is None else Rebuild.objects.filter(pk=_joined).first()
    if found is None:
        _joined = None
    return found


def holds_digests() -> bool:
    """For a while: it is better to be late than to list every ring as not judged."""
    rebuild = under_way()
    return rebuild is not None and timezone.now() - rebuild.started_at < DIGESTS_WAIT


def waiting() -> QuerySet[Condition]:
    return Condition.objects.filter(turn__isnull=False).order_by("turn", "ring_id")


def waiting_among(ring_ids: Sequence[UUID]) -> list[UUID]:
    return list(waiting().filter(pk__in=ring_ids).order_by().values_list("pk", flat=True))


def judge_all_waiting(here_too: bool = True) -> None:
    if under_way():
        on_every_core(judge_waiting, list(waiting().values_list("pk", flat=True)), here_too)
        finish_if_done()


def judge_waiting(ring_ids: Sequence[UUID]) -> int:
    """Those of a batch that still wait. One that cannot be judged holds up no other."""
    ids = waiting_among(ring_ids)
    if not ids:
        return 0
    try:
        count = rebuild_batch(ids)
    except OperationalError, InterfaceError, OSError:
        raise  # no fault of a ring's, so they keep their turn
    except Exception:
        if len(ids) > 1:
            return sum(judge_waiting([pk]) for pk in ids)
        logger.exception("Ring %s could not be judged, and stays in doubt", ids[0])
        count = 0
    if count < len(ids):
        waiting().filter(pk__in=ids).update(turn=None)
    return count


def finish_if_done() -> None:
    with transaction.atomic():
        # Of two that finish together, only one finds it there.
        if not waiting().exists() and Rebuild.objects.all().delete()[0]:
            conditions_rebuilt.send(sender=None)
    under_way()
