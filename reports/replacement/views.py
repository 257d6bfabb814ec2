"""One ring's replacement: the finder, and each step of the order."""

import datetime
from collections.abc import Callable
from uuid import UUID

from django.contrib import messages
from django.forms import BaseForm
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from catalog.ring_models.substitutes import matching_models
from fleet.faults import InvalidInputError
from fleet.models import Ring, Role
from fleet.rings.from_database import setup_of
from fleet.rings.kept_intervals import ending_with
from fleet.web.access import get_visible, person
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import CHANGED, edits, is_still_about, makes_new
from inspections.forms.rings import MoveForm
from planning.replacement import ordering
from planning.replacement.progress import ORDERED, STAGES
from planning.replacement.tracking import replacement_of
from reports.replacement.candidates import candidates_for, spares_in_store
from reports.replacement.forms import DeliveryForm, OrderForm

MOST_SPARES = 20


def replacement(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = _ring(request, pk, Role.VIEWER)
    spec, found = setup_of(ring).spec, replacement_of(ring)
    candidates = candidates_for(ring, spec)
    models = {spec.model, *(each.match.product.spec.model for each in candidates)} - {""}
    spares = spares_in_store(person(request)).filter(condition__model__in=models).exclude(pk=pk)
    context = {
        "ring": ring,
        "spec": spec,
        "replacement": found,
        "stages": STAGES,
        "order_facts": _order_facts(ring),
        "candidates": candidates,
        "spares": [(spare, ordering.spoken_for(spare)) for spare in spares[:MOST_SPARES]],
        "may_order": person(request).has_role(Role.MANAGER, ring.site_id),
    }
    return render(request, "reports/replacement/ring.html", context)


@edits
def order(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = _ring(request, pk)
    setup, found, today = setup_of(ring), replacement_of(ring), ring.site.today()
    if found.stage == ORDERED:
        initial = {name: getattr(found.order, name) for name in ordering.ORDER_FIELDS}
    else:
        makes_new(request)
        days = setup.policy.lead_time_days if setup.lead_time_days is None else setup.lead_time_days
        initial = {
            "model": request.GET.get("model", setup.spec.model),
            "ordered_on": today,
            "expected_on": today + datetime.timedelta(days),
        }
    form = OrderForm(posted(request), initial=initial)
    matches = matching_models(setup.spec)
    form.fields["model"].widget.suggestions = [match.product.spec.model for match in matches]

    def save() -> str:
        ordering.place_order(ring, person(request), **form.cleaned_data)
        return _page(ring)

    intro = "This notes an order that you have placed. Slewlog sends nothing to the supplier."
    return _order_page(request, ring, form, save, f"Order for {ring}", intro)


def deliver(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = _ring(request, pk)
    form = DeliveryForm(posted(request), initial={"delivered_on": ring.site.today()})

    def save() -> str:
        ordering.take_delivery(ring, person(request), **form.cleaned_data)
        return _page(ring)

    intro = "The new ring becomes a spare. Store it lying flat, in its packing."
    title = f"Delivery for {ring}"
    return _order_page(request, ring, form, save, title, intro)


def fit(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = _ring(request, pk)
    form = MoveForm(posted(request), initial={"date": ring.site.today()})

    def save() -> str:
        day, hours = form.cleaned_data["date"], form.cleaned_data["hours"]
        new = ordering.fit_successor(ring, person(request), day, hours)
        messages.success(
            request, "The new ring is fitted. Record its commissioning and baseline next."
        )
        if any(key.endswith("_limit") for key in ring.description.keys() - new.description.keys()):
            messages.warning(request, "The old ring had a limit of its own. Check this one's.")
        return new.get_absolute_url()

    intro = f"The old ring is removed on the same day, and keeps its history. {ending_with(ring)}"
    title = f"Fit the new ring for {ring}"
    return _order_page(request, ring, form, save, title, intro)


@require_POST
def set_aside(request: HttpRequest, pk: UUID, spare_id: UUID) -> HttpResponse:
    ring = _ring(request, pk)
    spare = get_visible(request, Ring.objects.all(), spare_id, Role.MANAGER)
    try:
        ordering.set_aside(ring, spare, person(request))
    except InvalidInputError as error:
        messages.error(request, str(error.faults[0]))
    return redirect(_page(ring))


@require_POST
def cancel(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = _ring(request, pk)
    if is_still_about(request, _order_facts(ring)):
        ordering.cancel_order(ring, person(request))
    else:
        messages.warning(request, CHANGED)
    return redirect(_page(ring))


def _order_page(
    request: HttpRequest,
    ring: Ring,
    form: BaseForm,
    save: Callable[[], str],
    title: str,
    intro: str,
) -> HttpResponse:
    about = [_order_facts(ring)]
    return form_page(request, form, save, about=about, title=title, intro=intro, back=_page(ring))


def _order_facts(ring: Ring) -> list[object]:
    """Which order a page speaks of, and how far it has got."""
    return list(ring.orders.order_by("pk").values_list("pk", "model", "delivered_on", "new_ring"))


def _ring(request: HttpRequest, pk: UUID, role: Role = Role.MANAGER) -> Ring:
    ring = get_visible(request, Ring.objects.all(), pk, role)
    if ring.machine_id is None:
        raise Http404("A spare needs no replacement.")
    return ring


def _page(ring: Ring) -> str:
    return reverse("replacement", args=[ring.pk])
