"""The pages on which a manager settles a doubt. Each shows what is at stake."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from catalog.limits import TILT, Limit
from fleet.models import Ring, Role
from fleet.rings.from_database import setup_of
from fleet.rings.limit_sentence import description_keys, sentence, sentence_fields
from fleet.web.access import get_visible, needs_role, person
from fleet.web.form_fields import HoursField, PastDayField
from fleet.web.forms_and_paging import form_page, posted
from fleet.web.stale_forms import edits
from inspections import kinds, lifecycle, settling
from inspections.models import Record
from inspections.recording import MAX_NOTE_LENGTH
from inspections.rules import decisions
from inspections.rules.doubts import Action
from inspections.rules.wear import BasePoint, Measurement

TEMPLATE = "inspections/decision.html"
_CONFIRMATIONS = {
    "limit": (Action.CONFIRM_LIMIT, "Confirm the limit", "The limit is right"),
    "unit": (Action.CONFIRM_UNIT, "Confirm the unit", "The unit is right"),
    "date": (Action.CONFIRM_DATE, "Confirm the date", "The date is right"),
}


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label="How do you know?",
        help_text="Kept in the ring's history, with your name.",
        max_length=MAX_NOTE_LENGTH,
        widget=forms.Textarea({"rows": 2}),
    )


class InstallationForm(forms.Form):
    date = PastDayField(
        label="Fitted new on", help_text="For an original ring, the machine's first day."
    )
    hours = HoursField(label="Hour meter on that day", required=False, max_length=24)
    note = forms.CharField(label="Source", required=False, max_length=MAX_NOTE_LENGTH)


class LimitForm(forms.Form):
    def __init__(self, method: str, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.method, self.names = method, {part: part for part in description_keys(method)}
        self.fields |= sentence_fields(method, self.names, required=True)
        self.joined_fields = [list(self.names)]

    def sentence(self) -> dict[str, Any]:
        return sentence(self, self.method, self.names)


class WhichRingForm(forms.Form):
    first = forms.CharField(widget=forms.HiddenInput)
    ring = forms.ChoiceField(
        label="It was done on",
        widget=forms.RadioSelect,
        choices=[("old", "the old ring, before it came out"), ("new", "the new ring")],
    )


def accept_base(request: HttpRequest, pk: UUID) -> HttpResponse:
    """`pk` is the base's record."""
    base, ring = _wear_record(request, pk)

    def decide(reason: str) -> None:
        settling.accept_base(base, reason, person(request))

    title = f"Accept the baseline: {ring}"
    return _decision_page(request, base, Action.ACCEPT, decide, title, "Accept it")


def confirm(request: HttpRequest, pk: UUID, what: str) -> HttpResponse:
    shown, ring = _wear_record(request, pk)
    if what not in _CONFIRMATIONS:
        raise Http404
    action, title, submit = _CONFIRMATIONS[what]

    def decide(reason: str) -> None:
        limit = setup_of(ring).limits[shown.kind]
        if action is Action.CONFIRM_LIMIT and isinstance(limit, Limit):
            statement = decisions.about_limit(shown.kind, limit)
        else:
            about = decisions.about_unit if action is Action.CONFIRM_UNIT else decisions.about_date
            statement = about(shown.entry)
        settling.confirm(ring, statement, reason, person(request))

    return _decision_page(request, shown, action, decide, f"{title}: {ring}", submit)


@edits
def enter_limit(request: HttpRequest, pk: UUID, method: str) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk, Role.MANAGER)
    if method not in kinds.WEAR_KINDS:
        raise Http404
    keys, known = description_keys(method), ring.full_description
    form = LimitForm(method, posted(request), initial={n: known.get(k) for n, k in keys.items()})

    def save() -> str:
        given = {key: form.cleaned_data[name] for name, key in keys.items()}
        lifecycle.describe(ring, ring.description | given, person(request))
        return _settled(request, ring)

    return form_page(
        request,
        form,
        save,
        "inspections/enter_limit.html",
        settles_doubts=True,
        title=f"Limit for {kinds.LABELS[method].lower()}: {ring}",
        intro="From the machine's manual, or the ring maker's drawing.",
        back=ring.get_absolute_url(),
    )


