"""Bolt checks, retightening and replacement, bolt by bolt."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from django import forms
from django.forms.boundfield import BoundField

from catalog.spec import BoltCircle
from fleet.display import INCH
from fleet.rings.setup import SIDES, Tightening
from inspections import kinds
from inspections.forms.record import RecordForm, text_field, unit_field
from inspections.readings import BOLT_UNITS, NO_GAP, QUADRANTS
from inspections.recording import Draft
from inspections.rules.bolts import AFTER_CHECK, every_bolt, in_ring_order, judge_bolts


class Circle(NamedTuple):
    side: str
    bolts: BoltCircle
    prescribed: Tightening | None
    fields: list[BoundField]


class BoltsForm(RecordForm):
    template = "inspections/forms/bolts.html"

    def add_fields(self, old_readings: Mapping[str, str]) -> None:
        subject = self.subject
        assert subject.life is not None
        assert subject.setup is not None
        self.setup, self.is_check = subject.setup, subject.kind == kinds.BOLTS
        self.old_readings = old_readings
        found = judge_bolts(subject.life.entries, self.setup)
        self.to_replace = in_ring_order(found.to_replace, self.setup)
        self.to_retighten = in_ring_order(found.loose.keys() - found.to_replace, self.setup)
        self.failure = found.last_failure if self.to_replace else None
        if subject.kind == kinds.BOLTS_REPLACED and self.failure:
            self.fields["confirmed"] = forms.ChoiceField(
                label="The bolts were replaced",
                choices=[("after", "after that check"), ("before", "before that check")],
                widget=forms.RadioSelect,
                required=False,
            )
        self.names = ["all", *(name for name in every_bolt(self.setup) if not name.endswith("all"))]
        for name in self.names:
            self.fields[name] = self._bolt_field(name)
            self.fields_by_point[name] = name
        is_sampled = self.is_check and self.setup.feeler and self.setup.samples_quadrants
        self.quadrants = QUADRANTS if is_sampled else ()
        for number, name in enumerate(self.quadrants, 1):
            self.fields[name] = forms.BooleanField(
                label=f"Quadrant {number} tried", required=False, initial=name in old_readings
            )
        shown = {*self.names, *self.quadrants}
        others = [f"{n} {text}".strip() for n, text in old_readings.items() if n not in shown]
        if others or not all(self.setup.circle(side).count for side in SIDES):
            self.fields["others"] = forms.CharField(
                label="Single bolts, one a line",
                initial="\n".join(others),
                help_text=f"outer-7 {'gap' if self.setup.feeler else 'moved'}"
                if self.is_check
                else "outer-7",
                required=False,
                max_length=20_000,
                widget=forms.Textarea({"rows": 4}),
            )
        if self.is_check:
            self.fields["unit"] = unit_field(
                BOLT_UNITS, "ft-lb" if subject.user.units == INCH else "Nm"
            )

    def circles(self) -> Iterator[Circle]:
        for side in SIDES:
            fields = [self[name] for name in self.names if name.startswith(side)]
            yield Circle(side, self.setup.circle(side), self.setup.tightening[side], fields)

    def quadrant_fields(self) -> list[BoundField]:
        return self.fields_named(*self.quadrants)

    def own_fields(self) -> list[BoundField]:
        return self.fields_named("all", "others")

    def readings(self) -> dict[str, str]:
        values = self.cleaned_data
        readings = {
            name: values[name] if self.is_check else self.old_readings.get(name, "")
            for name in self.names
            if values[name]
        }
        readings |= {name: NO_GAP for name in self.quadrants if values[name]}
        for line in filter(None, map(str.strip, values.get("others", "").splitlines())):
            name, text, *_ = (*re.split(r"[\s:=]+", line, maxsplit=1), "")
            if name in readings:
                self.refuse("others", f"{name} is named twice.")
            readings[name] = text
            self.fields_by_point[name] = "others"
        return readings

    def draft(self) -> Draft:
        draft = super().draft()
        if self.failure and self.cleaned_data.get("confirmed") == "after":
            draft.details = {**draft.details, AFTER_CHECK: self.failure.id}
        return draft

    def warning(self, draft: Draft) -> str:
        """Of one day's records the failure stands, unless something tells that it came first."""
        failure = self.failure
        if "confirmed" not in self.fields or self.cleaned_data["confirmed"] or failure is None:
            return ""
        is_told = failure.hours is not None and draft.hours not in (None, failure.hours)
        if draft.date != failure.date or is_told:
            return ""
        return "A check found failed bolts on the same day. Nothing is saved yet."

    def _bolt_field(self, name: str) -> forms.Field:
        label = "All bolts" if name == "all" else name.partition("-")[2]
        if not self.is_check:
            return forms.BooleanField(
                label=label, required=False, initial=name in self.old_readings
            )
        hint = "A value, or held. Then give the exceptions: a value, moved, broken or missing."
        field = text_field(label, self.old_readings.get(name), hint if name == "all" else "")
        field.widget.attrs["list"] = "bolt-words"
        return field
