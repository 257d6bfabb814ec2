"""Symptoms, and the inspection that answers them."""

from collections.abc import Mapping

from django import forms

from inspections.forms.record import RecordForm, text_field
from inspections.readings import FOUND, NONE, RING_DAMAGED, RING_SOUND, SYMPTOMS
from inspections.recording import Draft
from inspections.rules.maker_test.symptoms import open_symptoms


class SymptomsForm(RecordForm):
    template = "inspections/forms/listed.html"
    intro = "Slew the machine, and look at the old grease. Any of these calls for an inspection."

    def add_fields(self, old_readings: Mapping[str, str]) -> None:
        was_none = bool(old_readings) and FOUND not in old_readings.values()
        self.fields[NONE] = forms.BooleanField(
            label="No symptoms", required=False, initial=was_none
        )
        for name, label in SYMPTOMS.items():
            self.fields[name] = forms.BooleanField(
                label=label.capitalize(), required=False, initial=old_readings.get(name) == FOUND
            )

    def readings(self) -> dict[str, str]:
        readings = {name: FOUND if self.cleaned_data[name] else NONE for name in SYMPTOMS}
        if (FOUND in readings.values()) == self.cleaned_data[NONE]:
            self.refuse(NONE, "Tick either what was found, or No symptoms.")
        return readings


class InspectionForm(RecordForm):
    template = "inspections/forms/listed.html"

    def add_fields(self, old_readings: Mapping[str, str]) -> None:
        assert self.subject.life is not None
        found = open_symptoms(self.subject.life.entries).found
        if names := ", ".join(label for name, label in SYMPTOMS.items() if name in found):
            self.intro = f"To be looked into: {names}."
        self.fields["by"] = text_field("Who looked", old_readings.get("by"))
        self.fields["found"] = text_field(
            "What they found", old_readings.get("found"), "The cause, and what was done about it."
        )
        self.fields["by"].required = self.fields["found"].required = True
        self.fields["outcome"] = forms.ChoiceField(
            label="The ring is",
            choices=[
                (RING_SOUND, "sound: close the finding"),
                (RING_DAMAGED, "damaged: keep the finding open"),
            ],
            initial=old_readings.get("ring"),
            widget=forms.RadioSelect,
        )
        self.fields_by_point |= {"by": "by", "found": "found", "ring": "outcome"}
        del self.fields["inspector"]

    def readings(self) -> dict[str, str]:
        return {name: self.cleaned_data[field] for name, field in self.fields_by_point.items()}

    def draft(self) -> Draft:
        self.cleaned_data["inspector"] = ""
        return super().draft()
