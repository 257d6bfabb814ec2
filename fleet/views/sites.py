"""Sites, their time zones, and the defaults that their managers may change."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import cache, partial
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from fleet.audit import audit
from fleet.faults import Fault
from fleet.models import Ring, Role, Site, User
from fleet.models.site import MAX_ADDRESS, MAX_NAME, server_time_zone, time_zone_names
from fleet.policy import DECIMAL_POLICY_FIELDS, DEFAULT_POLICY, POLICY_FIELDS
from fleet.signals import announce_change
from fleet.sites import name_key
from fleet.web.access import get_visible, needs_role, person
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import edits


@cache
def time_zone_choices() -> list[tuple[str, str]]:
    return [(zone, zone.replace("_", " ")) for zone in time_zone_names()]


class SiteForm(forms.Form):
    name = forms.CharField(max_length=MAX_NAME)
    time_zone = forms.ChoiceField(
        choices=time_zone_choices, help_text="Dates and deadlines follow the site's calendar."
    )
    owner = forms.CharField(
        max_length=MAX_ADDRESS,
        required=False,
        help_text="Name and address of the machines' owner. Printed on inspection records.",
    )
    premises = forms.CharField(
        max_length=MAX_ADDRESS,
        required=False,
        help_text="The site's address, or a ship's IMO number and port of registry.",
    )
    currency = forms.RegexField(
        "^[A-Za-z]{3}$",
        strip=True,
        required=False,
        help_text="Of the costs entered here: EUR, USD, GBP. Earlier costs keep theirs.",
        error_messages={"invalid": "Give its three-letter code, such as EUR."},
    )


class PolicyForm(forms.Form):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, (label, lowest, highest) in POLICY_FIELDS.items():
            bounds: dict[str, Any] = {"label": label, "min_value": lowest, "max_value": highest}
            if name in DECIMAL_POLICY_FIELDS:
                self.fields[name] = forms.DecimalField(
                    required=False, decimal_places=3, help_text="Empty: no limit", **bounds
                )
            else:
                default = f"Slewlog's default: {getattr(DEFAULT_POLICY, name)}"
                self.fields[name] = forms.IntegerField(help_text=default, **bounds)

    def clean(self) -> None:
        if self.cleaned_data.get("watch_percent", 0) > self.cleaned_data.get("plan_percent", 100):
            self.add_error("watch_percent", "Watch cannot start after plan.")

    def changes(self) -> dict[str, Any]:
        values = self.cleaned_data
        return {
            name: str(value) if name in DECIMAL_POLICY_FIELDS else value
            for name, value in values.items()
            if value != getattr(DEFAULT_POLICY, name)
        }


def site_list(request: HttpRequest) -> HttpResponse:
    user = person(request)
    in_service = Count("machines", filter=Q(machines__retired_on=None, machines__removed_at=None))
    sites = Site.objects.visible_to(user).annotate(machine_count=in_service).order_by("sort_name")
    rows = [(site, user.has_role(Role.MANAGER, site.pk)) for site in sites]
    context = {"title": "Sites", "rows": rows, "may_add": user.has_role(Role.ADMIN, None)}
    return render(request, "fleet/sites.html", context)


def add_site(request: HttpRequest) -> HttpResponse:
    if not person(request).has_role(Role.ADMIN, None):
        raise needs_role(Role.ADMIN)
    return _site_page(request, Site(time_zone=server_time_zone()), "Add a site")


@edits
def edit_site(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_visible(request, Site.objects.all(), pk, Role.MANAGER)
    return _site_page(request, site, str(site))


def site_values(site: Site) -> dict[str, Any]:
    return {name: getattr(site, name) for name in SiteForm.base_fields}


def name_faults(site: Site, form: SiteForm) -> Iterator[Fault]:
    others = Site.objects.exclude(pk=site.pk or 0).values_list("name", flat=True)
    if (name := form.cleaned_data.get("name")) and name_key(name) in map(name_key, others):
        yield Fault("name", "This name is taken.")


def save_site(site: Site, form: SiteForm, user: User) -> None:
    """For the page and the API, in a transaction."""
    is_new, before = site.pk is None, site_values(site)
    site.name = " ".join(form.cleaned_data["name"].split())
    site.time_zone = form.cleaned_data["time_zone"]
    site.owner, site.premises = form.cleaned_data["owner"], form.cleaned_data["premises"]
    if "currency" in form.data:
        site.currency = form.cleaned_data["currency"].upper()
    site.save()
    # Costs that had no currency take this one, and keep it wherever their rings go.
    unnamed = Ring.everything.filter(site=site, currency="").exclude(cost=None)
    unnamed.update(currency=before["currency"] or site.currency)
    action = "Site added" if is_new else "Site changed"
    audit(user, site, action, site, None if is_new else before, form.cleaned_data)


def _site_page(request: HttpRequest, site: Site, title: str) -> HttpResponse:
    form = SiteForm(posted(request), initial=site_values(site))
    check = partial(name_faults, site, form)

    def save() -> str:
        is_new = site.pk is None
        save_site(site, form, person(request))
        messages.success(request, f"{site} is saved.")
        if request.GET.get("then") == "ring":
            return reverse("ring-add")
        return reverse("machine-add" if is_new and not Ring.objects.exists() else "sites")

    return form_page(request, form, save, check=check, title=title, back=reverse("sites"))


@edits
def edit_policy(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_visible(request, Site.objects.all(), pk, Role.MANAGER)
    before = asdict(site.policy)
    form = PolicyForm(posted(request), initial=before)

    def save() -> str:
        site.policy_changes = form.changes()
        site.save()
        audit(person(request), site, "Thresholds changed", site, before, form.cleaned_data)
        announce_change(list(site.rings.values_list("pk", flat=True)))
        messages.success(request, f"Every ring at {site} has been judged again.")
        return reverse("sites")

    intro = "These are Slewlog's own defaults, not a maker's. None of them moves a wear limit."
    title = f"Thresholds at {site}"
    return form_page(request, form, save, title=title, intro=intro, back=reverse("sites"))
