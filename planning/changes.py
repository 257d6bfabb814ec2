"""What rewriting conditions has changed, for those who must be told."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fleet.models import Ring
from planning.models import Finding


class StatusChange(NamedTuple):
    ring: Ring
    before: str | None  # None for a new ring
    after: str


@dataclass
class Changes:
    statuses: list[StatusChange] = field(default_factory=list)
    opened: list[Finding] = field(default_factory=list)  # also when more bolts have failed
    closed: list[Finding] = field(default_factory=list)

    def add(self, more: "Changes") -> None:
        self.statuses += more.statuses
        self.opened += more.opened
        self.closed += more.closed
