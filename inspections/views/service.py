"""Taking a machine out of service, and putting it back."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from fleet.models import Machine, Role
from fleet.web.access import get_visible, person
from fleet.web.forms_and_paging import form_page, posted
from inspections import kinds
from inspections.history import stored_out_of_service
from inspections.models import Record
from inspections.recording import Draft, record
from inspections.validation import MAX_READING_LENGTH

_KINDS = {"out": kinds.OUT_OF_SERVICE, "back": kinds.BACK_IN_SERVICE}
_INTROS = {
    "out": "Everyone will see this first, with your reason. Its findings and tasks stay open.",
    "back": "This closes no finding. Say what was done, or why it is safe to use.",
}


class ReasonForm(forms.Form):
    reason = forms.CharField(max_length=MAX_READING_LENGTH)
    fields_by_point = {"reason": "reason"}


def change_service(request: HttpRequest, pk: int, way: str) -> HttpResponse:
    machine = get_visible(request, Machine.objects.select_related("site"), pk, Role.MANAGER)
    if way not in _KINDS:
        raise Http404
    out = stored_out_of_service(machine)
    form = ReasonForm(posted(request))
    # A second reason for a machine that is out is kept: it may be another manager's.
    is_repeated = out and form.is_valid() and form.cleaned_data["reason"] == out.reason
    if (way == "back" and not out) or (way == "out" and is_repeated):
        messages.info(request, f"{machine} is {'out of' if out else 'in'} service already.")
        return redirect(machine)

    def save() -> str:
        now = machine.site.now()
        draft = Draft(kind=_KINDS[way], machine=machine, date=now.date())
        draft.time, draft.readings = now.time().replace(microsecond=0), form.cleaned_data
        record(draft, person(request))
        if way == "back":
            messages.success(request, f"{machine} is back in service.")
        return machine.get_absolute_url()

    verb, rest = ("Take", "out of service") if way == "out" else ("Put", "back in service")
    rings = machine.rings.filter(is_fitted=True).select_related("machine", "condition")
    return form_page(
        request,
        form,
        save,
        "inspections/service_form.html",
        title=f"{verb} {machine} {rest}",
        submit=f"{verb} {rest}",
        back=machine.get_absolute_url(),
        # Taking a machine out never waits. Putting it back rests on all that was known.
        about=[way] if way == "out" else _known(machine),
        intro=_INTROS[way],
        rings=rings.order_by("place__natural"),
    )


def _known(machine: Machine) -> list[object]:
    said = Record.objects.valid().filter(machine=machine, kind__in=kinds.SERVICE_KINDS)
    rings = machine.rings.filter(is_fitted=True).order_by("pk")
    states = rings.values_list("pk", "condition__overall", "condition__status")
    return [*said.order_by("pk").values_list("pk", flat=True), *states]
