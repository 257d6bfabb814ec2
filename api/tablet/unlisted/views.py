"""The page on which a manager adopts an unlisted machine, or sets out to join it to another."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from api.tablet.unlisted.adopting import adopt, likely_twins, waiting
from fleet.machine_types.particulars import MAX_PARTICULAR
from fleet.machine_types.stored import ring_places
from fleet.models import Machine, Role
from fleet.models.site import MAX_NAME
from fleet.web.access import get_visible, person
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import edits
from inspections.models import Attachment, Record

MOST_PHOTOS = 6


class AdoptForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME)
    make = forms.CharField(max_length=MAX_PARTICULAR, required=False)
    model = forms.CharField(
        max_length=MAX_PARTICULAR,
        required=False,
        help_text="Check it against the plate. The type decides the limit.",
    )
    serial = forms.CharField(
        label="Serial number or PIN", max_length=MAX_PARTICULAR, required=False
    )
    ring_model = forms.CharField(
        max_length=MAX_NAME, required=False, help_text="Gives a limit where the type has none."
    )

    joined_fields = [("make", "model")]


@edits
def adopt_machine(request: HttpRequest, pk: int) -> HttpResponse:
    machine, user = get_visible(request, Machine.objects.all(), pk, Role.MANAGER), person(request)
    unlisted = waiting().filter(machine=machine).first()
    if unlisted is None:
        messages.info(request, f"{machine} is in the list already. Nothing was changed.")
        return redirect(machine)
    stored = {name: getattr(machine, name) for name in ("make", "model", "serial")}
    form = AdoptForm(posted(request), initial={"name": unlisted.name, **stored})

    def save() -> str:
        adopt(unlisted, user, **form.cleaned_data)
        messages.success(request, f"{form.cleaned_data['name']} is in the list.")
        return machine.get_absolute_url()

    photos = Attachment.objects.filter(ring=unlisted.pk, kind=Attachment.Kind.PHOTO)
    return form_page(
        request,
        form,
        save,
        "api/tablet/adopt.html",
        title=machine.name,
        machine=machine,
        unlisted=unlisted,
        is_type_known=bool(ring_places(machine)),
        first=Record.objects.filter(ring=unlisted.pk).order_by("received_at").first(),
        photos=photos[:MOST_PHOTOS],
        twins=likely_twins(unlisted, user),
    )
