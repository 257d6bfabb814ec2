"""Nothing that one site's admin can read or send touches another site."""

import pytest
from django.apps import apps
from django.urls import reverse

from fleet.bulk import fetch_rows
from fleet.models import Role, SiteScoped
from tests.access.routes import ROUTES, paths_of
from tests.access.stock import stock_site
from tests.access.visiting import Visitor, fields_naming, undone

pytestmark = pytest.mark.slow


def is_a_list(route):
    return route.opens and not route.names_a_thing and route.changes > Role.VIEWER


def readings_of(user, requests):
    visitor = Visitor(user)
    return [visitor.get(path, query)[:3] for path, query in requests]


def difference(first, second):
    first, second = str(first), str(second)
    at = next(i for i in range(len(first)) if first[i] != second[i : i + 1])
    return [text[max(at - 40, 0) : at + 60] for text in (first, second)]


def test_every_answer_is_the_same_whether_or_not_another_site_exists(home):
    """This catches what a marker cannot: a count, a total, a chart, an id that is known."""
    with undone():
        other = stock_site("quagga")
        filters = [
            {"site": other.site.pk},
            {"ring": other.ring.pk, "person": other.person.pk, "owner": other.person.pk},
            {"machine": other.machine.pk, "model": other.own_model_name, "everyone": "1"},
            {"q": other.marker},
        ]
        requests = [
            (path, query)
            for name, route in ROUTES.items()
            for path in paths_of(name, home)
            for query in ([{}, *filters] if is_a_list(route) else [{}])
        ]
        requests += [
            (path, {})
            for name, route in ROUTES.items()
            if route.names_a_thing and route.opens
            for path in {*paths_of(name, other), *paths_of(name, home, other)}
            if path not in paths_of(name, home)
        ]
        requests += [
            (reverse(name, args=[other.own_model_name]), {})
            for name in ("catalogue-model", "api-model")
        ]
        beside_it = readings_of(home.admin, requests)
    alone = readings_of(home.admin, requests)
    pairs = zip(requests, beside_it, alone, strict=True)
    assert [(request, difference(a, b)) for request, a, b in pairs if a != b] == []


def reader_of(stock):
    """It gives every row that this site's admin can see."""
    scoped = [m for m in apps.get_models() if isinstance(m._default_manager.all(), SiteScoped)]
    # Ordered, as PostgreSQL may change its plan, and so its order, from one query to the next.
    rows = {m: m._default_manager.visible_to(stock.admin).order_by("pk") for m in scoped}
    queries = {m: found.values().query.sql_with_params() for m, found in rows.items()}
    return lambda: {m: fetch_rows(*query) for m, query in queries.items()}


def test_naming_another_sites_things_in_a_form_changes_nothing_there(home, other):
    visitor, their_rows = Visitor(home.admin), reader_of(other)
    before = their_rows()
    ours, theirs = fields_naming(home), fields_naming(other)
    groups = (("site", "sites"), ("ring",), ("spare", "task"), ("assignee", "owner"))
    forgeries = [{key: theirs[key] for key in group} for group in groups]
    by_api = [
        {"replaces": str(other.record.pk)},
        {"ring": "", "machine": other.machine.pk, "kind": "hours"},
        {"author": other.person.email},
    ]
    faults, forms_that_store = [], set()

    def attempt(name, url, fields):
        with undone():
            answer = visitor.post_and_keep(url, fields)
            has_changed = answer.tables_written and their_rows() != before
        if has_changed or other.marker in answer.text.lower() or answer.status >= 500:
            faults.append((name, answer.status, fields))
        return answer

    for name in (
        name for name, route in ROUTES.items() if Role.CREW <= route.changes <= Role.ADMIN
    ):
        path = paths_of(name, home)[0]
        attempts = [(url, ours) for url in paths_of(name, home, other)[:1] if url != path]
        attempts.append((path, theirs))
        if attempt(name, path, ours).tables_written:
            forms_that_store.add(name)
            attempts += [(path, ours | forged) for forged in forgeries]
            attempts += [(path, ours | forged) for forged in by_api if name.startswith("api-")]
        for url, fields in attempts:
            attempt(name, url, fields)
    assert faults == []
    # So the forms were filled well enough to do harm.
    assert forms_that_store >= {
        *("machine-add", "machine-edit", "ring-add", "ring-fit", "ring-replace", "work-assign"),
        *("interval-add", "interval-edit", "own-model-add", "own-model-edit"),
        *("person-invite", "person", "webhooks", "api-records", "api-attachments", "finding"),
    }
