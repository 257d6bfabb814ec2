"""Writes the audit log."""

from collections.abc import Mapping

from fleet.models import AuditEntry, Site, User


def audit(
    user: User | None,
    site: Site | None,
    action: str,
    subject: object,
    before: Mapping[str, object] | None = None,
    after: Mapping[str, object] | None = None,
) -> None:
    """Call it in the transaction that makes the change. Only what differs is kept."""
    old, new = _as_text(before), _as_text(after)
    changes = {
        field: [old.get(field, ""), new.get(field, "")]
        for field in old | new
        if old.get(field, "") != new.get(field, "")
    }
    if changes or before is None or after is None:
        AuditEntry.objects.create(
            user=user, site=site, action=action, subject=str(subject), changes=changes
        )


def _as_text(values: Mapping[str, object] | None) -> dict[str, str]:
    return {field: "" if value is None else str(value) for field, value in (values or {}).items()}
