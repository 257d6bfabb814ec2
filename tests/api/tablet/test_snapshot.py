import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from api.tablet.shell import installed_app
from fleet.models import Role
from inspections import lifecycle
from tests.support import build
from tests.support.accounts import client_of
from tests.support.tablet import days_ago

SESSION, RINGS = "/api/v1/tablet/", "/api/v1/tablet/rings/"


def test_only_sites_where_one_may_record(api_as, measured, crew, site):
    build.ring(build.site("South"), "TC-9")
    assert [(s["name"], s["rings"]) for s in api_as(crew).get(SESSION).json()["sites"]] == [
        ("North", 1)
    ]
    assert [ring["name"] for ring in api_as(crew).get(RINGS).json()["rings"]] == ["TC-1"]
    assert api_as(build.person(Role.VIEWER, site)).get(RINGS).json()["rings"] == []


def test_a_ring_has_its_base_its_limit_and_its_last_grease(api_as, measured, crew):
    build.record(measured, "lubrication", days_ago(measured.site, 60), details={"grease": "EP 2"})
    build.record(measured, "lubrication", days_ago(measured.site, 30))
    [ring] = api_as(crew).get(RINGS).json()["rings"]
    base = ring["methods"]["tilt"]["base"]
    assert (base["points"][0]["base_mm"], base["points"][0]["allowed_mm"]) == ("0.20", "1.3716")
    assert (base["details"]["boom"], ring["grease"]["last"]) == ("level, 12 m", "EP 2")
    assert ring["commissioning"] is None


def test_pages_hold_each_ring_once_in_a_fixed_number_of_queries(api_as, site, crew, monkeypatch):
    ids = sorted(str(build.ring(site, f"TC-{n}").pk) for n in range(5))
    monkeypatch.setattr("api.tablet.offline.views.RINGS_A_PAGE", 4)
    client = api_as(crew)
    client.get(SESSION)
    with CaptureQueriesContext(connection) as four:
        first = client.get(RINGS).json()
    count = len(four)
    with CaptureQueriesContext(connection) as one:
        second = client.get(RINGS, {"after": first["after"]}).json()
    assert [ring["id"] for ring in first["rings"] + second["rings"]] == ids
    assert (second["after"], len(one)) == (None, count)


def test_a_new_ring_names_the_one_it_replaced(api_as, measured, site, crew):
    new = lifecycle.add_spare(site, {"model": "A8-17P1DU"}, None)
    lifecycle.replace(measured, new, days_ago(site, 10), None, None)
    [ring] = api_as(crew).get(RINGS).json()["rings"]
    assert (ring["id"], ring["earlier"]) == (str(new.pk), [str(measured.pk)])


@pytest.mark.parametrize("query", ["site=x", f"site={10**30}", "ring=1x", "after=%00"])
def test_bad_filters(api_as, crew, query):
    assert api_as(crew).get(f"{RINGS}?{query}").status_code == 400


def test_the_app_needs_no_sign_in_but_its_data_does(client, db):
    paths = ["/tablet/", "/tablet/sw.js", "/tablet/app/0ld/main.js", SESSION, RINGS]
    assert [client.get(path).status_code for path in paths[:2] + paths[3:]] == [200, 200, 401, 401]
    assert client.get(paths[2]).status_code == 404


def test_the_apps_files_cost_no_query_and_do_not_vary_by_cookie(crew, django_assert_num_queries):
    """Else the worker misses the browser's cache, and the first load is fetched twice."""
    client = client_of(crew)
    with django_assert_num_queries(0):
        answer = client.get(f"/tablet/app/{installed_app().version}/main.js")
    assert answer.status_code == 200
    assert "Cookie" not in answer.get("Vary", "")
