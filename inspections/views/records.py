"""Pages that enter, show, correct and void records."""

from typing import Any
from uuid import UUID, uuid4

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from fleet.faults import InvalidInputError, invalid
from fleet.merged import standing_for
from fleet.models import Machine, Ring, Role, SiteScoped, User
from fleet.rings.from_database import setup_of
from fleet.web.access import get_visible, needs_role, person
from fleet.web.forms_and_paging import form_page, posted
from inspections import kinds
from inspections.forms import form_for
from inspections.forms.record import SUCCESSOR, RecordForm, Subject
from inspections.history import life_of
from inspections.models import Record
from inspections.recording import MAX_NOTE_LENGTH, ConflictError, record, void
from inspections.rules.doubting.requests import REQUEST_DETAILS

_FORM_KINDS = kinds.LABELS.keys() - kinds.MANAGER_KINDS


class ReasonForm(forms.Form):
    reason = forms.CharField(max_length=MAX_NOTE_LENGTH)


def add_ring_record(request: HttpRequest, pk: UUID, kind: str) -> HttpResponse:
    ring = _to_record_on(request, Ring.everything.all(), pk)
    if kind not in _FORM_KINDS:
        raise Http404
    subject = _subject(kind, person(request), ring, ring.machine)
    subject.is_successor = ring.pk != pk
    return _record_page(request, subject)


def measure_again(request: HttpRequest, pk: UUID) -> HttpResponse:
    """Leads to the form of the method that the ring was last measured by."""
    ring = get_visible(request, Ring.objects.all(), pk, Role.CREW)
    last = (
        Record.objects.valid().filter(ring=ring, kind__in=kinds.WEAR_KINDS).order_by("date").last()
    )
    return redirect("record-add", ring.pk, last.kind if last else kinds.TILT)


