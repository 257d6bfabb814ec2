"""What every record's form has. Checking the values is left to `inspections.recording`."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from django import forms
from django.forms.boundfield import BoundField

from fleet.faults import Fault, InvalidInputError
from fleet.models import Machine, Ring, Site, User
from fleet.models.site import MAX_NAME
from fleet.rings.setup import Setup
from fleet.web.form_fields import DayField, HoursField
from fleet.web.forms_and_paging import show_faults
from inspections import kinds
from inspections.entry import CREW
from inspections.forms.all_faults import faults_of
from inspections.forms.hours_question import as_typed_field, hours_question
from inspections.forms.unsaved import is_from_page, typed_in
from inspections.models import Record
from inspections.placing import place_record
from inspections.recording import MAX_NOTE_LENGTH, Draft, unsaved_record
from inspections.rules.life import Life
from inspections.validation import date_faults

SUCCESSOR = "successor"  # hidden: the ring or machine that the page said the record would go to


@dataclass
class Subject:
    """What a form is about: a ring, or else a machine."""

    kind: str
    user: User
    site: Site
    machine: Machine | None
    ring: Ring | None = None
    setup: Setup | None = None
    life: Life | None = None
    old: Record | None = None  # the record being corrected
    doubted: Record | None = None  # the base that an assumed one is to go before
    is_successor: bool = False  # the form was opened on one that has been merged into this


class RecordForm(forms.Form):
    template = "inspections/forms/record.html"
    detail_fields: tuple[str, ...] = ()  # kept in the record's details under the same name
    intro = ""

    # Made with the form, so that sending it twice stores one record.
    id = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    date = DayField(label="Date of the work")
    hours = HoursField(label="Hour meter", required=False, max_length=24)
    hours_as_typed = as_typed_field()
    inspector = forms.CharField(label="Done by", required=False, max_length=MAX_NAME)
    note = forms.CharField(
        required=False, max_length=MAX_NOTE_LENGTH, widget=forms.Textarea({"rows": 2})
    )

    def __init__(self, subject: Subject, data: Mapping[str, Any] | None) -> None:
        super().__init__(data, initial={"date": subject.site.today()})
        self.subject = subject
        self.fields_by_point: dict[str, str] = {}
        self._refused: list[Fault] = []
        old = subject.old
        self.add_fields(old.readings if old else {})
        if old is not None:
            self._add_correction_fields(old)

    def add_fields(self, old_readings: Mapping[str, str]) -> None:
        """The kind's own fields, filled from the record being corrected."""

    def readings(self) -> dict[str, str]:
        return dict(self.subject.old.readings) if self.subject.old else {}

    def warning(self, draft: Draft) -> str:
        """A question that the person must answer before the record is stored."""
        return ""

    def hours_warning(self, draft: Draft) -> str:
        """Raises InvalidInputError for a draft that recording would refuse."""
        if self.cleaned_data["hours_as_typed"] or not is_from_page(self.data):
            return ""
        new = unsaved_record(draft, self.subject.user)
        if faults := date_faults(new.date, self.subject.site.today()):
            raise InvalidInputError(faults)
        place_record(new)
        question = hours_question(new)
        return question and f"{question} Nothing is saved yet. Change it, or confirm."

    def without_a_field(self) -> str:
        """What was typed in fields that the form has lost since it was opened."""
        known = {*self.fields, "confirmed", SUCCESSOR}
        return typed_in(self.data, besides=known) if is_from_page(self.data) else ""

    def refuse(self, field: str, message: str) -> None:
        """For `readings`, which goes on to find the other faults."""
        self._refused.append(Fault(field, message))

    def checked_draft(self) -> Draft:
        """Raises InvalidInputError for what `readings` refused."""
        draft = self.draft()
        if self._refused:
            raise InvalidInputError(self._refused)
        return draft

    def show_all_faults(self, known: Iterable[Fault] = ()) -> None:
        """Adds what recording would refuse, once the fields that have errors were mended."""
        unread = set(self.errors)
        stand_ins = {"date": self.subject.site.today(), "hours": None, "id": uuid4()}
        self.cleaned_data |= {name: stand_ins.get(name, "") for name in unread}
        self._refused = []
        found = [*known, *faults_of(self.draft(), self.subject.site)]
        told = unread | {fault.field for fault in self._refused}
        # A reading that was left out for its own fault is not missing as well.
        has_gap = bool(told - {*RecordForm.base_fields, "reason", "ring"})

        def is_news(fault: Fault) -> bool:
            if fault.field != "readings":
                return fault.field not in told
            return self.fields_by_point.get(fault.point) not in told if fault.point else not has_gap

        own = [fault for fault in self._refused if fault.field not in unread]
        show_faults(self, InvalidInputError(dict.fromkeys([*own, *filter(is_news, found)])))

    def draft(self) -> Draft:
        values, subject, old = self.cleaned_data, self.subject, self.subject.old
        asked = [key for key in (*self.detail_fields, "hours_confirmed") if key in values]
        details = (old.details if old else {}) | {key: values[key] for key in asked}
        ring = values.get("ring") or subject.ring
        keeps_machine = ring is None or (old is not None and old.kind == kinds.INSTALLED)
        return Draft(
            **{name: values[name] for name in ("id", "date", "hours", "inspector", "note")},
            kind=subject.kind,
            ring=ring,
            machine=subject.machine if keeps_machine else None,
            unit=values.get("unit", old.unit if old else ""),
            readings=self.readings(),
            details={key: value for key, value in details.items() if value},
            **self._kept_from_old(),
        )

    def fields_named(self, *names: str) -> list[BoundField]:
        return [self[name] for name in names if name in self.fields]

    def first_fields(self) -> list[BoundField]:
        return self.fields_named("ring", "date", "hours", "unit")

    def own_fields(self) -> list[BoundField]:
        shared = {field.name for field in self.first_fields() + self.last_fields()}
        shared.add("hours_as_typed")
        return [field for field in self.visible_fields() if field.name not in shared]

    def last_fields(self) -> list[BoundField]:
        return self.fields_named("inspector", "note", "hours_confirmed", "reason")

    def _kept_from_old(self) -> dict[str, Any]:
        old = self.subject.old
        if old is None:
            return {}
        kept = {name: getattr(old, name) for name in ("place", "time", "visit")}
        return kept | {"replaces": old, "reason": self.cleaned_data["reason"]}

    def _add_correction_fields(self, old: Record) -> None:
        hours = None if old.hours is None else f"{old.hours.normalize():f}"
        self.initial = {
            **{key: old.details.get(key) for key in (*self.detail_fields, "hours_confirmed")},
            **{name: getattr(old, name) for name in ("date", "unit", "note")},
            "hours": hours,
            "inspector": old.done_by,
        }
        if old.origin == CREW:  # their tick counted for nothing, and is not the manager's
            self.initial["hours_confirmed"] = False
        self.fields["hours_confirmed"] = forms.BooleanField(
            label="The hours are right, even if they gain over 24 h a day", required=False
        )
        self.fields["reason"] = forms.CharField(
            label="Reason for the correction", max_length=MAX_NOTE_LENGTH
        )
        if old.ring and old.machine and old.kind not in (kinds.INSTALLED, kinds.REMOVED):
            rings = Ring.objects.visible_to(self.subject.user).select_related("machine")
            rings = rings.filter(machine=old.machine) | rings.filter(pk=old.ring.pk)
            if rings.count() > 1:
                self.fields["ring"] = forms.ModelChoiceField(
                    rings, initial=old.ring, empty_label=None
                )


def text_field(label: str, initial: str | None = None, help_text: str = "") -> forms.CharField:
    return forms.CharField(
        label=label,
        initial=initial,
        help_text=help_text,
        required=False,
        max_length=200,
        widget=forms.TextInput({"autocomplete": "off"}),
    )


def unit_field(units: Mapping[str, object], initial: str) -> forms.ChoiceField:
    return forms.ChoiceField(
        choices=[(unit, unit) for unit in units], initial=initial, required=False
    )
