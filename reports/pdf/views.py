"""The reports that are made afresh each time, and the page that offers a ring's reports."""

from typing import Any
from uuid import UUID

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from fleet.models import Ring, Site
from fleet.web.access import get_visible, person
from fleet.web.forms_and_paging import PAGE_SIZE, Page
from reports.dashboard.filters import read_filters
from reports.pdf import kit
from reports.pdf.fleet_summary import fleet_pdf
from reports.pdf.history import history_pdf
from reports.pdf.inspection.listing import inspection_days
from reports.pdf.inspection.views import visible_ring
from reports.pdf.paper_form import blank_form_pdf, ring_form_pdf
from reports.pdf.rocking.layout import in_parts, rocking_pdf


class PeriodForm(forms.Form):
    start = forms.DateField(label="From", required=False, widget=forms.DateInput({"type": "date"}))
    end = forms.DateField(label="To", required=False, widget=forms.DateInput({"type": "date"}))

    def clean(self) -> None:
        start, end = self.cleaned_data.get("start"), self.cleaned_data.get("end")
        if start and end and end < start:
            self.add_error("end", "The period ends before it starts.")


@require_safe
def ring_reports(request: HttpRequest, pk: UUID) -> HttpResponse:
    return _reports_page(request, visible_ring(request, pk), PeriodForm())


@require_safe
def ring_history(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring, period = visible_ring(request, pk), PeriodForm(request.GET)
    if not period.is_valid():
        return _reports_page(request, ring, period, status=400)
    pdf = history_pdf(ring, person(request), **period.cleaned_data)
    return kit.pdf_response(pdf, f"history {ring} {ring.site.today()}")


@require_safe
def ring_form(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = visible_ring(request, pk)
    return kit.pdf_response(ring_form_pdf(ring, person(request).units), f"inspection form {ring}")


@require_safe
def blank_form(request: HttpRequest) -> HttpResponse:
    return kit.pdf_response(blank_form_pdf(person(request).units), "inspection form")


@require_safe
def fleet_summary(request: HttpRequest) -> HttpResponse:
    """It takes the fleet page's filters. That page explains one that cannot be used."""
    filters = read_filters(request)
    if filters.faults:
        return redirect(f"{reverse('fleet')}?{request.GET.urlencode()}")
    return kit.pdf_response(fleet_pdf(filters), f"fleet {filters.today}")


@require_safe
def rocking_tests(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_visible(request, Site.objects.all(), pk)
    parts, part = in_parts(site), request.GET.get("part", "1")
    if part not in map(str, range(1, len(parts) + 1)):
        raise Http404
    name = f"rocking tests {site} {site.today()}" + (f" part {part}" if len(parts) > 1 else "")
    return kit.pdf_response(rocking_pdf(site, parts, int(part), person(request)), name)


def _reports_page(
    request: HttpRequest, ring: Ring, period: PeriodForm, status: int = 200
) -> HttpResponse:
    asked = request.GET.get("page", "")
    number = max(int(asked), 1) if asked.isdecimal() and len(asked) < 8 else 1
    days: list[Any] = inspection_days(ring, (number - 1) * PAGE_SIZE, number * PAGE_SIZE + 1)
    context = {
        "title": f"Reports of {ring}",
        "ring": ring,
        "page": Page(days[:PAGE_SIZE], number, len(days) > PAGE_SIZE),
        "form": period,
    }
    return render(request, "reports/pdf/reports.html", context, status=status)
