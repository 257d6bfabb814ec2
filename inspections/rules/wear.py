"""A ring's wear by each method, with the doubts about its records."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from catalog.limits import METHODS, Limit, NoLimit
from catalog.machines.wear_tests import WearTest
from fleet.policy import Policy
from inspections.entry import CREW
from inspections.rules.doubting.agreement import disagreements
from inspections.rules.doubting.backdating import backdated, waiting_doubt
from inspections.rules.doubting.true_zero import zero_doubts
from inspections.rules.doubts import Action, Doubt
from inspections.rules.life import Life
from inspections.rules.measurements import ZERO as ZERO
from inspections.rules.measurements import BasePoint as BasePoint
from inspections.rules.measurements import Measurement as Measurement
from inspections.rules.measurements import Series, measure


@dataclass
class MethodWear:
    method: str
    limit: Limit | NoLimit
    measurements: list[Measurement] = field(default_factory=list)
    base: Measurement | None = None  # on the machine that the ring was last fitted to
    doubtful_base: Measurement | None = None  # and not accepted
    doubts: list[Doubt] = field(default_factory=list)  # each stands in the way of `ok`

    @cached_property
    def worst(self) -> Measurement:
        """Wear does not heal, so the worst record decides; of equals, the latest."""
        return max(reversed(self.measurements), key=lambda m: (m.share or ZERO, m.worst_mm))


def judge_method(
    method: str, life: Life, limit: Limit | NoLimit, policy: Policy, test: WearTest | None = None
) -> MethodWear:
    """As if the ring had been measured by no other."""
    found = judge_methods(life, {method: limit}, policy, test)
    return found[0] if found else MethodWear(method, limit)


def judge_methods(
    life: Life, limits: Mapping[str, Limit | NoLimit], policy: Policy, test: WearTest | None = None
) -> list[MethodWear]:
    """Those with records. Of the verdicts before and after a backdated record, the worse stands."""
    series = measure(life, limits, policy, test=test)
    standing = _judged(series, life, policy)
    arrivals = backdated(series, life)
    waiting = len(arrivals)
    hidden_doubt = None
    for index in reversed(range(len(arrivals))):
        left_out = {entry.id for arrival in arrivals[index:] for entry in arrival}
        before = _judged(measure(life, limits, policy, left_out, test), life, policy)
        if _share(before) > _share(standing):
            standing, waiting = before, index
        elif arrivals[index][0].origin == CREW and _needs_manager(before):
            hidden_doubt = hidden_doubt or arrivals[index][0]
    if waiting < len(arrivals):
        standing[0].doubts += [waiting_doubt(entry) for entry in arrivals[waiting]]
    elif hidden_doubt and not _needs_manager(standing):
        standing[0].doubts.append(waiting_doubt(hidden_doubt))
    return standing


def _judged(every_series: list[Series], life: Life, policy: Policy) -> list[MethodWear]:
    found: dict[str, MethodWear] = {}
    moves = sum(a.seat != b.seat for a, b in pairwise(life.fittings))
    for series in every_series:
        wear = found.setdefault(series.method, MethodWear(series.method, series.limit))
        wear.measurements += series.measurements
        if series.seat == moves:
            wear.base = series.base
        if doubts := list(zero_doubts(series, every_series, life, policy)):
            wear.doubtful_base = series.base
        wear.doubts += [*doubts, *disagreements(series, life, policy)]
    return [found[method] for method in METHODS if method in found]


def _share(methods: Collection[MethodWear]) -> Decimal:
    return max((wear.worst.share or ZERO for wear in methods), default=ZERO)


def _needs_manager(methods: Collection[MethodWear]) -> bool:
    """A point without a limit counts: a multiple of a zero base has none."""
    return any(
        any(Action.MEASURE not in doubt.actions for doubt in wear.doubts)
        or any(point.allowed_mm is None for point in wear.measurements[-1].base.values())
        for wear in methods
    )
