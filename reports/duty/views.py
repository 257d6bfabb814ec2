"""A ring under its machine's load cases, and any model under any loads."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_POST

from catalog.duty import check_duty
from fleet.faults import InvalidInputError
from fleet.models import Ring, Role
from fleet.rings.from_database import setup_of
from fleet.rings.setup import check_description
from fleet.web.access import get_visible, person
from fleet.web.forms_and_paging import button_page, form_page, posted, show_faults
from fleet.web.stale_forms import edits, makes_new
from planning import load_cases
from planning.load_cases import CheckedCase, Duty
from planning.models import MachineLoadCase
from reports.duty.chart import capacity_figure
from reports.duty.forms import LoadCaseForm, TrialForm


def ring_duty(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk)
    duty = load_cases.duty_of(ring)
    figure = capacity_figure(duty, person(request).units)
    return render(request, "reports/duty/ring.html", {"ring": ring, "duty": duty, "figure": figure})


def trial(request: HttpRequest) -> HttpResponse:
    is_sent = any(request.GET.get(name) for name in ("axial", "moment", "weights", "sent"))
    initial = {"model": request.GET.get("model", "")}
    form = TrialForm(request.GET if is_sent else None, initial=initial)
    duty = figure = None
    if form.is_valid():
        try:
            spec = check_description(form.description).spec
            case = load_cases.read_case(form.entries)
        except InvalidInputError as error:
            show_faults(form, error)
        else:
            duty = Duty(spec, [CheckedCase("These loads", case, check_duty(spec, case))])
            figure = capacity_figure(duty, person(request).units)
    return render(
        request, "reports/duty/trial.html", {"form": form, "duty": duty, "figure": figure}
    )


@edits
def edit_case(request: HttpRequest, pk: UUID, case_id: int | None = None) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk, Role.MANAGER)
    spec, back = setup_of(ring).spec, reverse("ring-duty", args=[pk])
    if case_id is None:
        makes_new(request)
        cases = load_cases.cases_of(ring)
        initial = {"application": cases[-1].entries.get("application", "")} if cases else {}
    else:
        stored = _case(ring, case_id)
        initial = load_cases.entries_for(stored, spec) | {"name": stored.name}
    form = LoadCaseForm(spec.maker, posted(request), initial=initial)

    def save() -> str:
        name = form.cleaned_data["name"]
        if load_cases.save_case(ring, name, form.entries, person(request), case_id):
            why = "The load has changed, so the value read from the maker's diagram was cleared."
            messages.warning(request, f"{why} Read it again at the new load.")
        return back

    intro = "Enter only loads that act at the same moment. Give each situation a case of its own."
    title = f"Load case for {ring}"
    return form_page(
        request, form, save, "description_form.html", title=title, intro=intro, back=back
    )


@require_POST
def delete_case(request: HttpRequest, pk: UUID, case_id: int) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk, Role.MANAGER)
    stored, back = _case(ring, case_id), reverse("ring-duty", args=[pk])

    def delete() -> str:
        load_cases.delete_case(stored, person(request))
        return back

    title = f"Delete the load case: {stored.name}"
    return button_page(request, delete, title=title, submit="Delete", back=back)


def _case(ring: Ring, case_id: int) -> MachineLoadCase:
    for stored in load_cases.cases_of(ring):
        if stored.pk == case_id:
            return stored
    raise Http404
