"""A mapping: what a sheet's columns, labels and cell values mean, as far as a person has said."""

import shlex
from collections import abc
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

READ, SKIP = "read", "skip"
NO_SAVED = "none"  # as `saved`: use no saved mapping, even one that fits
_SWITCHES = ("fill_down", "new_points")
_PLAIN = ("unit", "kind", "site", "encoding", "hidden_rows", "struck_rows", "hidden_columns")
_LISTS = {"sheets": "--sheet", "skip_sheets": "--skip-sheet", "hidden_sheets": "--hidden-sheet"}


@dataclass(frozen=True, slots=True)
class Mapping:
    """What is None or empty is left to the reader, which proposes or asks."""

    day_first: bool | None = None
    decimal: str = ""  # "." or ","
    unit: str = ""  # for readings that state none
    kind: str = ""  # for readings that state none
    site: str = ""  # for rows that state none
    encoding: str = ""
    fill_down: bool = False
    new_points: bool = False  # take points that the base lacks
    sheets: tuple[str, ...] = ()  # read only these
    columns: abc.Mapping[str, str] = field(default_factory=dict)  # heading: meaning
    labels: abc.Mapping[str, str] = field(default_factory=dict)  # above a table or form: meaning
    values: abc.Mapping[str, str] = field(default_factory=dict)  # "field:cell": what it stands for
    skip_sheets: tuple[str, ...] = ()
    hidden_sheets: tuple[str, ...] = ()  # those that are read
    hidden_rows: str = ""  # READ or SKIP, like the next two
    struck_rows: str = ""
    hidden_columns: str = ""
    saved: str = ""  # the name of a saved mapping that fills in the rest
    known: tuple[str, ...] = ()  # the headings that were confirmed; any other is asked about

    def merged(self, change: Mapping) -> Self:
        """This mapping, with what `change` settles."""
        changed: dict[str, Any] = {}
        for name, value in change.to_json().items():
            own = getattr(self, name)
            if isinstance(value, dict):
                value = {k: v for k, v in own.items() if k not in value} | value
            elif isinstance(value, list):
                value = tuple(dict.fromkeys([*own, *value]))
            changed[name] = value
        return replace(self, **changed)

    def to_json(self) -> dict[str, Any]:
        """Only what is settled."""
        settled = {}
        for name in (item.name for item in fields(self)):
            value = getattr(self, name)
            if value or (name == "day_first" and value is not None):
                plain = list if isinstance(value, tuple | list) else None
                plain_value = dict(value) if isinstance(value, abc.Mapping) else value
                settled[name] = plain(value) if plain else plain_value
        return settled

    @classmethod
    def from_json(cls, settled: abc.Mapping[str, Any]) -> Self:
        """Raises ValueError for anything that `to_json` could not have written."""
        blank, given = cls(), dict[str, Any]()
        for name, value in settled.items():
            if name not in {item.name for item in fields(cls)}:
                raise ValueError(f"A mapping has no {name!r}.")
            default = getattr(blank, name)
            if isinstance(default, tuple) and isinstance(value, list):
                value = tuple(value)
            is_right = isinstance(value, bool | None if default is None else type(default))
            if is_right and isinstance(value, tuple | dict):
                texts = [*value, *(value.values() if isinstance(value, dict) else ())]
                is_right = all(isinstance(text, str) for text in texts)
            if not is_right:
                raise ValueError(f"The mapping's {name!r} is of the wrong type.")
            given[name] = value
        return cls(**given)

    def as_options(self) -> str:
        """The same on the command line."""
        parts: list[str] = []
        if self.day_first is not None:
            parts.append("--day-first" if self.day_first else "--month-first")
        if self.decimal:
            parts += ["--decimal", "point" if self.decimal == "." else "comma"]
        parts += [f"--{name.replace('_', '-')}" for name in _SWITCHES if getattr(self, name)]
        given = [(f"--{name.replace('_', '-')}", getattr(self, name)) for name in _PLAIN]
        given += [("--mapping", self.saved)]
        given += [(flag, text) for name, flag in _LISTS.items() for text in getattr(self, name)]
        for name in ("columns", "labels", "values"):
            given += [(f"--{name[:-1]}", f"{k}={v}") for k, v in getattr(self, name).items()]
        for flag, text in given:
            if text:
                parts += [f"{flag}={text}"] if text.startswith("-") else [flag, text]
        return shlex.join(parts)
