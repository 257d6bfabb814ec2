"""Managers' own intervals and tasks, for a site, a machine type, a ring model or one ring."""

from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.forms.models import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from catalog.intervals import TITLES
from catalog.machines.lookup import type_key
from catalog.ring_models.lookup import find_model, model_key
from fleet.audit import audit
from fleet.faults import Fault, invalid
from fleet.machine_types.particulars import type_name
from fleet.machine_types.reach import interval_reach
from fleet.models import IntervalRule, Machine, Ring, Role, User
from fleet.models.site import MAX_NAME
from fleet.rings.description import MAX_TEXT
from fleet.rings.own_intervals import RULE_FIELDS
from fleet.signals import announce_change
from fleet.web.access import get_visible, person, require_role_anywhere
from fleet.web.form_fields import SiteField, SuggestingInput
from fleet.web.forms_and_paging import button_page, form_page, page_of, posted
from fleet.web.reach import reach_page, say_saved, typed, typed_site
from fleet.web.stale_forms import edits


class IntervalForm(forms.Form):
    site = SiteField()
    machine_type = forms.CharField(
        label="Only for this machine type",
        required=False,
        max_length=MAX_TEXT,
        help_text="Make and model: JLG 600AJ",
        widget=SuggestingInput(),
    )
    model = forms.CharField(
        label="Or only for this ring model",
        required=False,
        max_length=MAX_TEXT,
        help_text="Both empty: every ring at the site.",
    )
    task = forms.ChoiceField(choices=[*TITLES.items(), ("", "A task of my own")], required=False)
    title = forms.CharField(
        label="Name of my own task",
        required=False,
        max_length=MAX_NAME,
        help_text="For example: Statutory test",
    )
    hours = forms.DecimalField(
        label="Every (hours)",
        required=False,
        min_value=1,
        max_value=1_000_000,
        decimal_places=1,
        help_text="Whichever comes first. Where hours or time is left empty, the maker's stays.",
    )
    months = forms.IntegerField(
        label="Or every (months)", required=False, min_value=0, max_value=600
    )
    days = forms.IntegerField(label="Plus (days)", required=False, min_value=0, max_value=3650)
    from_due = forms.BooleanField(
        label="Count from the due date, not from the day it was done", required=False
    )
    source = forms.CharField(
        required=False, max_length=MAX_TEXT, help_text="The manual or regulation that asks for it."
    )

    joined_fields = [
        ("task", "hours", "months", "days", "source"),
        ("machine_type", "model"),
    ]

    def __init__(self, user: User, ring: Ring | None, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        SiteField.offer(self, user, Role.MANAGER)
        if ring is not None:
            del self.fields["site"], self.fields["model"], self.fields["machine_type"]
            return
        in_use = Machine.objects.visible_to(user, Role.MANAGER).values_list("make", "model")
        names = {type_name(make, model) for make, model in in_use.distinct()}
        self.fields["machine_type"].widget.suggestions = sorted(names - {""})


def interval_list(request: HttpRequest) -> HttpResponse:
    user = person(request)
    rules = IntervalRule.objects.visible_to(user).select_related("site", "ring__machine")
    page = page_of(
        request, rules.order_by("site__sort_name", "site_id", "task", "machine_type", "model", "pk")
    )
    rows = [
        (r, r.title or TITLES.get(r.task), user.has_role(Role.MANAGER, r.site_id))
        for r in page.rows
    ]
    return render(
        request, "fleet/intervals.html", {"title": "Intervals", "page": page, "rows": rows}
    )


def add_interval(request: HttpRequest, ring_id: UUID | None = None) -> HttpResponse:
    require_role_anywhere(request, Role.MANAGER)
    rule = IntervalRule(task=next(iter(TITLES)))
    if ring_id is None:
        rule.machine_type = request.GET.get("machine_type", "")[:MAX_TEXT]
    if ring_id is not None:
        rule.ring = get_visible(request, Ring.objects.all(), ring_id, Role.MANAGER)
        rule.site = rule.ring.site
    return _interval_page(request, rule)


@edits
def edit_interval(request: HttpRequest, pk: int) -> HttpResponse:
    return _interval_page(
        request, get_visible(request, IntervalRule.objects.all(), pk, Role.MANAGER)
    )


@require_POST
def delete_interval(request: HttpRequest, pk: int) -> HttpResponse:
    rule = get_visible(request, IntervalRule.objects.all(), pk, Role.MANAGER)
    back = reverse("intervals")

    def remove() -> str:
        audit(person(request), rule.site, "Interval removed", rule.ring or rule, _audited(rule))
        rings = _rings(rule)
        rule.delete()
        announce_change(rings)
        messages.success(request, "The interval is removed.")
        return back

    return button_page(request, remove, title="Remove the interval", submit="Remove", back=back)


def _interval_page(request: HttpRequest, rule: IntervalRule) -> HttpResponse:
    initial = {name: value for name, value in model_to_dict(rule).items() if value}
    initial["task"] = "" if rule.title else rule.task
    form = IntervalForm(person(request), rule.ring, posted(request), initial=initial)
    back = rule.ring.get_absolute_url() if rule.ring else reverse("intervals")

    def save() -> str:
        before, rings = (_audited(rule), _rings(rule)) if rule.pk else (None, set())
        _fill(rule, form.cleaned_data)
        rule.save()
        audit(person(request), rule.site, "Interval set", rule.ring or rule, before, _audited(rule))
        announce_change(rings | _rings(rule))
        say_saved(request, "The interval", interval_reach(rule))
        return back

    page: dict[str, Any] = {"back": back, "check": lambda: _faults(rule, form.cleaned_data)}
    if rule.ring:
        return form_page(request, form, save, title=f"Interval for {rule.ring}", **page)
    return reach_page(request, form, save, lambda: _reach(rule, form), title="Interval", **page)


def _reach(rule: IntervalRule, form: IntervalForm) -> tuple[int | None, str]:
    if (site := typed_site(form)) is None:
        return None, "Choose a site to see how many rings this will reach."
    model, machine_type = (typed(form, name)[:MAX_TEXT] for name in ("model", "machine_type"))
    task = typed(form, "task") or _own_task(rule, typed(form, "title"))
    count = interval_reach(
        IntervalRule(pk=rule.pk, site=site, task=task, model=model, machine_type=machine_type)
    )
    if model or machine_type:
        return count, "" if count else "Check the spelling, and the site."
    return count, "It does not lengthen an interval from a machine's manual." if count else ""


def _own_task(rule: IntervalRule, title: str) -> str:
    """A task that is renamed keeps its key, and so its records."""
    return rule.task if rule.title else slugify(title, allow_unicode=True)[:60]


def _faults(rule: IntervalRule, values: dict[str, Any]) -> Iterator[Fault]:
    """`values` lacks the fields that have a fault already."""
    if not any(values.get(name, True) for name in ("hours", "months", "days")):
        yield Fault("hours", "Give hours, months or days.")
    if values.get("model") and values.get("machine_type"):
        yield Fault("model", "Give a machine type or a ring model, not both.")
    if (title := values.get("title")) is None:
        return
    if values.get("task") and title:
        yield Fault("title", 'Choose "A task of my own" above, or leave this empty.')
    if values.get("task") == "" and (not title or _own_task(rule, title) in ("", *TITLES)):
        yield Fault("title", "Give your task a name of its own.")


def _fill(rule: IntervalRule, values: dict[str, Any]) -> None:
    task = values["task"] or _own_task(rule, values["title"])
    values = values | {"task": task, "months": values["months"] or 0, "days": values["days"] or 0}
    for name, value in values.items():
        setattr(rule, name, value)
    if spec := find_model(rule.model):
        rule.model = spec.model
    rule.machine_type = type_name("", rule.machine_type)
    alike = IntervalRule.objects.filter(site=rule.site, ring=rule.ring, task=task)
    if any(_names(other) == _names(rule) and other != rule for other in alike):
        raise invalid("task", f"This {rule.scope} has an interval for it already. Change that one.")


def _names(rule: IntervalRule) -> tuple[str, str]:
    return model_key(rule.model), type_key(rule.machine_type)


def _audited(rule: IntervalRule) -> dict[str, Any]:
    return {name: getattr(rule, name) or None for name in RULE_FIELDS}


def _rings(rule: IntervalRule) -> set[UUID]:
    return {rule.ring_id} if rule.ring_id else set(rule.site.rings.values_list("pk", flat=True))