def add_machine_record(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    machine = _to_record_on(request, Machine.everything.all(), pk)
    if kind not in kinds.MACHINE_KINDS & _FORM_KINDS:
        raise Http404
    subject = _subject(kind, person(request), None, machine)
    subject.is_successor = machine.pk != pk
    return _record_page(request, subject)


def correct_record(request: HttpRequest, pk: UUID) -> HttpResponse:
    old = _to_replace(request, pk)
    subject = _subject(old.kind, person(request), old.ring, old.machine)
    subject.old = old
    return _record_page(request, subject)


def void_record(request: HttpRequest, pk: UUID) -> HttpResponse:
    old = _to_replace(request, pk)
    form = ReasonForm(posted(request))

    def save() -> str:
        try:
            void(old, form.cleaned_data["reason"], person(request))
        except ConflictError as error:
            raise invalid("", str(error)) from None
        messages.success(request, f"{old} is voided. The history still shows it.")
        return old.owner.get_absolute_url()

    intro = "It will count for nothing, and stay in the history with your reason."
    back = old.get_absolute_url()
    return form_page(
        request, form, save, title=f"Void: {old}", intro=intro, submit="Void", back=back
    )


def show_record(request: HttpRequest, pk: UUID) -> HttpResponse:
    user = person(request)
    shown = get_visible(request, Record.objects.all(), pk)
    visible = Record.objects.visible_to(user)
    successor = visible.filter(replaces=shown).first()
    may_change = not (shown.is_void or successor) and user.has_role(
        Role.MANAGER, shown.owner.site_id
    )
    context = {
        "title": str(shown),
        "record": shown,
        # As lists, since a template would take a point named "items" for the method.
        "readings": list(shown.readings.items()),
        "details": [
            (key.replace("_", " "), value)
            for key, value in shown.details.items()
            if key not in REQUEST_DETAILS
        ],
        "successor": successor,
        "may_change": may_change,
    }
    return render(request, "inspections/record.html", context)


def assume_base(request: HttpRequest, pk: UUID) -> HttpResponse:
    """`pk` is the doubtful base, which the assumed one goes before."""
    doubted = _to_replace(request, pk)
    if doubted.kind not in kinds.WEAR_KINDS:
        raise Http404
    subject = _subject(doubted.kind, person(request), doubted.ring, doubted.machine)
    subject.doubted = doubted
    return _record_page(request, subject)


def _to_record_on[Owner: (Ring, Machine)](
    request: HttpRequest, everything: SiteScoped[Owner], pk: Any
) -> Owner:
    """A form that was filled in outlasts its ring or machine: it follows a merge, or is kept."""
    if request.method != "POST":
        return get_visible(request, everything.filter(removed_at=None), pk, Role.CREW)
    named = get_object_or_404(everything, pk=pk)
    return get_visible(request, everything, standing_for(named).pk, Role.CREW)


def _to_replace(request: HttpRequest, pk: UUID) -> Record:
    old = get_visible(request, Record.objects.all(), pk)
    if not person(request).has_role(Role.MANAGER, old.owner.site_id):
        raise needs_role(Role.MANAGER)
    if old.is_void:
        raise Http404
    return old


def _subject(kind: str, user: User, ring: Ring | None, machine: Machine | None) -> Subject:
    if ring is not None:
        return Subject(kind, user, ring.site, machine, ring, setup_of(ring), life_of(ring))
    assert machine is not None
    return Subject(kind, user, machine.site, machine)


def _changes_since_opened(form: RecordForm, owner: Ring | Machine) -> list[str]:
    """What the person must read before a form that they have sent is stored."""
    if not form.is_bound:
        return []
    changes: list[str] = []
    what = "ring" if form.subject.ring else "machine"
    if owner.removed_at and not owner.merged_into_id:
        changes.append(
            f"This {what} was removed, as entered by mistake. Nothing was saved, and what you "
            "typed is kept. Save again once a manager has brought it back, or copy it elsewhere."
        )
    elif form.subject.is_successor and form.data.get(SUCCESSOR) != str(owner.pk):
        changes.append(
            f"This {what} was merged into {owner} after you opened the page. Nothing is saved "
            "yet, and what you typed is kept. Check it, and save again to record it there."
        )
    if left := form.without_a_field():
        changes.append(
            f"The form has changed since you opened it, and has no field now for: {left}. "
            "Nothing is saved yet. Enter that where it belongs, or in the note, and save again."
        )
    return changes


def _record_page(request: HttpRequest, subject: Subject) -> HttpResponse:
    data = posted(request)
    form = form_for(subject.kind, subject)(subject, data and data.copy())
    owner = subject.ring or subject.machine
    assert owner is not None
    warning = hours_warning = ""
    if changes := _changes_since_opened(form, owner):
        for change in changes:
            form.add_error(None, change)
    elif form.is_bound and form.is_valid():
        try:
            draft = form.checked_draft()
            warning, hours_warning = form.warning(draft), form.hours_warning(draft)
            if not (warning or hours_warning):
                stored, _ = record(draft, subject.user)
                messages.success(
                    request, f"{stored} is {'corrected' if subject.old else 'recorded'}."
                )
                return redirect(stored.owner)
        except InvalidInputError as error:
            form.show_all_faults(error.faults)
        except ConflictError as error:
            form.add_error(None, f"{error} Check the history; saving again adds a new record.")
            form.data["id"] = str(uuid4())  # type: ignore[index]
    elif form.is_bound:
        form.show_all_faults()
    label = "Baseline when new" if subject.doubted else kinds.LABELS[subject.kind]
    context = {
        "form": form,
        "title": f"Correct: {subject.old}" if subject.old else f"{label}: {owner}",
        "intro": form.intro,
        "warning": warning,
        "hours_warning": hours_warning,
        "page_carries": {SUCCESSOR: owner.pk} if subject.is_successor else {},
        "back": owner.get_absolute_url(),
    }
    return render(request, form.template, context)
