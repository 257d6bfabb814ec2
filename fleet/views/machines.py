"""Listing, describing, moving and retiring machines."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from fleet.machine_types.particulars import FIELDS, MAX_PARTICULAR
from fleet.machines import change_faults, change_machine, has_no_ring
from fleet.models import Machine, Ring, Role, Site, User
from fleet.models.searching import has_words, words_of
from fleet.models.site import MAX_NAME
from fleet.rings.description import MAX_TEXT
from fleet.web.access import get_visible, person
from fleet.web.form_fields import DayField, SiteField
from fleet.web.forms_and_paging import form_page, page_of, posted, valid_filters
from fleet.web.stale_forms import edits


class MachineFilter(forms.Form):
    q = forms.CharField(label="Search", required=False, max_length=MAX_NAME)
    site = SiteField(required=False, empty_label="All sites")
    no_ring = forms.BooleanField(label="No ring fitted", required=False)
    retired = forms.BooleanField(label="Retired", required=False)


def _particular(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label, help_text=help_text, max_length=MAX_PARTICULAR, required=False
    )


class MachineForm(forms.Form):
    site = SiteField(help_text="Choose another to see what a move would change.")
    name = forms.CharField(max_length=MAX_NAME)
    make = _particular("Make", "JLG, Genie, Cat")
    model = _particular("Model", "600AJ, S-60, 336D. A known type brings its manual's limit.")
    serial = _particular("Serial number or PIN")
    year = _particular("Year of make")
    safe_working_load = _particular("Safe working load", "As on its plate: 230 kg, 30 t at 24 m")
    description = forms.CharField(max_length=MAX_TEXT, required=False)
    retired_on = DayField(
        required=False,
        help_text="A retired machine leaves every count and reminder, and keeps its history.",
    )

    joined_fields = [("make", "model")]

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        SiteField.offer(self, user, Role.MANAGER)


def machine_list(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = MachineFilter(request.GET)
    SiteField.offer(form, user)
    wanted = valid_filters(form)
    machines = Machine.objects.visible_to(user).filter(retired_on__isnull=not wanted.get("retired"))
    if text := wanted.get("q"):
        sites = Site.objects.visible_to(user).only("name")
        machines = machines.filter(has_words(words_of(text), sites))
    if wanted.get("no_ring"):
        machines = machines.filter(has_no_ring())
    if site := wanted.get("site"):
        machines = machines.filter(site=site)
    fitted = (
        Ring.objects.filter(is_fitted=True).select_related("condition").order_by("place__natural")
    )
    machines = machines.select_related("site").prefetch_related(Prefetch("rings", fitted))
    page = page_of(request, machines.order_by("site__sort_name", "site_id", "sort_name", "pk"))
    return render(request, "fleet/machines.html", {"title": "Machines", "form": form, "page": page})


@edits
def edit_machine(request: HttpRequest, pk: int) -> HttpResponse:
    machine = get_visible(request, Machine.objects.all(), pk, Role.MANAGER)
    before = {name: getattr(machine, name) for name in MachineForm.base_fields}
    form = MachineForm(person(request), posted(request), initial=before)
    return form_page(
        request,
        form,
        lambda: _save(request, machine, form),
        check=lambda: change_faults(machine, form.cleaned_data),
        title=machine.name,
        back=machine.get_absolute_url(),
    )


def _save(request: HttpRequest, machine: Machine, form: MachineForm) -> str:
    values = dict(form.cleaned_data)
    new_site = values.pop("site")  # a move has its own page, which shows what will change
    unsent = set(FIELDS) - set(form.data)
    change_machine(machine, {k: v for k, v in values.items() if k not in unsent}, person(request))
    if new_site != machine.site:
        messages.info(request, f"{machine} has not moved yet. Any other change is saved.")
        return f"{reverse('machine-move', args=[machine.pk])}?site={new_site.pk}"
    messages.success(request, f"{machine} is saved.")
    return machine.get_absolute_url()
