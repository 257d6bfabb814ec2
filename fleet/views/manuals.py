"""The page on which a manager confirms a shipped type against the machine's own manual."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.machines.machine_type import MachineType
from fleet.machine_types.reach import machines_named
from fleet.machine_types.stored import describe_machine
from fleet.models import Machine, Role
from fleet.web.access import get_visible, person
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import edits

NOT_CONFIRMED = "none"


class ManualForm(forms.Form):
    manual = forms.ChoiceField(error_messages={"required": "Choose the one that you have."})
    others = forms.BooleanField(required=False)

    def __init__(self, shipped: MachineType, others: int, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        field = self.fields["manual"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(NOT_CONFIRMED, ""), *((m.id, m.document) for m in shipped.manuals)]
        self.fields["others"].label = (
            f"The same for the other {shipped.name} at this site"
            if others == 1
            else f"The same for the other {others} of this type at this site"
        )
        if not others:
            del self.fields["others"]


@edits
def choose_manual(request: HttpRequest, pk: int) -> HttpResponse:
    machine = get_visible(request, Machine.objects.all(), pk, Role.MANAGER)
    if (shipped := machine.shipped_type) is None:
        messages.info(request, "Slewlog has no manual for this make and model.")
        return redirect(machine)
    unconfirmed = machine.site.machines.filter(manual="", retired_on=None).exclude(pk=pk)
    others = machines_named(unconfirmed, machine.make, machine.model)
    form = ManualForm(shipped, others.count(), posted(request), initial={"manual": machine.manual})

    def save() -> str:
        manual = form.cleaned_data["manual"]
        for each in [machine, *(others if form.cleaned_data.get("others") else ())]:
            describe_machine(
                each, person(request), manual="" if manual == NOT_CONFIRMED else manual
            )
        messages.success(request, "Saved. The rings have been judged again.")
        return machine.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        "fleet/choose_manual.html",
        title=f"Confirm the manual: {machine}",
        intro="These figures were read from copies, without serial ranges. "
        "Compare them with the manual of this very machine.",
        about=[machine.make, machine.model, *others.order_by("pk").values_list("pk", flat=True)],
        submit="Confirm",
        back=machine.get_absolute_url(),
        shipped=shipped,
        machine=machine,
        not_confirmed=NOT_CONFIRMED,
    )
