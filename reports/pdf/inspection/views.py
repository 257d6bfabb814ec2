"""An inspection's page, and the files of its revisions."""

import datetime
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from fleet import display
from fleet.faults import InvalidInputError
from fleet.models import Ring
from fleet.models.people import Units
from fleet.rings.from_database import RING_RELATIONS
from fleet.web.access import get_visible, person
from fleet.web.once import repeatable
from planning.judging.concerns import LABELS
from reports.models import Revision
from reports.pdf import kit
from reports.pdf.inspection.contents import gather
from reports.pdf.inspection.issuing import (
    damage_to,
    issue,
    last_revision,
    outdated_because,
    stored_pdf,
)
from reports.pdf.parts.records import moment


def visible_ring(request: HttpRequest, pk: UUID) -> Ring:
    return get_visible(request, Ring.objects.select_related(*RING_RELATIONS, "condition"), pk)


def _ring_as_issued(request: HttpRequest, pk: UUID) -> Ring:
    """What was issued stays at its address after the ring is merged or removed."""
    return get_visible(request, Ring.everything.select_related(*RING_RELATIONS, "condition"), pk)


@repeatable
@require_http_methods(["GET", "HEAD", "POST"])
def inspection(request: HttpRequest, pk: UUID, day: datetime.date) -> HttpResponse:
    """A viewer may issue too: the records alone decide what a revision says."""
    ring = _ring_as_issued(request, pk)
    records = list(ring.records.filter(date=day, is_void=False).select_related("replaced_by"))
    if not records:
        raise Http404
    if request.method == "POST":
        try:
            return redirect(issue(ring, day, person(request)))
        except InvalidInputError as error:
            messages.error(request, error.faults[0].message)
            return redirect("inspection", pk, day)
    contents, last = gather(ring, day), last_revision(ring, day)
    revisions = Revision.objects.filter(inspection__ring=ring, inspection__day=day)
    revisions = revisions.select_related("inspection", "issued_by").defer("contents")
    findings = contents.verdict.findings if contents.verdict else []
    context = {
        "title": f"Inspection of {display.day(day)}",
        "ring": ring,
        "day": day,
        "verdict": contents.verdict,
        "findings": [f"{LABELS[kind]}: {summary}" for kind, summary in findings],
        "records": sorted(records, key=lambda record: record.received_at),
        "last": last,
        "outdated": outdated_because(last, contents) if last else [],
        "damage": damage_to(last) if last else [],
        "revisions": [(r, moment(r.issued_at, ring.site.time_zone)) for r in revisions][::-1],
    }
    return render(request, "reports/pdf/inspection.html", context)


@require_safe
def revision_pdf(request: HttpRequest, pk: UUID, day: datetime.date, number: int) -> HttpResponse:
    """The file as issued. One that no longer holds is given only to who asks for just that."""
    ring = _ring_as_issued(request, pk)
    revisions = Revision.objects.filter(inspection__ring=ring, inspection__day=day)
    revision = get_object_or_404(revisions.select_related("inspection__ring"), number=number)
    is_superseded = revisions.filter(number__gt=number).exists() or bool(
        outdated_because(revision, gather(ring, day))
    )
    if is_superseded and "superseded" not in request.GET:
        messages.warning(request, f"Revision {number} no longer holds, so it was not opened.")
        return redirect(revision.inspection)
    units = request.GET.get("units", "")
    units = units if units in Units.values else person(request).units
    pdf = stored_pdf(revision, units)
    if pdf is None:
        lost = f"The file of revision {number} is missing or fails its checksum."
        messages.error(request, f"{lost} Restore it from a backup.")
        return redirect(revision.inspection)
    name = f"{revision} {revision.contents['ring']['machine']} {units}"
    if is_superseded:
        # Saved, not shown: a viewer's tab would hide the name that carries the warning.
        return kit.pdf_response(pdf, f"SUPERSEDED {name}", as_attachment=True)
    return kit.pdf_response(pdf, name)
