"""Tilting clearance by the machine's own test: its points, positions and questions."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from django import forms
from django.forms.boundfield import BoundField

from catalog.machines.wear_tests import WearTest
from inspections.entry import Entry
from inspections.forms.record import text_field
from inspections.forms.wear import WearForm
from inspections.readings import Marked, point_key, split_marks, tries_mm
from inspections.rules.maker_test.void import void_readings

_ANSWERS = {"yes": True, "no": False}


class PointFields(NamedTuple):
    name: BoundField
    dials: list[BoundField]  # both positions of each try, then any third reading
    play: BoundField
    returned: BoundField | None


class MakerTestForm(WearForm):
    template = "inspections/forms/maker_test.html"
    spare_points = 0

    @property
    def test(self) -> WearTest:
        assert self.subject.setup is not None
        assert self.subject.setup.test is not None
        return self.subject.setup.test

    def planned_points(self) -> list[str]:
        names = list(self.base.entry.readings) if self.base else []
        keys = set(map(point_key, names))
        lacking = [name for name in self.test.points if point_key(name) not in keys]
        return names + lacking[: max(len(self.test.points) - len(names), 0)]

    def add_fields(self, old_readings: Mapping[str, str]) -> None:
        super().add_fields(old_readings)
        test = self.test
        self.fields.pop("boom", None)  # the test says where it stands
        for row in range(self.row_count):
            self.fields[f"point_{row}"].widget = forms.HiddenInput()
            self.fields[f"reading_{row}"].label = "Or the play itself"
            for attempt in range(test.repeats):
                which = f"Try {attempt + 1}: " if test.repeats > 1 else ""
                for key, position in zip(_pair(row, attempt), test.positions, strict=True):
                    self.fields[key] = _figure_field(which + position)
            if test.stop_check:
                self.fields[f"third_{row}"] = _figure_field(test.stop_check.reading)
            if test.returns_to_zero:
                self.fields[f"returned_{row}"] = forms.ChoiceField(
                    label="Back in the first position, did the dial return to zero?",
                    choices=[("yes", "Yes"), ("no", "No: the reading is void")],
                    widget=forms.RadioSelect,
                    required=False,
                )

    def points(self) -> Iterator[PointFields]:
        for row in range(self.row_count):
            returned = next(iter(self.fields_named(f"returned_{row}")), None)
            dials = self.fields_named(*self._dial_keys(row), f"third_{row}")
            yield PointFields(self[f"point_{row}"], dials, self[f"reading_{row}"], returned)

    def reading_at(self, row: int) -> str:
        values, tries = self.cleaned_data, []
        for pair in (_pair(row, attempt) for attempt in range(self.test.repeats)):
            empty = [key for key in pair if not values[key]]
            if len(empty) == 1:
                self.refuse(empty[0], "Give both readings. A blank is not zero.")
            tries += [] if empty else [" to ".join(values[key] for key in pair)]
        if tries and values[f"reading_{row}"]:
            self.refuse(f"reading_{row}", "Give the dial readings or the play, not both.")
        typed = split_marks("; ".join(tries) or values[f"reading_{row}"])
        third = values.get(f"third_{row}") or typed.third
        answer = _ANSWERS.get(values.get(f"returned_{row}", ""), typed.returned)
        if not typed.figures:
            has_half = any(values[key] for key in self._dial_keys(row))
            if (third or answer is not None) and not has_half:
                self.refuse(_pair(row, 0)[0], "Give this point's readings too.")
            return ""
        if self.test.returns_to_zero and answer is None:
            self.refuse(f"returned_{row}", "Say whether the dial returned to zero.")
        return str(Marked(typed.figures, False if typed.returned is False else answer, third))

    def _dial_keys(self, row: int) -> list[str]:
        return [key for attempt in range(self.test.repeats) for key in _pair(row, attempt)]

    def question_about(self, entry: Entry) -> str:
        test = self.test
        questions = [super().question_about(entry)]
        for name, why in void_readings(entry, test).items():
            questions.append(f"Point {name} will be kept as void: {why}.")
        for name, text in entry.readings.items():
            tries = tries_mm(text, entry.unit)
            if len(tries[0]) == 1:
                continue  # worked out elsewhere
            if len(tries) < test.repeats:
                questions.append(f"Point {name} has {len(tries)} of the {test.repeats} tries.")
            if test.stop_check and not split_marks(text).third:
                questions.append(f"Point {name} has no reading A, so B less A is not checked.")
        return " ".join(filter(None, questions))


def _pair(row: int, attempt: int) -> tuple[str, str]:
    return f"first_{row}_{attempt}", f"second_{row}_{attempt}"


def _figure_field(label: str) -> forms.CharField:
    return text_field(label[:1].upper() + label[1:])
