"""The views that hand out the enquiry sheet and the installation report."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse

from fleet.models import Ring
from fleet.web.access import get_visible, person
from planning.replacement.commissioning import commissioned
from planning.stored_assessments import assess_stored
from reports.pdf import kit
from reports.replacement.enquiry import enquiry_sheet
from reports.replacement.installation import installation_report


def enquiry(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk)
    return kit.pdf_response(enquiry_sheet(ring, person(request).units), f"enquiry {ring}")


def installation(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk)
    found = assess_stored(ring)
    done = commissioned(found)
    if done is None:
        raise Http404("This ring has no commissioning record.")
    pdf = installation_report(ring, found, done, person(request).units)
    return kit.pdf_response(pdf, f"installation {ring}")
