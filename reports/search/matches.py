"""What a few words name, among all that a person may see."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import Model, Q, QuerySet
from django.urls import reverse

from fleet.models import Machine, Ring, Site, User
from fleet.models.searching import has_words, words_of
from fleet.names import squeezed
from planning.models import Condition
from planning.views.headline import Headline, headlines_of
from reports.catalogue.machine_search import search_types
from reports.catalogue.search import SearchForm, search
from reports.search.words import best_keys, names_ring

MOST_SHOWN = 20


class Match(NamedTuple):
    name: str
    url: str
    about: list[str]
    headline: Headline | None = None


class Group(NamedTuple):
    heading: str
    matches: Sequence[Match]
    has_more: bool


def find(user: User, text: str) -> list[Group]:
    """Each word has to match, in any of a thing's names."""
    words, sites = words_of(text), list(Site.objects.visible_to(user).only("name"))
    found = {
        "Rings": _rings(user, words, names_ring(text, sites)),
        "Machines": _machines(user, words, has_words(words, sites)),
        "Sites": _sites(sites, words),
        "Machine types": [Match(each.name, each.url, []) for each in search_types(user, text)],
        "Ring models": _ring_models(user, text),
    }
    return [
        Group(heading, matches[:MOST_SHOWN], len(matches) > MOST_SHOWN)
        for heading, matches in found.items()
        if matches
    ]


def _rings(user: User, words: list[str], has_them: Q) -> list[Match]:
    found = Condition.objects.visible_to(user).filter(has_them)
    keys = best_keys(found.order_by("-is_active", "sort_name", "pk"), words, MOST_SHOWN + 1)
    rows = Ring.objects.visible_to(user).select_related("machine", "site", "condition")
    rings = _in_order(rows.defer("condition__working"), keys)
    headlines = headlines_of(rings, user)
    return [
        Match(
            str(ring),
            ring.get_absolute_url(),
            _about(ring.site, ring.condition.model_or_type, ring.serial),
            headlines[ring.pk],
        )
        for ring in rings
    ]


def _machines(user: User, words: list[str], has_them: Q) -> list[Match]:
    rows = Machine.objects.visible_to(user)
    keys = best_keys(rows.filter(has_them).order_by("sort_name", "pk"), words, MOST_SHOWN + 1)
    return [
        Match(each.name, each.get_absolute_url(), _about(each.site, each.type_name, each.serial))
        for each in _in_order(rows.select_related("site"), keys)
    ]


def _in_order[M: Model](rows: QuerySet[M], keys: list[Any]) -> list[M]:
    return sorted(rows.filter(pk__in=keys), key=lambda row: keys.index(row.pk))


def _about(site: Site, model: str, serial: str) -> list[str]:
    return [words for words in (str(site), model, serial and f"serial {serial}") if words]


def _sites(sites: list[Site], words: list[str]) -> list[Match]:
    return [
        Match(str(site), f"{reverse('fleet')}?site={site.pk}", [])
        for site in sites
        if words and all(word in squeezed(site.name) for word in words)
    ]


def _ring_models(user: User, text: str) -> list[Match]:
    form = SearchForm({"q": text})
    entries = search(user, form.cleaned_data) if form.is_valid() else []
    return [Match(each.spec.model, each.url, [each.spec.maker]) for each in entries]
