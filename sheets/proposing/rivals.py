"""Two columns that claim one field."""

import re
from contextlib import suppress
from itertools import pairwise

from catalog.ring_models.lookup import find_model
from sheets.mapping.dates import parse_date
from sheets.mapping.headings import IGNORE, MEASURED, words
from sheets.mapping.meanings import MEANINGS
from sheets.mapping.vocabulary import has
from sheets.proposing.proposal import Proposal

_SEVERAL = (*MEASURED, IGNORE, "", "point_part")
_HOURS_A_DAY, _HOURS_A_MONTH = 24, 744


def settle_rivals(p: Proposal) -> None:
    for field in sorted({label.field for label in p.labels} - set(_SEVERAL)):
        rivals = sorted(p.of(field), key=lambda at: _rank(p, at), reverse=True)
        best, *others = rivals
        filled = [at for at in others if any(p.block.columns[at].texts)]
        tied = [at for at in filled if _is_tied(p, best, at)]
        for at in others:
            # It may yet be a reading, or tell two machines apart.
            is_open = field == "value" or (
                field in ("site", "machine", "ring", "point") and not p.is_among(at, "weak")
            )
            if at in p.free and is_open and at not in tied and not _is_key(p, at):
                p.take(at, "")
            elif at not in p.free and field == "point":
                p.take(at, "point_part")
            else:
                p.settle(at, IGNORE)
        if tied and field not in ("note", "inspector"):
            _ask(p, field, sorted([best, *tied]))
    _check_meter(p)


def _rank(p: Proposal, at: int) -> tuple[bool, ...]:
    name, field = words(p.heading(at)), p.labels[at].field
    fits = {
        "model": lambda: p.mostly(at, find_model),
        "hours": lambda: has(name, "meter"),
        "point": lambda: not _is_key(p, at),
        "serial": lambda: not p.is_among(at, "unowned"),
    }.get(field, bool)()
    is_weak = p.is_among(at, "weak") or (field == "hours" and has(name, "period"))
    return at not in p.free, any(p.block.columns[at].texts), fits, name == words(field), not is_weak


def _is_key(p: Proposal, at: int) -> bool:
    """Another system's number for the row."""
    return p.labels[at].field == "point" and p.mostly(at, re.compile(r"\d{4,}").fullmatch)


def _is_tied(p: Proposal, best: int, at: int) -> bool:
    field = p.labels[at].field
    if best not in p.free:
        return at not in p.free and field != "point"
    if field == "hours":
        return _rank(p, at) == _rank(p, best) or p.greatest(at) > p.greatest(best)
    return _rank(p, at) == _rank(p, best)


def _ask(p: Proposal, field: str, tied: list[int]) -> None:
    names = " and ".join(p.name(at) for at in tied)
    cause = f"{names} both look like the column {field}."
    if len({words(p.heading(at)) for at in tied}) < len(tied):
        p.book.fault(p.block.heading_cells[tied[-1]], "", f"{cause} Rename one.")
        return
    choices = [p.answer(p.heading(at), dict.fromkeys(tied, IGNORE) | {at: field}) for at in tied]
    if field == "point":
        together = dict.fromkeys(tied, "point_part") | {tied[0]: field}
        choices.insert(0, p.answer("Together they name the point", together))
    if field == "value":
        repeats = dict.fromkeys(tied, "repeat")
        choices.append(p.answer("They are repeats of one reading", repeats))
        if len(tied) == 2:
            choices.append(p.answer("They are two dial readings", dict.fromkeys(tied, "dial")))
    if field in ("site", "machine") and len(tied) == 2 and not p.has("site"):
        choices += [
            p.answer(
                f"{p.heading(b)}, at the site or vessel under {p.heading(a)}",
                {a: "site", b: "machine"},
            )
            for a, b in (tied, tied[::-1])
        ]
    p.ask(tied, f"{cause} Which holds: {MEANINGS.get(field, field).lower()}?", *choices)


def _check_meter(p: Proposal) -> None:
    """The hours of a day or a month, taken for the meter, would put off every task."""
    for at in p.open("hours"):
        is_list = not (p.of("kind", "value", *MEASURED) or "kind" in p.block.stated)
        is_period = is_list and (has(p.heading(at), "period") or _falls(p, at))
        is_lone = len(p.block.columns[at]) == 1 and words(p.heading(at)) == "hours"
        is_small = 0 < p.greatest(at) <= (_HOURS_A_MONTH if is_period else _HOURS_A_DAY)
        is_small &= not is_lone
        if is_list and is_small and p.has("date") and not has(p.heading(at), "meter"):
            p.ask(
                [at],
                f"{p.name(at)} may be the hours worked in a day or a month. Is it the meter?",
                p.answer("It is the hour meter", {at: "hours"}),
                p.answer("It is the hours worked: leave it out", {at: IGNORE}),
            )


def _falls(p: Proposal, at: int) -> bool:
    """Whether a machine's hours are lower on a later day, by either order of day and month."""
    if not (p.of("date") and p.of("machine")):
        return False
    dates, machines = (p.block.columns[p.of(field)[0]] for field in ("date", "machine"))
    falls = []
    for day_first in (True, False):
        with suppress(ValueError):
            rows = sorted(
                (machines[row], parse_date(dates[row], day_first)[0], hours)
                for row, hours in enumerate(p.figures(at))
                if hours is not None
            )
            falls.append(any(a[0] == b[0] and a[2] > b[2] for a, b in pairwise(rows)))
    return bool(falls) and all(falls)
