from typing import Any
from urllib.parse import urlsplit

from django import forms
from django.db.models import Count, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from fleet.models import Ring, Site
from fleet.names import short_code
from fleet.rings.from_database import RING_RELATIONS
from fleet.web.access import person
from fleet.web.hosts import is_loopback
from fleet.web.links import shown_url
from reports.labels.pdf import Label, label_sheet
from reports.pdf.kit import pdf_response

LABELS_A_FILE = 200


class Wanted(forms.Form):
    site = forms.IntegerField(required=False, min_value=1, max_value=2**53)
    ring = forms.UUIDField(required=False)
    part = forms.IntegerField(required=False, min_value=1, max_value=10**6)


@require_safe
def labels(request: HttpRequest) -> HttpResponse:
    """One ring's label, a site's labels, or the page that offers them."""
    wanted = Wanted(request.GET)
    if not wanted.is_valid():
        raise Http404
    site, ring, part = (wanted.cleaned_data[name] for name in ("site", "ring", "part"))
    rings = Ring.objects.visible_to(person(request))
    in_service = rings.filter(is_fitted=True, machine__retired_on=None)
    app_url = shown_url(request, "tablet")
    if not (site or ring):
        context = {
            "title": "Ring labels",
            "sites": _sites(request, in_service),
            "app_url": app_url,
            "is_loopback": is_loopback(urlsplit(app_url).hostname or ""),
        }
        return render(request, "reports/labels/labels.html", context)
    chosen = rings.filter(pk=ring) if ring else in_service.filter(site=site)
    chosen = chosen.select_related(*RING_RELATIONS).order_by(
        "machine__sort_name", "place__natural", "pk"
    )
    start = ((part or 1) - 1) * LABELS_A_FILE
    found = list(chosen[start : start + LABELS_A_FILE])
    if not found:
        raise Http404
    sheet = label_sheet([_label(each, app_url) for each in found])
    return pdf_response(sheet, f"labels {found[0] if ring else found[0].site}")


def _label(ring: Ring, app_url: str) -> Label:
    serial = f"Serial {ring.serial}" if ring.serial else ""
    lines = [ring.site.name, ring.full_description.get("model", ""), serial]
    return Label(f"{app_url}#/ring/{ring.pk}", str(ring), lines, short_code(ring.pk))


def _sites(request: HttpRequest, rings: QuerySet[Ring]) -> list[dict[str, Any]]:
    counts = dict(rings.values_list("site").annotate(Count("pk")))
    return [
        {"site": site, "parts": _parts(counts[site.pk])}
        for site in Site.objects.visible_to(person(request))
        if site.pk in counts
    ]


def _parts(count: int) -> list[tuple[int, int]]:
    return [(n + 1, min(n + LABELS_A_FILE, count)) for n in range(0, count, LABELS_A_FILE)]
