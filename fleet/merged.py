"""Labels, links and tablets' queues go on naming a ring or machine that is gone."""

from fleet.faults import invalid
from fleet.models import Machine, Ring


def standing_for[Owner: (Ring, Machine)](named: Owner) -> Owner:
    """The one that it was merged into, or else itself."""
    return named.merged_into or named


def to_record_on[Owner: (Ring, Machine)](named: Owner) -> Owner:
    """Raises InvalidInputError for one that was removed, so that the sender keeps the work."""
    found = standing_for(named)
    if found.removed_at:
        field = "ring" if isinstance(named, Ring) else "machine"
        remedy = "Ask a manager to bring it back, then send this again."
        raise invalid(field, f"This {field} was removed as entered by mistake. {remedy}")
    return found
