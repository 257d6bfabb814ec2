"""Pages that add, describe, fit, remove and replace rings."""

from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from fleet.faults import Fault
from fleet.machines import find_machine
from fleet.models import Ring, Role, Site
from fleet.rings.kept_intervals import ending_with
from fleet.web.access import get_visible, person, require_role_anywhere
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import edits
from inspections.forms import saving_rings
from inspections.forms.rings import FitForm, NewRingForm, RemoveForm, ReplaceForm, RingForm

TEMPLATE = "description_form.html"


def add_ring(request: HttpRequest) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    user = person(request)
    if not Site.objects.exists():
        messages.info(request, "Add a site first: every ring belongs to one.")
        return redirect(f"{reverse('site-add')}?then=ring")
    initial = {
        name: request.GET[name] for name in ("site", "machine", "model") if name in request.GET
    }
    form = NewRingForm(user, posted(request), initial=initial)

    def save() -> str:
        ring = saving_rings.add(form, user)
        if form.cleaned_data["machine"]:
            messages.success(request, f"{ring} is added. Measure it next.")
        return ring.get_absolute_url()

    def check() -> list[Fault]:
        site, name = form.cleaned_data.get("site"), form.cleaned_data.get("machine", "")
        return form.model_faults(site, site and find_machine(site, name))

    back = reverse("dashboard")
    return form_page(request, form, save, TEMPLATE, check=check, title="Add a ring", back=back)


@edits
def edit_ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring, user = _managed(request, pk), person(request)
    form = RingForm(user, posted(request), initial=saving_rings.as_stored(ring))

    def save() -> str:
        saving_rings.change(ring, form, user)
        messages.success(request, "The ring is saved and has been judged again.")
        return ring.get_absolute_url()

    intro = "What is left empty comes from the machine's type, or else from the model."
    back = ring.get_absolute_url()
    return form_page(request, form, save, TEMPLATE, title=str(ring), intro=intro, back=back)


def fit_ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring, user = _managed(request, pk), person(request)
    form = FitForm(posted(request), initial={"site": ring.site_id, "date": ring.site.today()})
    form.offer_places(user)

    def save() -> str:
        if form.cleaned_data["site"] != ring.site:  # that page shows what will change
            typed = {name: form[name].value() or "" for name in form.fields}
            return f"{reverse('ring-fit-elsewhere', args=[pk])}?{urlencode(typed)}"
        saving_rings.fit(ring, form.cleaned_data, user)
        return ring.get_absolute_url()

    intro = "It keeps its hours and its wear. On another machine it needs a new baseline."
    back = ring.get_absolute_url()
    return form_page(request, form, save, title=f"Fit {ring}", intro=intro, back=back)


def remove_ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring, user = _managed(request, pk), person(request)
    form = RemoveForm(posted(request), initial={"date": ring.site.today()})

    def save() -> str:
        saving_rings.remove(ring, form.cleaned_data, user)
        return ring.get_absolute_url()

    title, back = f"Remove the ring from {ring}", ring.get_absolute_url()
    return form_page(request, form, save, title=title, intro="Its history stays.", back=back)


def replace_ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    old, user = _managed(request, pk), person(request)
    initial = saving_rings.like(old) | {"date": old.site.today()}
    form = ReplaceForm(user, posted(request), site=old.site, initial=initial)

    def save() -> str:
        new = saving_rings.replace(old, form, user)
        messages.success(request, "The new ring is fitted. Measure its baseline and lubricate it.")
        return new.get_absolute_url()

    intro = "The new ring starts with a new baseline, new bolts and the first bolt check."
    intro = f"{intro} {ending_with(old)}".strip()
    title, back = f"Replace the ring on {old}", old.get_absolute_url()

    def check() -> list[Fault]:
        return [] if form.data.get("spare") else form.model_faults(old.site, old.machine)

    return form_page(
        request, form, save, TEMPLATE, check=check, title=title, intro=intro, back=back
    )


def _managed(request: HttpRequest, pk: UUID) -> Ring:
    return get_visible(request, Ring.objects.all(), pk, Role.MANAGER)
