"""Whether a ring is in service on a day, and where. `status` and `assess` list only those."""

import datetime
from collections.abc import Callable, Mapping
from typing import Protocol

from planning.judging.assessment import Assessment


class _Machine(Protocol):
    @property
    def retired_on(self) -> datetime.date | None: ...


def in_service_at[M: _Machine](
    assessment: Assessment,
    machines: Mapping[str, M],
    listed_at: tuple[M | None, str],
    has_records: bool,
    day_at: Callable[[M], datetime.date],
) -> tuple[M, str, datetime.date] | None:
    """Its machine, its place and the day there; None if it is not in service.

    The records up to the day decide. Only a ring that has none at all is where it is `listed_at`.
    """
    stay = assessment.life.present
    if not assessment.is_fitted or (stay is None and has_records):
        return None
    machine, place = (machines[stay.start.machine], stay.start.place) if stay else listed_at
    if machine is None:
        return None
    day = day_at(machine)
    return (machine, place, day) if machine.retired_on is None or day < machine.retired_on else None
