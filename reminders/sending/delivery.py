"""Empties a queue: claim with a lease, send, and only then mark. Any number may run at once."""

import datetime
import logging
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Protocol

from django.db import OperationalError, close_old_connections
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from planning.models import Delivery
from reminders.sending.lease import is_known_dead, new_holder
from reminders.sending.outbox import one_line

State = Delivery.State
WAITING = State.WAITING

LEASE = datetime.timedelta(minutes=10)  # longer than all the time-outs of one attempt together
FIRST_WAIT = datetime.timedelta(seconds=30)
LONGEST_WAIT = datetime.timedelta(minutes=15)
RESTORED = "Restored from a backup, and may have been sent after that was taken."
_LONGEST_ERROR = 700
_AT_WORK = datetime.timedelta(minutes=1)  # a claim older than this may be a dead sender's
_TRIES_TO_MARK = 20
_RELEASED = {"holder": "", "leased_until": None}

logger = logging.getLogger(__name__)


class PassingError(Exception):
    """This message may get through later."""


class UnreachableError(PassingError):
    """Nothing gets through to this server now, so its other messages need not try."""


class RefusedError(Exception):
    """Trying again would get the same answer."""


class ObsoleteError(Exception):
    """The message is no longer worth sending."""


class Carrier[D: Delivery](Protocol):
    def queue(self) -> QuerySet[D]:
        """Its messages in any state, most urgent first."""

    def send(self, message: D) -> None:
        """Returns once the receiver has it, or raises one of the errors above."""

    def same_server(self, message: D) -> Q: ...

    def secrets_of(self, message: D) -> tuple[str, ...]:
        """The fields to empty once it will not be tried again."""


@dataclass
class Outcome:
    sent: int = 0
    failed: int = 0
    last_error: str = ""

    def __add__(self, later: Outcome) -> Outcome:
        error = later.last_error or self.last_error
        return Outcome(self.sent + later.sent, self.failed + later.failed, error)


def deliver[D: Delivery](carrier: Carrier[D], alone: bool = False) -> Outcome:
    """Tries each message that is due, once. `alone` leaves them to any sender already at work."""
    outcome, holder, started = Outcome(), new_holder(), timezone.now()
    is_due = Q(attempts=0) | Q(next_attempt_at__lte=started)
    due = carrier.queue().filter(is_due, state=State.WAITING)
    for message in _claims(due, holder, alone):
        held = carrier.queue().filter(pk=message.pk, holder=holder)
        try:
            carrier.send(message)
        except ObsoleteError as error:
            _finish(held, State.DROPPED, told(error), carrier.secrets_of(message))
        except RefusedError as error:
            _finish(held, State.FAILED, told(error), carrier.secrets_of(message))
            outcome.failed += 1
            outcome.last_error = told(error)
        except Exception as error:
            if not isinstance(error, PassingError):
                logger.exception("Sending %s went wrong", message.key)
            outcome.last_error = told(error)
            later = {"error": told(error), "next_attempt_at": _next_attempt(message.attempts)}
            held.update(**later, **_RELEASED)
            if isinstance(error, UnreachableError):
                others = due.filter(carrier.same_server(message), holder="")
                others.update(attempts=F("attempts") + 1, **later)
        else:
            _finish(held, State.SENT, "", carrier.secrets_of(message))
            outcome.sent += 1
    return outcome


def retry_now(messages: QuerySet[Any]) -> int:
    """Ends their back-off, and gives those that failed another chance."""
    unsent = messages.exclude(state=State.SENT)
    return unsent.update(state=State.WAITING, next_attempt_at=timezone.now(), finished_at=None)


def drop(messages: QuerySet[Any], reason: str, **more: Any) -> int:
    return messages.update(
        state=State.DROPPED, error=reason, finished_at=timezone.now(), **_RELEASED, **more
    )


def _claims[D: Delivery](due: QuerySet[D], holder: str, alone: bool) -> Iterator[D]:
    # Read anew for each message, so that an alert does not wait behind a morning's digests.
    while True:
        now = timezone.now()
        holders = due.exclude(holder="").order_by().values_list("holder", flat=True)
        dead = [other for other in holders if is_known_dead(other)]
        at_work = holders.exclude(holder__in=dead).filter(leased_until__gt=now + LEASE - _AT_WORK)
        if alone and at_work.exists():
            return
        message = due.filter(Q(holder__in=["", *dead]) | Q(leased_until__lt=now)).first()
        if message is None:
            return
        # Of those who read the same row, only one finds it unchanged.
        unchanged = due.filter(pk=message.pk, holder=message.holder, attempts=message.attempts)
        message.attempts += 1
        if unchanged.update(holder=holder, leased_until=now + LEASE, attempts=message.attempts):
            yield message


def _finish[D: Delivery](
    held: QuerySet[D], state: State, error: str, secrets: tuple[str, ...]
) -> None:
    wiped = dict.fromkeys(secrets, "")
    # A busy database or a full disk is worth waiting out: an unmarked message is sent again.
    for tries_left in reversed(range(_TRIES_TO_MARK)):
        try:
            held.update(state=state, error=error, finished_at=timezone.now(), **_RELEASED, **wiped)
            return
        except OperationalError:
            if not tries_left:
                raise
            time.sleep(1)
            close_old_connections()


def _next_attempt(attempts: int) -> datetime.datetime:
    return timezone.now() + min(FIRST_WAIT * (1 << min(attempts - 1, 16)), LONGEST_WAIT)


def told(error: Exception) -> str:
    """Another server wrote part of this, and it goes to a database and a terminal."""
    return one_line((str(error) or type(error).__name__)[:_LONGEST_ERROR])
