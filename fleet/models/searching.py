"""Matches typed words against stored `search_text`, which an index holds whole."""

from collections.abc import Iterable, Sequence

from django.db.models import Q

from fleet.models import Site
from fleet.names import squeezed

MOST_WORDS = 6


def words_of(text: str) -> list[str]:
    return [word for word in map(squeezed, text.split()) if word][:MOST_WORDS]


def has_words(words: Sequence[str], sites: Iterable[Site]) -> Q:
    """Each is in the row's own text, or in the name of its site. No words find nothing."""
    names = {site.pk: squeezed(site.name) for site in sites}
    found = Q() if words else Q(pk__in=[])
    for word in words:
        at_sites = [pk for pk, name in names.items() if word in name]
        found &= Q(site__in=at_sites) | Q(search_text__contains=word)
    return found
