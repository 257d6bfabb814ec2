"""A ring's status from its wear by every method."""

from dataclasses import dataclass
from decimal import Decimal

from catalog.limits import METHODS, Form, Limit
from fleet.policy import Policy
from fleet.setup import Setup
from inspections.rules.life import Life
from inspections.rules.requests import open_requests
from inspections.rules.wear import MethodWear, judge_method

# Worst first. What is not known needs attention before what is known to be tolerable.
REPLACE, PLAN, UNKNOWN, WATCH, OK = STATUSES = ("replace", "plan", "unknown", "watch", "ok")


@dataclass(slots=True)
class Verdict:
    status: str
    doubts: list[str]  # why the status is, or would be, unknown
    methods: list[MethodWear]  # those with records; the deciding one first

    @property
    def share(self) -> Decimal | None:
        return self.methods[0].worst.share if self.methods else None


def status_of(share: Decimal, policy: Policy) -> str:
    if share > 1:
        return REPLACE
    if share * 100 >= policy.plan_percent:
        return PLAN
    return WATCH if share * 100 >= policy.watch_percent else OK


def judge_wear(life: Life, setup: Setup) -> Verdict:
    used = {entry.kind for fitting in life.fittings for entry in fitting.entries}
    methods = [judge_method(m, life, setup.limits[m], setup.policy) for m in METHODS if m in used]
    if len(methods) > 1:
        methods.sort(key=lambda m: -1 if m.worst.share is None else m.worst.share, reverse=True)
    verdict = Verdict(UNKNOWN, [doubt for method in methods for doubt in method.doubts], methods)
    if not any(method.base for method in methods):
        verdict.doubts.append(_no_base(setup, refitted=bool(methods)))
    verdict.doubts += sorted({str(r) for r in open_requests(life.entries) if r.is_about_wear})
    if (share := verdict.share) is not None:
        status = status_of(share, setup.policy)
        verdict.status = UNKNOWN if status == OK and verdict.doubts else status
    return verdict


def _no_base(setup: Setup, refitted: bool) -> str:
    if refitted:
        return "No base has been measured since the ring came to this machine."
    if any(isinstance(x, Limit) and x.form is Form.TOTAL for x in setup.limits.values()):
        return "The clearance has not been measured yet."
    return "No base has been measured yet."
