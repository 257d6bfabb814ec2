"""Crew's requests to correct a record. Each is a note whose `corrects` detail names the record."""

from collections.abc import Sequence
from typing import NamedTuple

from inspections import kinds
from inspections.entry import Entry
from inspections.rules.doubts import Action, Doubt, Kind

REQUEST_DETAILS = ("corrects", "proposed")


class Request(NamedTuple):
    note: Entry
    target: Entry

    @property
    def is_about_wear(self) -> bool:
        proposed = self.note.details.get("proposed")
        kind = proposed.get("kind") if isinstance(proposed, dict) else None
        return not kinds.WEAR_KINDS.isdisjoint({self.target.kind, str(kind)})

    @property
    def doubt(self) -> Doubt:
        remedy = "A manager must accept or decline the edit."
        actions = (Action.ANSWER_REQUEST,)
        return Doubt(Kind.CORRECTION_REQUESTED, str(self), remedy, actions, self.target)

    def __str__(self) -> str:
        label = kinds.LABELS[self.target.kind]
        return f"{label} of {self.target.date} was edited by the crew and may be wrong as stored."


def open_requests(entries: Sequence[Entry]) -> list[Request]:
    """From a ring's valid records. Correcting or voiding the target answers its requests."""
    notes = [e for e in entries if e.kind == kinds.NOTE and "corrects" in e.details]
    by_id = {entry.id: entry for entry in entries} if notes else {}
    targets = ((note, by_id.get(str(note.details["corrects"]))) for note in notes)
    return [Request(note, target) for note, target in targets if target is not None]
