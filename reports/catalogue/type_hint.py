"""What the page that adds machines shows under a make and model as it is typed."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.limits import Limit, NoLimit
from catalog.machines.lookup import find_type, near_types
from fleet.machine_types.particulars import MAX_PARTICULAR
from fleet.machine_types.stored import own_type_at
from fleet.models import Site
from fleet.models.people import Units
from fleet.web.access import person
from reports.catalogue.machine_search import own_type_entry, search_types, shipped_entry

MOST_OFFERED = 8


@require_safe
def type_hint(request: HttpRequest) -> HttpResponse:
    user = person(request)
    text = "".join(filter(str.isprintable, request.GET.get("q", "")[:MAX_PARTICULAR])).strip()
    sites = Site.objects.visible_to(user).values_list("pk", flat=True)
    site_id = next((pk for pk in sites if str(pk) == request.GET.get("site")), None)
    own, shipped = own_type_at(site_id, "", text), find_type(text)
    entry = own_type_entry(own) if own else shipped_entry(shipped) if shipped else None
    found = search_types(user, text) if text else []
    names = [e.name for e in found if not e.own or e.own.site_id in (None, site_id)]
    if text and not names:
        names = [near.name for near in near_types(text)]
    others = [name for name in dict.fromkeys(names) if not entry or name != entry.name]
    context: dict[str, object] = {"text": text, "entry": entry, "others": others[:MOST_OFFERED]}
    if entry:
        printed = shipped.manual.limit if shipped and not own else None
        also = printed.also_printed if printed else ""
        units = "" if also else _units(entry.limit)
        context |= {"limit": entry.limit, "also_printed": also, "units": units}
    return render(request, "reports/catalogue/type_hint.html", context)


def _units(limit: Limit | NoLimit) -> str:
    if not isinstance(limit, Limit):
        return ""
    unit = limit.printed.split()[-1]
    return {"mm": Units.METRIC, "in": Units.INCH, "thou": Units.INCH}.get(unit, "")