def record_installation(request: HttpRequest, pk: UUID) -> HttpResponse:
    ring = get_visible(request, Ring.objects.all(), pk, Role.MANAGER)
    form = InstallationForm(posted(request))

    def save() -> str:
        date, hours, note = (form.cleaned_data[name] for name in ("date", "hours", "note"))
        settling.record_installation(ring, date, hours, note, person(request))
        return _settled(request, ring)

    title, back = f"Record the installation: {ring}", ring.get_absolute_url()
    return form_page(request, form, save, title=title, back=back)


def which_ring(request: HttpRequest, pk: UUID) -> HttpResponse:
    old = get_visible(request, Ring.objects.all(), pk, Role.MANAGER)
    entries, new = settling.swap_day_work(old)
    # An answer sent twice must not decide on the next visit too.
    if new is None or request.POST.get("first", entries[0].id) != entries[0].id:
        return _nothing_to_decide(request, old)
    form = WhichRingForm(posted(request), initial={"first": entries[0].id})

    def save() -> str:
        done_on = new if form.cleaned_data["ring"] == "new" else old
        settling.settle_swap_day(old, entries, done_on, person(request))
        return _settled(request, done_on)

    return form_page(
        request,
        form,
        save,
        TEMPLATE,
        title=f"Old ring or new: {new}",
        about=sorted(entry.id for entry in entries),
        causes=["This work arrived after the ring was replaced that same day."],
        records=Record.objects.filter(pk__in=[entry.id for entry in entries]).order_by("kind"),
        back=old.get_absolute_url(),
    )


def _wear_record(request: HttpRequest, pk: UUID) -> tuple[Record, Ring]:
    shown = get_visible(request, Record.objects.all(), pk)
    if not person(request).has_role(Role.MANAGER, shown.owner.site_id):
        raise needs_role(Role.MANAGER)
    if shown.kind not in kinds.WEAR_KINDS or shown.ring is None or shown.is_void:
        raise Http404
    return shown, shown.ring


def _decision_page(
    request: HttpRequest,
    shown: Record,
    action: Action,
    decide: Callable[[str], None],
    title: str,
    submit: str,
) -> HttpResponse:
    ring = shown.ring
    assert ring is not None
    verdict = settling.verdict_of(ring)
    doubts = settling.doubts_about(verdict, shown, action)
    if not doubts:
        return _nothing_to_decide(request, ring)
    form = ReasonForm(posted(request))

    def save() -> str:
        decide(form.cleaned_data["reason"])
        return _settled(request, ring)

    context: dict[str, Any] = {"causes": [doubt.cause for doubt in doubts], "records": [shown]}
    if action is Action.ACCEPT:
        measured = next(wear for wear in verdict.methods if wear.method == shown.kind).measurements
        base = next(m for m in measured if m.entry == doubts[0].entry)
        # Where later readings have outvoted the base, wear counts from those already.
        counted = [m.base for m in measured if m.fitting.seat == base.fitting.seat][-1]
        context["hidden"] = _may_hide(base, counted, float(verdict.share or 0))
    back = ring.get_absolute_url()
    about = [setup_of(ring).limits[shown.kind], *context["causes"], context.get("hidden")]
    return form_page(
        request, form, save, TEMPLATE, about, title=title, submit=submit, back=back, **context
    )


def _may_hide(base: Measurement, counted: dict[str, BasePoint], share: float) -> dict[str, Any]:
    """Wear cannot exceed the clearance. By any other method nothing bounds it."""
    allowed_mm = base.worst.allowed_mm
    if base.entry.kind != TILT or allowed_mm is None:
        return {"mm": None}
    most_mm = max(point.base_mm for point in counted.values())
    percent = float(most_mm / allowed_mm) * 100
    return {"mm": most_mm, "percent": percent, "in_all": percent + share * 100}


def _settled(request: HttpRequest, ring: Ring) -> str:
    messages.success(request, "Saved. The ring has been judged again.")
    return ring.get_absolute_url()


def _nothing_to_decide(request: HttpRequest, ring: Ring) -> HttpResponse:
    messages.info(request, "Nothing was changed: no open doubt can be settled that way.")
    return redirect(ring)
