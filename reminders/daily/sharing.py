"""People who see the same sites get the same sections, so these are read once for them all."""

import datetime
from collections.abc import Callable, Hashable
from typing import Any

from django.db.models import Max
from django.utils import timezone

from fleet.models import Role, User
from planning.models import Finding
from reminders.standing import ALERT_KINDS

KEPT_FOR = datetime.timedelta(seconds=15)


def scope_of(user: User) -> str:
    """All that the shared sections depend on. It is text, so that people can be sorted by it."""
    seen, managed = (user.site_ids(role) for role in (Role.VIEWER, Role.MANAGER))
    return repr((seen and sorted(seen), managed and sorted(managed), user.units))


class Shared:
    """Holds one scope's sections, briefly, and never past a new alert."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self._scope, self._since, self._last_finding = "", timezone.now(), 0
        self._parts: dict[Hashable, Any] = {}

    def turn_to(self, user: User) -> None:
        scope = scope_of(user)
        if scope != self._scope or timezone.now() - self._since > KEPT_FOR or self._has_news(user):
            self.forget()
            self._scope = scope
            self._last_finding = Finding.objects.aggregate(last=Max("pk"))["last"] or 0

    def once[T](self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._parts:
            self._parts[key] = make()
        part: T = self._parts[key]
        return part

    def _has_news(self, user: User) -> bool:
        new = Finding.objects.filter(pk__gt=self._last_finding, kind__in=ALERT_KINDS)
        return any(user.has_role(Role.VIEWER, site) for site in new.values_list("site", flat=True))
