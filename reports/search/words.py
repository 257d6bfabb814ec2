"""Which rings typed words name, and which matches come first."""

import re
from collections.abc import Iterable, Sequence
from typing import Any
from uuid import UUID

from django.db.models import F, Q, QuerySet, Value
from django.db.models.functions import StrIndex

from fleet.models import Ring, Site
from fleet.models.searching import has_words, words_of
from fleet.names import END_OF_NAMES, squeezed

# A label's `short_code`; an older label's, which is its start; or the address that a scanner types.
_CODE = re.compile(r"(?:.*#ring)?(?P<start>[0-9a-f]{32}|[0-9a-f]{8})(?P<end>[0-9a-f]{6})?")


def names_ring(text: str, sites: Iterable[Site]) -> Q:
    """For conditions: the text is the code on the ring's label, or has its words."""
    found = has_words(words_of(text), sites)
    code = _CODE.fullmatch(squeezed(text))
    if code is None:
        return found
    first, last = (UUID(code["start"].ljust(32, digit)) for digit in "0f")
    labelled = Ring.everything.filter(pk__range=(first, last), pk__endswith=code["end"] or "")
    if not labelled.exists():  # a serial number, say, whose search keeps its index
        return found
    kept = labelled.exclude(merged_into=None).values("merged_into")
    return found | Q(pk__in=labelled.values("pk")) | Q(pk__in=kept)


def best_keys(in_order: QuerySet[Any], words: Sequence[str], most: int) -> list[Any]:
    """First those whose name or serial is as typed: Crane 1 before Crane 2, whose model has a 1.

    Each query walks an index in order, and stops when it has enough.
    """
    phrase = "".join(words)
    found = dict(in_order.values_list("pk", "search_text")[:most])
    first = [pk for pk, text in found.items() if phrase in text.partition(END_OF_NAMES)[0]]
    if len(first) < len(found) == most:
        at, end = (StrIndex("search_text", Value(part)) for part in (phrase, END_OF_NAMES))
        named = in_order.filter(search_text__contains=phrase).alias(at=at, end=end)
        first = list(named.filter(at__lt=F("end")).values_list("pk", flat=True)[:most])
    return list(dict.fromkeys([*first, *found]))[:most]
