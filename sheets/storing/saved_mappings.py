"""Mappings kept by name. `user` None is the server's operator."""

from dataclasses import replace

from django.db import transaction

from fleet.faults import invalid
from fleet.models import Role, User
from inspections.models import SavedMapping
from sheets.faults import Report
from sheets.layouts.between import WHOSE
from sheets.layouts.paper_forms import FORM_ABOVE
from sheets.mapping.dates import date_in
from sheets.mapping.mapping import NO_SAVED, Mapping
from sheets.mapping.names import name_key, read_name
from sheets.remarks.news import SAYS
from sheets.storing.kinder_settings import BETTER


def saved_mappings(user: User | None) -> dict[str, Mapping]:
    """For `read_sheet`, which takes the one that is named or that fits."""
    rows = SavedMapping.objects.all() if user is None else SavedMapping.objects.visible_to(user)
    return {row.name: Mapping.from_json(row.content) for row in rows.order_by("name__natural")}


def mapping_to_keep(report: Report) -> Mapping:
    """How a sheet was read, without what holds for that one file only."""
    known = tuple(text for text in report.headings if not date_in(text))
    # That one FAIL was not the ring's says nothing of next month's.
    once = f"{SAYS}:", f"{BETTER}:", f"{WHOSE}:", FORM_ABOVE
    values = {k: v for k, v in report.mapping.values.items() if not k.startswith(once)}
    kept = replace(report.mapping, values=values, known=known)
    return replace(kept, site="", sheets=(), hidden_rows="", new_points=False, saved="")


def check_name(name: str, user: User | None) -> str:
    """The name as it would be kept. Raises InvalidInputError if the user cannot save under it."""
    try:
        name = read_name(name)
    except ValueError as error:
        raise invalid("name", str(error)) from None
    if name_key(name) in ("", NO_SAVED):
        raise invalid("name", f"Give the mapping a name, other than {NO_SAVED!r}.")
    names = SavedMapping.objects.values_list("name", flat=True)
    taken = next((other for other in names if name_key(other) == name_key(name)), None)
    if taken and user and not SavedMapping.objects.managed_by(user).filter(name=taken).exists():
        raise invalid("name", "A mapping that other sites use has this name. Choose another.")
    return taken or name


@transaction.atomic
def save_mapping(name: str, mapping: Mapping, user: User | None) -> SavedMapping:
    """Replaces one of that name. A new one is for the sites that the user manages."""
    row, is_new = SavedMapping.objects.update_or_create(
        name=check_name(name, user), defaults={"content": mapping.to_json()}
    )
    if is_new:
        site_ids = user.site_ids(Role.MANAGER) if user else None
        row.is_shared = site_ids is None
        row.save()
        row.sites.set(site_ids or ())
    return row


def delete_mapping(name: str, user: User | None) -> None:
    if not SavedMapping.objects.filter(name=check_name(name, user)).delete()[0]:
        raise invalid("name", f"There is no mapping {name!r}.")
