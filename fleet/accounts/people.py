"""Adds people and gives them roles."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from fleet.audit import audit
from fleet.faults import invalid
from fleet.models import Membership, Role, Site, User


@transaction.atomic
def add_person(email: str, role: Role, sites: Sequence[Site], by: User | None = None) -> User:
    """Without `sites` the role holds at every site. Someone who exists just gets the role."""
    email = email.strip().lower()
    try:
        validate_email(email)
    except ValidationError:
        raise invalid("email", f"{email!r} is not an email address.") from None
    user, is_new = User.objects.get_or_create(email=email)
    if is_new:
        user.set_unusable_password()
        user.save()
    for site in sites or [None]:
        held = Membership.objects.filter(user=user, site=site).first()
        Membership.objects.update_or_create(user=user, site=site, defaults={"role": role})
        before = {"role": held.get_role_display() if held else None}
        audit(by, site, "Role given", user.email, before, {"role": role.label})
    return user
