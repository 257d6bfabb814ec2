"""What other areas' pages need to offer a ring's PDFs."""

from django import template

from fleet.models import Ring, Role, User
from inspections.models import Record
from reports.pdf.inspection.listing import InspectionDay, inspection_days

register = template.Library()
LATEST = 5


@register.simple_tag
def latest_inspections(ring: Ring) -> list[InspectionDay]:
    return inspection_days(ring, 0, LATEST)


@register.filter
def sees_ring_of(user: User, record: Record) -> bool:
    """A record stays visible at its machine's site after its ring has gone to another."""
    return record.ring is not None and user.has_role(Role.VIEWER, record.ring.site_id)
