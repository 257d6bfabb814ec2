"""Each page shows what will change, and does it only when that very thing is confirmed."""

from collections.abc import Callable, Collection
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from fleet.faults import InvalidInputError
from fleet.machines import find_machine, machine_in_service
from fleet.models import Machine, Removal, Ring, Role, Site
from fleet.web.access import get_visible, needs_role, person
from fleet.web.form_fields import SiteField
from fleet.web.forms_and_paging import page_of, posted, show_faults
from inspections.history import rings_touched
from inspections.models import Record
from planning.mending import forms as mending_forms
from planning.mending import merging, moving_records, moving_sites, removing
from planning.mending.preview import watch

MOST_ROWS_SHOWN = 100


def _mending_page(
    request: HttpRequest,
    form: forms.BaseForm,
    rings: Callable[[], Collection[UUID]],
    deed: Callable[[], list[str]],
    then: Callable[[], tuple[str, str]],
    **context: Any,
) -> HttpResponse:
    """`then` gives what to say once it is done, and where to go."""
    if form.is_bound and form.is_valid():
        confirmed = request.POST.get("confirm")
        try:
            with transaction.atomic():
                preview = watch(rings(), deed, person(request))
                transaction.set_rollback(confirmed != preview.digest)
        except InvalidInputError as error:
            show_faults(form, error)
        else:
            if confirmed == preview.digest:
                message, address = then()
                messages.success(request, message)
                return redirect(address)
            context |= {"preview": preview, "rows": preview.rows[:MOST_ROWS_SHOWN]}
            context["has_changed"] = bool(confirmed)
    return render(request, "planning/mending/confirm.html", {"form": form, **context})


def _rings_of(*owners: Ring | Machine) -> set[UUID]:
    """These rings, and all whose hours hang on the same meters."""
    rings = [each.pk for each in owners if isinstance(each, Ring)]
    machines = {each.machine_id if isinstance(each, Ring) else each.pk for each in owners}
    machines |= set(Record.objects.filter(ring__in=rings).values_list("machine", flat=True))
    return {*rings, *rings_touched(filter(None, machines))}


def remove_ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk, Role.MANAGER)
    intro = "For a ring that never was. One that came off its machine is recorded as removed."
    return _removal_page(request, ring, lambda: _rings_of(ring), intro, ring.get_absolute_url())


def remove_machine(request: HttpRequest, pk: int) -> HttpResponse:
    machine = get_visible(request, Machine.objects.all(), pk, Role.MANAGER)
    intro = "For a machine that never was. Retire one that was sold, and merge one entered twice."
    back = machine.get_absolute_url()
    return _removal_page(request, machine, lambda: _rings_of(machine), intro, back)


