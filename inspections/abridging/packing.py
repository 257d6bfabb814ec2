"""An abridgement as text. A meter's many readings are unpacked only as they are looked at."""

import datetime
from collections.abc import Callable, MutableSequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import orjson

from inspections.abridging.abridgement import Abridgement
from inspections.entry import Entry
from inspections.history import entries_from_rows, row_of
from inspections.rules.meter import Meter, Past, Query

_Json = dict[str, Any]


class _Unpacking[T](MutableSequence[T]):
    """A list whose items are either of their `kind` or still packed."""

    def __init__(self, items: list[Any], kind: type[T], unpack: Callable[[Any], T]) -> None:
        self._items, self._kind, self._unpack = items, kind, unpack

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: Any) -> Any:
        item = self._items[index]
        if type(item) is self._kind:
            return item
        if type(item) is list:
            return [each if type(each) is self._kind else self._unpack(each) for each in item]
        return self._unpack(item)

    def __setitem__(self, index: Any, value: Any) -> None:
        self._items[index] = value

    def __delitem__(self, index: Any) -> None:
        del self._items[index]

    def insert(self, index: int, value: T) -> None:
        self._items.insert(index, value)

    def __copy__(self) -> _Unpacking[T]:
        return _Unpacking(self._items.copy(), self._kind, self._unpack)


def pack(abridgement: Abridgement) -> str:
    pasts = {}
    for machine, past in abridgement.pasts.items():
        names: dict[int, list[str]] = {}
        for name, meter in past.views.items():
            names.setdefault(id(meter), []).append(name)
        views = [(same, _packed(past.views[same[0]])) for same in names.values()]
        pasts[machine] = past.day, views
    return orjson.dumps([list(map(row_of, abridgement.entries)), pasts]).decode()


def machines_in(text: str) -> list[str]:
    return list(orjson.loads(text)[1])


@lru_cache(maxsize=4)  # a record is placed and then judged on the same one
def unpack(text: str) -> Abridgement:
    rows, packed = orjson.loads(text)
    entries = entries_from_rows(rows)
    by_id = {entry.id: entry for entry in entries}
    pasts = {}
    for machine, (day, views) in packed.items():
        meters = ((names, _unpacked(meter, by_id)) for names, meter in views)
        by_name = {name: meter for names, meter in meters for name in names}
        pasts[machine] = Past(datetime.date.fromisoformat(day), by_name)
    return Abridgement(entries, pasts)


def _packed(meter: Meter) -> _Json:
    return {
        "dates": [day.toordinal() for day in meter.dates],
        "runs": " ".join(map(str, meter.runs)),
        "run_by_entry": {key: str(run) for key, run in meter.run_by_entry.items()},
        "offset": str(meter.offset),
        "queries": [(entry.id, reason) for entry, reason in meter.queries],
        "stops": [entry.id for entry in meter.stops],
        "has_lost_start": meter.has_lost_start,
        "last_time": meter.last_time,
    }


def _unpacked(packed: _Json, by_id: dict[str, Entry]) -> Meter:
    return Meter(
        dates=_Unpacking(packed["dates"], datetime.date, datetime.date.fromordinal),
        runs=_Unpacking(packed["runs"].split(), Decimal, Decimal),
        run_by_entry={key: Decimal(run) for key, run in packed["run_by_entry"].items()},
        offset=Decimal(packed["offset"]),
        queries=[Query(by_id[key], reason) for key, reason in packed["queries"]],
        stops=[by_id[key] for key in packed["stops"]],
        has_lost_start=packed["has_lost_start"],
        last_time=packed["last_time"] and datetime.time.fromisoformat(packed["last_time"]),
    )
