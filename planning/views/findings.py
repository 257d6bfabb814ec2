"""Findings: who owns each, and what has been decided."""

from django import forms
from django.contrib import messages
from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from fleet.models import Role
from fleet.web.access import get_visible, person
from fleet.web.form_fields import PersonField, SiteField
from fleet.web.forms_and_paging import form_page, page_of, posted, valid_filters
from fleet.web.stale_forms import CHANGED, edits, is_still_about
from planning.findings import acknowledge, decide
from planning.judging import concerns
from planning.models import Finding
from planning.views.remedies import with_remedies

_RELATIONS = ("site", "owner", "ring__machine")


class FindingFilter(forms.Form):
    site = SiteField(required=False, empty_label="All sites")
    kind = forms.ChoiceField(choices=[("", "Any"), *concerns.LABELS.items()], required=False)
    owner = PersonField(required=False, empty_label="Anyone")
    closed = forms.BooleanField(required=False)


class DecisionForm(forms.Form):
    owner = PersonField(required=False, empty_label="Nobody")
    note = forms.CharField(
        label="Note a decision",
        required=False,
        max_length=5000,
        widget=forms.Textarea({"rows": 2}),
        help_text="For example: maker consulted, ring ordered. A note changes no status.",
    )


def finding_list(request: HttpRequest) -> HttpResponse:
    user = person(request)
    form = FindingFilter(request.GET)
    SiteField.offer(form, user)
    PersonField.offer(form, "owner", user.site_ids())
    wanted = valid_filters(form)
    is_closed = wanted.pop("closed", False)
    findings = Finding.objects.visible_to(user).filter(closed_at__isnull=not is_closed, **wanted)
    if is_closed:
        findings = findings.filter(ring__removed_at=None).order_by("-closed_at", "pk")
    else:
        findings = findings.by_urgency()
    findings = findings.annotate(out_of_service_on=F("ring__condition__out_of_service_on"))
    page = page_of(request, findings.select_related(*_RELATIONS))
    rows = with_remedies(page.rows, user)
    context = {"title": "Findings", "form": form, "page": page, "rows": rows}
    return render(request, "planning/findings.html", context)


@edits
def show_finding(request: HttpRequest, pk: int) -> HttpResponse:
    role = Role.MANAGER if request.method == "POST" else Role.VIEWER
    finding = get_visible(request, Finding.objects.select_related(*_RELATIONS), pk, role)
    user = person(request)
    form = DecisionForm(posted(request), initial={"owner": finding.owner_id})
    PersonField.offer(form, "owner", [finding.site_id])

    def save() -> str:
        decide(finding, form.cleaned_data["owner"], form.cleaned_data["note"], user)
        messages.success(request, "Saved.")
        return finding.get_absolute_url()

    shown, notes = with_remedies([finding], user)[0], finding.notes.select_related("author")
    return form_page(
        request,
        form,
        save,
        "planning/finding.html",
        [finding.summary],
        finding=finding,
        shown=shown,
        notes=notes,
    )


@require_POST
def acknowledge_finding(request: HttpRequest, pk: int) -> HttpResponse:
    finding = get_visible(request, Finding.objects.all(), pk, Role.MANAGER)
    if is_still_about(request, finding.summary):
        acknowledge(finding, person(request))
    else:
        messages.warning(request, CHANGED)
    return redirect(finding)
