"""A machine's page: its rings, past and present, and its hour meter."""

from uuid import UUID

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from fleet.models import Machine, Ring
from fleet.web.access import get_visible, person
from fleet.web.forms_and_paging import page_of
from inspections import kinds
from inspections.history import entries_of, rings_touched
from inspections.models import Record
from inspections.out_of_service import out_of_service
from inspections.rules.meter import read_meter


def show_machine(request: HttpRequest, pk: int) -> HttpResponse:
    user = person(request)
    machine = get_visible(request, Machine.objects.select_related("site"), pk)
    of_meter = Q(hours__isnull=False) | Q(kind__in=kinds.MACHINE_KINDS)
    records = Record.objects.valid().filter(of_meter, machine=machine)
    meter = read_meter(entries_of(records))
    queried = {query.entry.id for query in meter.queries}
    page = page_of(
        request,
        records.select_related("author").order_by("-date", "-hours", "-received_at", "pk"),
        25,
    )
    rings = Ring.objects.visible_to(user).filter(pk__in=rings_touched([pk]))
    rings = rings.select_related("machine", "condition").order_by("-is_fitted", "place__natural")
    context = {
        "title": machine.name,
        "machine": machine,
        "rings": rings,
        "is_unwatched": not (machine.retired_on or machine.rings.filter(is_fitted=True).exists()),
        "meter": meter,
        "out": out_of_service(meter.entries),
        "queries": [(UUID(query.entry.id), query.reason) for query in meter.queries],
        "page": page,
        "readings": [(record, record.pk.hex in queried) for record in page.rows],
    }
    return render(request, "inspections/machine.html", context)
