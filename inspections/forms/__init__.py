"""Forms for records and rings."""

from inspections import kinds
from inspections.forms.bolts import BoltsForm
from inspections.forms.record import RecordForm
from inspections.forms.upkeep import (
    ListedReadingsForm,
    LubricationForm,
    MeterChangeForm,
    SampleForm,
    SealForm,
    TaskForm,
)
from inspections.forms.wear import WearForm

_FORMS: dict[str, type[RecordForm]] = {
    **dict.fromkeys(kinds.WEAR_KINDS, WearForm),
    **dict.fromkeys(kinds.BOLT_KINDS, BoltsForm),
    kinds.LUBRICATION: LubricationForm,
    kinds.SEAL: SealForm,
    kinds.GREASE_SAMPLE: SampleForm,
    kinds.TASK: TaskForm,
    kinds.METER_REPLACED: MeterChangeForm,
}


def form_for(kind: str) -> type[RecordForm]:
    return _FORMS.get(kind, ListedReadingsForm)
