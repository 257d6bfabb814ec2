"""Which rings a page is about, as its address says."""

import datetime
from dataclasses import dataclass, field
from functools import cached_property
from urllib.parse import urlencode

from django.db.models import Q, TextField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.http import HttpRequest
from django.urls import reverse

from fleet.models import Site, SiteScoped, User
from fleet.models.searching import MOST_WORDS as MOST_WORDS  # 0.1.0 had it here
from fleet.rings.description import MAX_TEXT
from fleet.sites import by_local_day
from fleet.web.access import person
from inspections.rules.verdict import STATUSES
from planning.judging.overall import OVERALLS
from planning.models import Condition
from planning.replacement.tracking import on_order
from reports.dashboard.quarters import LABELS as PERIOD_LABELS
from reports.dashboard.quarters import in_period, is_period
from reports.search.words import names_ring

NAMES = ("site", "type", "maker", "model", "overall", "status", "q", "only", "period")
ONLY = {
    "order": "Order-by date reached, none on order",
    "stale": "Hour meter not read lately",
    "out": "Out of service",
    "idle": "Spare, removed or retired",
}
MACHINE_TYPE = Cast(KT("summary__machine_type"), TextField())
_EXACT = ("maker", "model", "overall", "status")


@dataclass
class Filters:
    """A value that cannot be used is named in `faults`, and then nothing matches."""

    user: User
    all_sites: list[Site]
    values: dict[str, str]
    faults: list[str] = field(default_factory=list)

    @cached_property
    def site(self) -> Site | None:
        return next((s for s in self.all_sites if str(s.pk) == self.values.get("site")), None)

    @property
    def sites(self) -> list[Site]:
        return [self.site] if self.site else self.all_sites

    @cached_property
    def today(self) -> datetime.date:
        """For what spans sites: the date at the one that is furthest ahead."""
        zones = {site.time_zone: site for site in self.sites} or {"": Site(time_zone="UTC")}
        return max(site.today() for site in zones.values())

    @property
    def in_words(self) -> str:
        """So that a printed page says what it leaves out."""
        words = self.values | {"site": str(self.site or "")}
        if period := words.get("period"):
            words["period"] = PERIOD_LABELS.get(period, f"Limit expected in {period}")
        if status := words.get("status"):
            words["status"] = f"wear {status}"
        if only := words.get("only"):
            words["only"] = ONLY[only]
        if search := words.get("q"):
            words["q"] = f"“{search}”"
        return " · ".join(filter(None, words.values()))

    def at_sites(self) -> Q:
        if self.faults:
            return Q(pk__in=[])
        return Q(site=self.site) if self.site else Q()

    def rings(self) -> SiteScoped[Condition]:
        rings, values = Condition.objects.visible_to(self.user), self.values
        exact = {name: values[name] for name in _EXACT if name in values}
        only = values.get("only")
        matches = [self.at_sites()]
        if "q" in values:
            matches.append(names_ring(values["q"], self.all_sites))
        if only == "order":
            matches.append(self.to_order())
        if only == "stale":
            matches.append(self.reached("meter_stale_on"))
        if only == "out":
            matches.append(Q(out_of_service_on__isnull=False))
        if "type" in values:
            rings = rings.alias(type=MACHINE_TYPE)
            matches.append(Q(type=values["type"]))
        if "period" in values:
            matches.append(in_period(values["period"], self.today))
        return rings.filter(*matches, is_active=only != "idle", **exact)

    def to_order(self) -> Q:
        return self.reached("order_by") & ~on_order()

    def reached(self, date_field: str) -> Q:
        """On each site's own calendar, as a range that the database can search by index."""
        today = self.today
        behind = [site for site in self.sites if site.today() < today]
        not_yet = by_local_day(behind, lambda day: Q(**{f"{date_field}__gt": day}))
        return Q(**{f"{date_field}__lte": today}) & (~not_yet if behind else Q())

    def keeping(self, *names: str) -> Filters:
        kept = {name: value for name, value in self.values.items() if name in names}
        return Filters(self.user, self.all_sites, kept, self.faults)

    def link(self, url_name: str, **more: object) -> str:
        query = urlencode(self.values | more)
        return reverse(url_name) + (f"?{query}" if query else "")


def read_filters(request: HttpRequest, names: tuple[str, ...] = NAMES) -> Filters:
    user = person(request)
    sites = list(Site.objects.visible_to(user).defer("policy_changes"))
    filters = Filters(user, sites, {})
    choices = {
        "site": [str(site.pk) for site in sites],
        "overall": OVERALLS,
        "status": STATUSES,
        "only": list(ONLY),
    }
    for name in names:
        if not (value := request.GET.get(name, "").strip()):
            continue
        if len(value) > MAX_TEXT or "\0" in value:
            filters.faults.append(f"The filter {name} takes up to {MAX_TEXT} printable characters.")
        elif value not in choices.get(name, [value]) or (name == "period" and not is_period(value)):
            filters.faults.append(f"The filter {name} has no choice “{value}”.")
        else:
            filters.values[name] = value
    return filters
