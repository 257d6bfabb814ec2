"""A ring's status. It starts as `unknown`, and `ok` is earned.

That takes a sound limit (`sound_limit`), a true zero (`true_zero`, `backdating`), readings that
agree (`agreement`, `plausibility`) and fresh evidence. The last depends on the day, so
`planning.judging.freshness` finds when it runs out.
"""

from dataclasses import dataclass
from decimal import Decimal
from itertools import dropwhile

from catalog.limits import TILT, Form, Limit, NoLimit
from fleet.policy import Policy
from fleet.rings.setup import Setup
from inspections.rules.doubting.backdating import misdated
from inspections.rules.doubting.requests import open_requests
from inspections.rules.doubting.sound_limit import limit_doubts
from inspections.rules.doubting.swaps import left_on_old_rings
from inspections.rules.doubts import Action, Doubt, Kind
from inspections.rules.life import Life
from inspections.rules.maker_test.void_doubts import void_doubts
from inspections.rules.wear import MethodWear, judge_methods

# Worst first. What is not known needs attention before what is known to be tolerable.
REPLACE, PLAN, UNKNOWN, WATCH, OK = STATUSES = ("replace", "plan", "unknown", "watch", "ok")


@dataclass(slots=True)
class Verdict:
    status: str
    doubts: list[Doubt]  # why the status is, or would be, unknown
    methods: list[MethodWear]  # those with records; the deciding one first

    @property
    def share(self) -> Decimal | None:
        return self.methods[0].worst.share if self.methods else None

    def doubted(self, doubt: Doubt) -> Verdict:
        status = UNKNOWN if self.status == OK else self.status
        return Verdict(status, [*self.doubts, doubt], self.methods)


def status_of(share: Decimal, policy: Policy, limit: Limit | NoLimit | None = None) -> str:
    if share > 1 or (share == 1 and _replaces_at(limit)):
        return REPLACE
    if share * 100 >= policy.plan_percent:
        return PLAN
    return WATCH if share * 100 >= policy.watch_percent else OK


def _replaces_at(limit: Limit | NoLimit | None) -> bool:
    return isinstance(limit, Limit) and limit.replace_at


def _how_worn(wear: MethodWear) -> tuple[Decimal, bool]:
    share = wear.worst.share
    return Decimal(-1) if share is None else share, _replaces_at(wear.limit)


def judge_wear(life: Life, setup: Setup) -> Verdict:
    methods = judge_methods(life, setup.limits, setup.policy, setup.test)
    if len(methods) > 1:
        methods.sort(key=_how_worn, reverse=True)
    for wear in methods:
        wear.doubts[:0] = limit_doubts(wear, setup, life)
    doubts = [doubt for wear in methods for doubt in wear.doubts]
    doubts += sorted(misdated(life)) + sorted(void_doubts(life, setup, methods))
    doubts += sorted(left_on_old_rings(life))
    if not any(_is_measured_here(wear) for wear in methods):
        doubts.append(_not_measured(setup, methods))
    requests = (request for request in open_requests(life.entries) if request.is_about_wear)
    doubts += sorted({request.doubt for request in requests})
    verdict = Verdict(UNKNOWN, doubts, methods)
    if (share := verdict.share) is not None:
        status = status_of(share, setup.policy, methods[0].limit)
        if status != OK or not doubts:
            verdict.status = status
    return verdict


def _is_measured_here(wear: MethodWear) -> bool:
    if wear.base is None:
        return False
    from_base = dropwhile(lambda m: m is not wear.base, wear.measurements)
    return any(m.counts_as_done for m in from_base)


def _not_measured(setup: Setup, methods: list[MethodWear]) -> Doubt:
    is_total = any(isinstance(x, Limit) and x.form is Form.TOTAL for x in setup.limits.values())
    bases = [wear.base for wear in methods if wear.base]
    if setup.test and any(base.entry.kind == TILT and not base.is_assumed for base in bases):
        cause = f"No measurement has every point of its test: {', '.join(setup.test.points)}."
        remedy = "Measure them all. If one cannot be reached, a manager must adapt the test."
        return Doubt(Kind.NOT_MEASURED, cause, remedy, (Action.MEASURE,))
    if bases:
        cause = "The baseline is assumed, and no measurement has all of its points."
    elif methods:
        what = "Nothing" if is_total else "No baseline"
        cause = f"{what} has been measured since the ring came to this machine."
    elif is_total:
        cause = "The clearance has not been measured yet."
    else:
        cause = "No baseline has been measured yet."
    return Doubt(Kind.NOT_MEASURED, cause, "Measure the ring.", (Action.MEASURE,))
