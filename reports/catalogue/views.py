"""The catalogue's pages: the search, a model, the torque tables and the lubricants."""

from itertools import groupby
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from catalog.intervals import TITLES
from catalog.lubricants import all_lubricants, recommended
from catalog.ring_models.designations import MAX_DESIGNATION_LENGTH
from catalog.ring_models.lookup import near_models
from catalog.spec import PSL
from catalog.torques import torque_rows
from fleet.models import Ring, User
from fleet.rings.setup import SIDES
from fleet.web.access import person
from fleet.web.forms_and_paging import PAGE_SIZE
from reports.catalogue import facts
from reports.catalogue.entries import Entry, makers_entry, own_entry, own_models, own_models_named
from reports.catalogue.machine_search import search_types
from reports.catalogue.machine_views import own_type_page
from reports.catalogue.own_models import may_change, may_remove
from reports.catalogue.search import SearchForm, search

MOST_RINGS_SHOWN = 20
MOST_TYPES_SHOWN = 5


@require_safe
def model_list(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    entries = search(person(request), form.cleaned_data) if form.is_valid() else []
    text = form.cleaned_data.get("q")
    types = search_types(person(request), text) if text else []
    context = {
        "title": "Catalogue",
        "types": types[:MOST_TYPES_SHOWN],
        "type_count": len(types),
        "form": form,
        "page": Paginator(entries, PAGE_SIZE).get_page(request.GET.get("page")),
        "near": [] if entries or types or form.errors else near_models(form.cleaned_data["q"]),
    }
    return render(request, "reports/catalogue/list.html", context)


@require_safe
def makers_model(request: HttpRequest, name: str) -> HttpResponse:
    user = person(request)
    entry, namesakes = makers_entry(name), own_models_named(user, name)
    if entry is not None:
        return _model_page(request, entry, namesakes=namesakes)
    if namesakes:
        return redirect("own-model", namesakes[0].pk)
    return redirect(f"{reverse('catalogue')}?{urlencode({'q': name[:MAX_DESIGNATION_LENGTH]})}")


@require_safe
def own_model(request: HttpRequest, pk: int) -> HttpResponse:
    user = person(request)
    model = get_object_or_404(own_models(user), pk=pk)
    if model.make:
        return own_type_page(request, model)
    rings = Ring.objects.visible_to(user).filter(own_model=model).select_related("machine")
    return _model_page(
        request,
        own_entry(model),
        may_change=may_change(user, model),
        is_used=not may_remove(model),
        rings=list(rings.order_by("machine__sort_name", "place__natural")[:MOST_RINGS_SHOWN]),
        makers_namesake=makers_entry(model.name),
    )


@require_safe
def torque_tables(request: HttpRequest) -> HttpResponse:
    grouped = groupby(torque_rows(), lambda row: (row.maker, row.table, row.bolt_class))
    tables = []
    for (maker, table, bolt_class), group in grouped:
        rows = list(group)
        title = f"{maker} {table}, {bolt_class}"
        tables.append((title, rows, any(row.value.tensioner_kn for row in rows)))
    context = {"title": "Torque tables", "tables": tables}
    return render(request, "reports/catalogue/torques.html", context)


@require_safe
def lubricants(request: HttpRequest) -> HttpResponse:
    context = {"title": "Lubricants", "lubricants": all_lubricants()}
    return render(request, "reports/catalogue/lubricants.html", context)


def _model_page(request: HttpRequest, entry: Entry, **more: Any) -> HttpResponse:
    context = {
        "title": entry.spec.model,
        "entry": entry,
        **_figures(entry, person(request)),
        **more,
    }
    return render(request, "reports/catalogue/model.html", context)


def _figures(entry: Entry, user: User) -> dict[str, Any]:
    product, setup = entry.product, entry.setup
    return {
        "ring_facts": facts.ring_facts(product, user.units),
        "gear_facts": facts.gear_facts(product, user.units),
        "rating_facts": facts.rating_facts(product, user.units),
        "grease": facts.grease_quantity(product, user.units),
        "limits": setup.limits.items(),
        "limit_notes": dict.fromkeys(
            note for limit in setup.limits.values() for note in getattr(limit, "notes", ())
        ),
        "circles": [(side, setup.circle(side), setup.tightening[side]) for side in SIDES],
        "intervals": [
            (TITLES[task], facts.interval_text(normal), facts.interval_text(harsh), normal.source)
            for task, normal, harsh in entry.intervals()
        ],
        "is_psl": entry.spec.maker == PSL,
        "greases": recommended(entry.spec.maker, "raceway"),
    }
