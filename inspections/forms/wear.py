"""Tilting clearance, depression and height."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import zip_longest

from django import forms
from django.forms.boundfield import BoundField

from catalog.limits import Form, Limit
from catalog.units import LENGTH_MM
from fleet.display import length_unit
from fleet.models import Role
from inspections.entry import Entry
from inspections.forms.record import RecordForm, text_field, unit_field
from inspections.readings import point_key
from inspections.recording import Draft
from inspections.rules.doubting.plausibility import unit_warning
from inspections.rules.doubts import Kind
from inspections.rules.life import trace_life
from inspections.rules.verdict import judge_wear
from inspections.rules.wear import Measurement, judge_method

FIRST_POINTS = 8
MORE_POINTS = 8
MOST_POINTS = 200


class WearForm(RecordForm):
    template = "inspections/forms/wear.html"
    detail_fields = ("boom", "load", "gauge", "assumed")
    spare_points = MORE_POINTS

    def add_fields(self, old_readings: Mapping[str, str]) -> None:
        subject = self.subject
        assert subject.setup is not None
        limit = subject.setup.limits[subject.kind]
        is_total = isinstance(limit, Limit) and limit.form is Form.TOTAL
        self.first = self._find_first()
        self.base = None if is_total else self.first
        like = subject.doubted or (self.first.entry if self.first else None)
        planned = list(subject.doubted.readings) if subject.doubted else self.planned_points()
        keys = {point_key(name) for name in old_readings}
        names = [*old_readings, *(name for name in planned if point_key(name) not in keys)]
        spare = 0 if like else self.spare_points
        names = names or [str(number) for number in range(1, FIRST_POINTS + 1)]
        sent = sum(key.startswith("point_") for key in self.data)
        self.row_count = min(max(len(names) + spare, sent), MOST_POINTS)
        self.shown_count = len(names)
        for row, name in zip_longest(range(self.row_count), names[: self.row_count]):
            self.fields[f"point_{row}"] = text_field(f"Name of point {row + 1}", name)
            self.fields[f"reading_{row}"] = text_field(
                f"Reading at point {name or row + 1}", old_readings.get(name)
            )
        unit = like.unit if like else length_unit(subject.user.units)
        self.fields["unit"] = unit_field(LENGTH_MM, unit)
        self.fields["confirmed"] = forms.BooleanField(
            label="The readings and the unit are right as typed", required=False
        )
        if subject.doubted:
            self.intro = (
                "What the ring read when it was new: from its drawing, its test certificate or a "
                "sister ring. All its measurements will be compared with these values."
            )
            del self.fields["date"], self.fields["hours"], self.fields["inspector"]
            self.fields["note"].label, self.fields["note"].required = "Source", True
            return
        if self.first is None:
            if not is_total:
                self.intro = "This is the baseline. Every later measurement is compared with it."
            for name, label in (("boom", "Boom position"), ("load", "Load"), ("gauge", "Gauge")):
                self.fields[name] = text_field(label)
        is_manager = subject.user.has_role(Role.MANAGER, subject.site.pk)
        if is_manager and (
            self.is_base_doubtful or (subject.old and subject.old.details.get("assumed"))
        ):
            self.fields["assumed"] = forms.BooleanField(
                label="Not measured: these are the values that I assume the ring had when new",
                required=False,
            )

    def planned_points(self) -> list[str]:
        return list(self.first.entry.readings) if self.first else []

    def reading_at(self, row: int) -> str:
        return str(self.cleaned_data[f"reading_{row}"])

    def rows(self) -> Iterator[tuple[BoundField, BoundField, Decimal | None, bool]]:
        """Each point's name, reading and base, and whether it is tucked away until needed."""
        for row in range(self.row_count):
            name, reading = self[f"point_{row}"], self[f"reading_{row}"]
            base = self.base.base.get(point_key(name.value() or "")) if self.base else None
            is_spare = row >= self.shown_count and not (name.value() or reading.value())
            yield name, reading, base.base_mm if base else None, is_spare

    def own_fields(self) -> list[BoundField]:
        return self.fields_named(*self.detail_fields)

    def readings(self) -> dict[str, str]:
        readings: dict[str, str] = {}
        for row in range(self.row_count):
            name, text = self.cleaned_data[f"point_{row}"], self.reading_at(row)
            if not text:
                continue  # not measured, which is not zero
            self.fields_by_point[" ".join(name.split())] = f"reading_{row}"
            if name in readings:
                self.refuse(f"point_{row}", "This point is named twice.")
            readings[name] = text
        return readings

    def draft(self) -> Draft:
        life, doubted = self.subject.life, self.subject.doubted
        if doubted:
            self.cleaned_data |= {
                "date": doubted.date,
                "hours": None,
                "inspector": "",
                "assumed": True,
            }
        draft = super().draft()
        if draft.details.get("assumed") and draft.hours is not None:
            self.refuse("hours", "Empty this, or untick “Not measured”.")
        if draft.details.get("assumed") and life and life.fittings:
            # It stands for the ring as it was fitted, whenever it is entered.
            begun = [stay.start.date for stay in life.fittings if stay.start.date <= draft.date]
            draft.date, draft.hours = max(begun, default=life.fittings[0].start.date), None
        return draft

    def warning(self, draft: Draft) -> str:
        if self.cleaned_data["confirmed"]:
            return ""
        question = self.question_about(draft.checked_entry()._replace(details=draft.details))
        return question and f"{question} Nothing is saved yet. Change it, or confirm."

    def question_about(self, entry: Entry) -> str:
        points = self.first.base if self.first and not entry.details.get("assumed") else {}
        base_mm = {key: point.base_mm for key, point in points.items()}
        return unit_warning(entry, base_mm, self.base is None) or self._doubt_about(
            entry._replace(details={})
        )

    def _doubt_about(self, entry: Entry) -> str:
        """What the rules will ask of this record's unit, while it is easy to mend."""
        life, setup, old = self.subject.life, self.subject.setup, self.subject.old
        if life is None or life.present is None or setup is None:
            return ""
        machine, place = life.present.seat
        new = entry._replace(id="new", machine=machine, place=place)
        others = [each for each in life.entries if old is None or each.id != old.pk.hex]
        doubts = judge_wear(trace_life([*others, new], {}), setup).doubts
        return next((d.cause for d in doubts if d.kind is Kind.UNIT and d.entry is new), "")

    def _find_first(self) -> Measurement | None:
        """On this machine. It is the base, unless the limit is for total play."""
        subject = self.subject
        assert subject.life is not None
        assert subject.setup is not None
        limit = subject.setup.limits[subject.kind]
        wear = judge_method(
            subject.kind, subject.life, limit, subject.setup.policy, subject.setup.test
        )
        self.is_base_doubtful = wear.doubtful_base is not None
        is_old = wear.base and subject.old and wear.base.entry.id == subject.old.pk.hex
        if is_old or subject.doubted:
            return None
        return wear.base
