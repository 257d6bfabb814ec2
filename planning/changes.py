"""What rewriting conditions has changed, for those who must be told."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from uuid import UUID

from fleet.models import Ring
from inspections.models import Record
from planning.models import Finding


class StatusChange(NamedTuple):
    """Of `status` or of `overall`."""

    ring: Ring
    before: str | None  # None for a new ring
    after: str


@dataclass
class Changes:
    statuses: list[StatusChange] = field(default_factory=list)
    opened: list[Finding] = field(default_factory=list)  # also when more bolts have failed
    closed: list[Finding] = field(default_factory=list)
    altered: list[Finding] = field(default_factory=list)  # still open, in other words or evidence
    overalls: list[StatusChange] = field(default_factory=list)
    cause: UUID | None = None  # the record that changed the history
    is_rebuild: bool = False  # the rules have changed, and not the history
    new_work: Mapping[UUID, Record] = field(default_factory=dict)  # see `announce_change`

    def cause_at(self, ring_id: UUID) -> UUID | None:
        """A feed's readings are stored together, and each is the cause for its own rings."""
        return self.new_work[ring_id].pk if ring_id in self.new_work else self.cause

    def add(self, more: Changes) -> None:
        self.statuses += more.statuses
        self.opened += more.opened
        self.closed += more.closed
        self.altered += more.altered
        self.overalls += more.overalls
