"""A column that would be left out, but may hold the rings' serials.

Without them, a worn ring that moves to another machine starts again as a new one.
"""

import datetime
import re
from collections import defaultdict
from contextlib import suppress
from itertools import islice, pairwise

import numpy as np

from catalog.ring_models.lookup import find_model
from inspections import kinds
from sheets.mapping.dates import is_date, parse_date
from sheets.mapping.headings import IGNORE, find_kind, is_worked_out
from sheets.mapping.names import loose_key, name_key
from sheets.mapping.vocabulary import has, without
from sheets.proposing.proposal import SAMPLED, Proposal

_MOST_RINGS = 100_000
_SERIAL = re.compile(r"(?=.*\d)(?!\d+[.,]\d+$).{3,40}")


def ask_of_unread_serials(p: Proposal) -> None:
    """Takes the columns that lost to a rival too, as "Bearing No" does to "Model"."""
    if p.block.is_form or any(any(p.block.columns[at].texts) for at in _rings_own(p)):
        return
    for at in p.of("", IGNORE):
        heading = p.heading(at)
        is_named = has(heading, "the_ring") and not without(heading, "the_ring", "name_suffix")
        if not heading or p.is_chosen(at) or (is_worked_out(heading) and not is_named):
            continue
        if p.mostly(at, _is_like_serial) and ((is_named and changes_rings(p)) or _moves(p, at)):
            others = dict.fromkeys(p.of("serial"), IGNORE)
            p.ask(
                [at],
                f"{p.name(at)} may say which ring is which. What does it hold?",
                p.answer("The ring's serial", others | {at: "serial"}),
                p.answer("Leave it out", {at: IGNORE}),
            )


def changes_rings(p: Proposal) -> bool:
    texts = (text for at in p.of("kind") for text in islice(p.block.columns[at].texts, SAMPLED))
    return any(find_kind(text) in (kinds.INSTALLED, kinds.REMOVED) for text in texts)


def _rings_own(p: Proposal) -> list[int]:
    """A bare Serial may be the machine's."""
    bare = [at for at in p.of("serial") if p.is_among(at, "unowned") and not p.is_chosen(at)]
    return [at for at in p.of("serial", "ring_id") if at not in bare]


def _is_like_serial(text: str) -> bool:
    return bool(_SERIAL.fullmatch(text)) and not is_date(text) and not find_model(text)


def _moves(p: Proposal, at: int) -> bool:
    """Whether a cell stays with one machine for several visits, and then passes to another."""
    if not (p.of("date") and p.of("machine")) or p.is_length(at):
        return False
    columns = [p.block.columns[each] for each in (at, p.of("machine")[0], p.of("date")[0])]
    cells, machines, dates = (column.texts for column in columns)
    if len(cells) > _MOST_RINGS:  # another system's key for each row
        return False
    sizes = len(cells), len(machines), len(dates)
    visits = np.unique(np.ravel_multi_index([column.codes for column in columns], sizes))
    keys = [loose_key(text) if _SERIAL.fullmatch(text) else "" for text in cells]
    names = list(map(name_key, machines))
    seen: defaultdict[str, defaultdict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for cell, machine, day in np.transpose(np.unravel_index(visits, sizes)).tolist():
        if keys[cell] and names[machine] and dates[day]:
            seen[keys[cell]][names[machine]].add(dates[day])
    shared = [list(stays.values()) for stays in seen.values() if len(stays) > 1]
    return any(_in_turn(stays, day_first) for stays in shared for day_first in (True, False))


def _in_turn(stays: list[set[str]], day_first: bool) -> bool:
    days: list[list[datetime.date]] = []
    with suppress(ValueError):
        days = sorted(sorted(parse_date(text, day_first)[0] for text in stay) for stay in stays)
    is_kept = any(len(stay) > 1 for stay in days[:-1])
    return is_kept and all(left[-1] <= came[0] for left, came in pairwise(days))
