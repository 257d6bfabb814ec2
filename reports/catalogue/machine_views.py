"""The catalogue's machine types: the search, and one type's page."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from catalog.intervals import TITLES
from catalog.machines.lookup import MAX_NAME_LENGTH, find_type, near_types, type_key
from fleet.machine_types.reach import machines_named
from fleet.models import Machine, OwnModel
from fleet.rings.setup import SIDES, build_setup
from fleet.web.access import person
from fleet.web.forms_and_paging import PAGE_SIZE
from reports.catalogue.entries import own_models
from reports.catalogue.facts import interval_text
from reports.catalogue.machine_search import TypeEntry, own_type_entry, search_types, shipped_entry
from reports.catalogue.own_models import may_change, may_remove

MOST_MACHINES_SHOWN = 20


class TypeSearchForm(forms.Form):
    q = forms.CharField(label="Make, model or kind", required=False, max_length=MAX_NAME_LENGTH)


@require_safe
def type_list(request: HttpRequest) -> HttpResponse:
    form = TypeSearchForm(request.GET)
    text = form.cleaned_data["q"] if form.is_valid() else None
    entries = [] if text is None else search_types(person(request), text)
    context = {
        "title": "Machine types",
        "form": form,
        "page": Paginator(entries, PAGE_SIZE).get_page(request.GET.get("page")),
        "near": near_types(text) if text and not entries else [],
    }
    return render(request, "reports/catalogue/machine_types.html", context)


@require_safe
def shipped_type(request: HttpRequest, name: str) -> HttpResponse:
    if (shipped := find_type(name)) is None:
        return redirect(f"{reverse('machine-types')}?{urlencode({'q': name[:MAX_NAME_LENGTH]})}")
    user, key = person(request), type_key(name)
    machines = machines_named(Machine.objects.visible_to(user).filter(own_type=None), name, "")
    return _type_page(
        request,
        shipped_entry(shipped),
        machines=machines.order_by("sort_name", "pk")[:MOST_MACHINES_SHOWN],
        namesakes=[own for own in own_models(user) if type_key(own.make, own.name) == key],
    )


def own_type_page(request: HttpRequest, own: OwnModel) -> HttpResponse:
    user = person(request)
    machines = Machine.objects.visible_to(user).filter(own_type=own)
    return _type_page(
        request,
        own_type_entry(own),
        machines=machines.order_by("sort_name", "pk")[:MOST_MACHINES_SHOWN],
        may_change=may_change(user, own),
        may_remove=may_remove(own),
        other_rings=[(place, _figures(own.as_type.at(place))) for place in own.other_rings],
    )


def _type_page(request: HttpRequest, entry: TypeEntry, **more: Any) -> HttpResponse:
    context = {"title": entry.name, "entry": entry, "main": _figures(entry.description), **more}
    return render(request, "reports/catalogue/machine_type.html", context)


def _figures(description: Mapping[str, str]) -> dict[str, Any]:
    """From the setup that its rings are judged by, so that a page cannot differ from a verdict."""
    setup = build_setup(description)
    manuals = setup.shipped_type.manuals if setup.shipped_type else ()
    return {
        "setup": setup,
        "limit": setup.limits["tilt"],
        "torques": [(side, setup.circle(side).count, setup.tightening[side]) for side in SIDES],
        "bolt_notes": [manual.bolt_note for manual in manuals if manual.bolt_note],
        "by_size": [item for m in manuals for item in m.torque.items() if item[0] not in SIDES],
        "intervals": [
            (TITLES[task], interval_text(interval), interval.source)
            for task, interval in setup.type_intervals.items()
        ],
    }
