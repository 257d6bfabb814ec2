"""A make and model, and what holds for it where its manuals differ."""

from dataclasses import dataclass, replace
from decimal import Decimal

from catalog.intervals import Interval, shorter
from catalog.machines.manuals import Manual
from catalog.machines.wear_tests import WearTest


@dataclass(frozen=True, slots=True)
class MachineType:
    make: str
    model: str
    manuals: tuple[Manual, ...]  # the one that holds comes first: the strictest, or the chosen
    is_confirmed: bool = False  # a manager has chosen the first

    @property
    def name(self) -> str:
        return f"{self.make} {self.model}".strip()

    @property
    def manual(self) -> Manual:
        """Whose limit and test hold."""
        return self.manuals[0]

    @property
    def kind(self) -> str:
        return self.manual.kind

    @property
    def is_family(self) -> bool:
        """Whether the name stands for several models, as GMK does."""
        families = self.manual.families
        return self.model in families or ("" in families and self.model in ("", "All"))

    @property
    def test(self) -> WearTest | None:
        return self.manual.test

    @property
    def manuals_differ(self) -> bool:
        return len({manual.limit.value for manual in self.manuals if manual.limit}) > 1

    @property
    def replaces_loose_bolts(self) -> bool:
        return any(manual.replaces_loose_bolts for manual in self.manuals)

    @property
    def feeler(self) -> str:
        return next((manual.feeler for manual in self.manuals if manual.feeler), "")

    @property
    def intervals(self) -> dict[str, Interval]:
        """By task: the chosen manual's, else the shortest hours and months of them all."""
        found: dict[str, Interval] = {}
        for manual in self.manuals:
            for task, interval in manual.intervals.items():
                found[task] = shorter(found.get(task, interval), interval)
        return found | dict(self.manual.intervals) if self.is_confirmed else found

    def for_worn_ring(self, interval: Interval, share: Decimal) -> Interval:
        """The wear interval at this share of the limit, where a manual has a shorter one for it."""
        for percent, worn in (m.worn_interval for m in self.manuals if m.worn_interval):
            if share * 100 >= percent:
                interval = shorter(interval, worn)
        return interval

    def by_manual(self, manual_id: str) -> MachineType:
        """With that manual confirmed. One that is not among this type's changes nothing."""
        if all(manual.id != manual_id for manual in self.manuals):
            return self
        manuals = sorted(self.manuals, key=lambda manual: manual.id != manual_id)
        return replace(self, manuals=tuple(manuals), is_confirmed=True)


def strictness(manual: Manual) -> tuple[bool, Decimal, bool, bool]:
    """Sorts the strictest limit first; of equals, the manual whose test was read whole."""
    limit = manual.limit
    if limit is None:
        return True, Decimal(0), True, manual.test is None
    return False, limit.value, not limit.replace_at, manual.read != "whole"