def remove_site(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_visible(request, Site.objects.all(), pk)
    if not person(request).has_role(Role.ADMIN, None):
        raise needs_role(Role.ADMIN)
    intro = "Its machines and rings go with it. Move the real ones to their site first."

    def rings() -> list[UUID]:
        return [ring.pk for ring in removing.parts_of(site)[2]]

    return _removal_page(request, site, rings, intro, reverse("sites"))


def _removal_page(
    request: HttpRequest,
    thing: removing.Thing,
    rings: Callable[[], Collection[UUID]],
    intro: str,
    back: str,
) -> HttpResponse:
    form = mending_forms.ReasonForm(posted(request))
    return _mending_page(
        request,
        form,
        rings,
        lambda: removing.remove(thing, form.cleaned_data["reason"], person(request)),
        lambda: (f"{thing} is removed. You can bring it back from here.", reverse("removals")),
        title=f"Entered by mistake: {thing}",
        intro=f"{intro} You can undo this.",
        submit=f"Remove the {type(thing).__name__.lower()}",
        back=back,
    )


@require_safe
def removal_list(request: HttpRequest) -> HttpResponse:
    removals = Removal.objects.visible_to(person(request)).filter(undone_at=None)
    page = page_of(request, removals.select_related("site", "user").order_by("-pk"))
    context = {"title": "Removed", "page": page}
    context["is_owner"] = person(request).has_role(Role.ADMIN, None)
    return render(request, "planning/mending/removals.html", context)


def bring_back(request: HttpRequest, pk: int) -> HttpResponse:
    removal = get_visible(request, Removal.objects.all(), pk, Role.MANAGER)
    form = mending_forms.ReasonForm(posted(request))
    return _mending_page(
        request,
        form,
        lambda: _rings_of(*Ring.everything.filter(pk__in=removal.rings)),
        lambda: removing.bring_back(removal, form.cleaned_data["reason"], person(request)),
        lambda: (f"{removal} is back.", reverse("removals")),
        title=f"Bring back: {removal}",
        intro=f"It was removed because: {removal.reason}",
        submit="Bring it back",
        back=reverse("removals"),
    )


def merge_machine(request: HttpRequest, pk: int) -> HttpResponse:
    machine, user = get_visible(request, Machine.objects.all(), pk, Role.MANAGER), person(request)
    form = mending_forms.MergeForm(machine, user, posted(request))

    def merge() -> list[str]:
        kept, reason = form.cleaned_data["into"], form.cleaned_data["reason"]
        return merging.merge_machines(machine, kept, form.answers(), reason, user)

    def then() -> tuple[str, str]:
        kept = form.cleaned_data["into"]
        return f"{machine} is merged into {kept}.", kept.get_absolute_url()

    return _mending_page(
        request,
        form,
        lambda: _rings_of(machine, form.cleaned_data["into"]),
        merge,
        then,
        title=f"Merge {machine} into another machine",
        intro="For one machine entered twice. All its history moves. A merge cannot be undone.",
        submit="Merge them",
        back=machine.get_absolute_url(),
    )


def move_record(request: HttpRequest, pk: UUID) -> HttpResponse:
    record, user = get_visible(request, Record.objects.all(), pk), person(request)
    if not user.has_role(Role.MANAGER, record.owner.site_id):
        raise needs_role(Role.MANAGER)
    if not moving_records.may_move(record):
        raise Http404
    rings = Ring.objects.visible_to(user, Role.MANAGER).select_related("site", "machine")
    rings = rings.order_by("site__sort_name", "-is_fitted", "machine__sort_name", "place__natural")
    others = len(moving_records.rest_of_visit(record))
    form = mending_forms.MoveRecordForm(rings, others, posted(request))

    def move() -> list[str]:
        values = form.cleaned_data
        with_visit = values.get("with_visit", False)
        return moving_records.move_record(
            record, values["ring"], values["reason"], user, with_visit
        )

    return _mending_page(
        request,
        form,
        lambda: _rings_of(record.owner, form.cleaned_data["ring"]),
        move,
        lambda: (f"{record} is moved.", form.cleaned_data["ring"].get_absolute_url()),
        title=f"Move: {record}",
        intro=f"It is on {record.owner}, whose history will show it as corrected.",
        submit="Move the record",
        back=record.get_absolute_url(),
    )


def move_machine(request: HttpRequest, pk: int) -> HttpResponse:
    machine, user = get_visible(request, Machine.objects.all(), pk, Role.MANAGER), person(request)
    form = mending_forms.MoveMachineForm(posted(request), initial={"site": request.GET.get("site")})
    SiteField.offer(form, user, Role.MANAGER)
    return _mending_page(
        request,
        form,
        lambda: _rings_of(machine),
        lambda: moving_sites.move_machine(machine, user=user, **form.cleaned_data),
        lambda: (f"{machine} is at {form.cleaned_data['site']}.", machine.get_absolute_url()),
        title=f"Move {machine} to another site",
        intro=f"It is at {machine.site}. The new site's thresholds and people take over.",
        submit="Move the machine",
        back=machine.get_absolute_url(),
    )


def fit_elsewhere(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring, user = get_visible(request, Ring.objects.all(), pk, Role.MANAGER), person(request)
    form = mending_forms.FitElsewhereForm(posted(request), initial=request.GET.dict())
    form.offer_places(user)

    def rings() -> set[UUID]:
        machine = find_machine(form.cleaned_data["site"], form.cleaned_data["machine"])
        return _rings_of(ring, machine or ring)

    def fit() -> list[str]:
        values = form.cleaned_data
        machine = machine_in_service(values["site"], values["machine"], user)
        given = (values[name] for name in ("place", "date", "hours", "reason"))
        place, day, hours, reason = given
        keep = values["keep_intervals"]
        return moving_sites.fit_elsewhere(ring, machine, place, day, hours, reason, user, keep)

    return _mending_page(
        request,
        form,
        rings,
        fit,
        lambda: ("The ring is fitted. Measure its baseline.", ring.get_absolute_url()),
        title=f"Fit {ring} at another site",
        intro=f"It is at {ring.site}. The new site's thresholds and people take over.",
        submit="Fit the ring",
        back=ring.get_absolute_url(),
    )
