"""Sites by name, and "today" across their time zones."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterable

from django.db.models import Q

from fleet.audit import audit
from fleet.faults import invalid
from fleet.models import Site
from fleet.models.site import MAX_NAME


def name_key(name: str) -> str:
    """Names of sites, machines and places match in any case and spacing."""
    return " ".join(name.split()).casefold()


def site_named(name: str) -> Site:
    """The site of that name, added if it is new."""
    name = " ".join(name.split())
    if len(name) > MAX_NAME or not name.isprintable():
        raise invalid("site", f"A site's name is at most {MAX_NAME} printable characters.")
    for site in Site.objects.all():
        if name_key(site.name) == name_key(name):
            return site
    site = Site.objects.create(name=name)
    audit(None, site, "Site added", site)
    return site


def by_local_day(sites: Iterable[Site], condition: Callable[[datetime.date], Q]) -> Q:
    """Rows of these sites that meet `condition(today)`, each on its own site's calendar."""
    days: defaultdict[datetime.date, list[int]] = defaultdict(list)
    for site in sites:
        days[site.today()].append(site.pk)
    matches = Q(pk__in=[])
    for day, site_ids in days.items():
        matches |= Q(site__in=site_ids) & condition(day)
    return matches
