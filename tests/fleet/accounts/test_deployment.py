"""Real servers: the first run, plain HTTP, and what a TLS proxy under a sub-path sends."""

import http.client
import re

import pytest
import yaml

from slewlog.config.address import base_url
from tests.support.accounts import NEW_PASSWORD, link_in, path_in, submit
from tests.support.command import python, slewlog
from tests.support.homes import migrated
from tests.support.servers.serving import serving, visitor

pytestmark = pytest.mark.processes
PUBLIC = "https://rings.example.org:8443"
ADMIN = {"email": "ada@example.org", **NEW_PASSWORD}
MEGABYTE = 1024 * 1024


def test_the_first_run_over_plain_http_and_a_lock_across_processes(tmp_path):
    ada = visitor()
    with serving(migrated(tmp_path)) as first:
        assert submit(ada, link_in(first.output), ADMIN).url == f"{first.url}/machines/add/"
        assert ada.get(f"{first.url}/people/").url == f"{first.url}/people/"
        with serving(tmp_path) as second:
            assert "first-run" not in second.output
            form = {"login": ADMIN["email"], "password": "wrong"}
            pages = [
                submit(visitor(), f"{server.url}/accounts/login/", form).text
                for server in (first, second) * 3
            ]
    assert ["Too many failed" in page for page in pages] == [False] * 5 + [True]


@pytest.fixture(scope="module")
def proxied(tmp_path_factory):
    variables = {"SLEWLOG_BASE_URL": f"{PUBLIC}/slew/", "SLEWLOG_STRANGER_RATE_LIMIT": "40"}
    with serving(migrated(tmp_path_factory.mktemp("proxied")), **variables) as server:
        yield server


def through_proxy(server, path, data=None, client="192.0.2.1", scheme="https", **headers):
    headers |= {"X-Forwarded-For": client, "X-Forwarded-Proto": scheme, "Origin": PUBLIC}
    method = "POST" if data else "GET"
    return visitor().request(
        method, server.url + path, data=data, headers=headers, allow_redirects=False
    )


def test_behind_a_proxy_links_and_cookies_stay_under_the_sub_path(proxied):
    assert link_in(proxied.output).startswith(f"{PUBLIC}/slew/accounts/first-run/")
    path = path_in(proxied.output)
    token = through_proxy(proxied, path).cookies["csrftoken"]
    form = ADMIN | {"csrfmiddlewaretoken": token}
    made = through_proxy(proxied, path, form, Cookie=f"csrftoken={token}")
    assert made.headers["Location"] == "/slew/machines/add/"
    assert made.headers["Strict-Transport-Security"] == "max-age=31536000"
    assert {(cookie.path, cookie.secure) for cookie in made.cookies} == {("/slew", True)}
    session = f"slewlog_session={made.cookies['slewlog_session']}"
    page = through_proxy(proxied, "/slew/people/", Cookie=session).text
    links = set(re.findall(r'(?:href|src|action)="(/[^"]*)"', page))
    assert {link[:6] for link in links} == {"/slew/"}
    for link in ("/slew/static/css/app.css", "/static/css/app.css"):  # a proxy may strip the path
        assert through_proxy(proxied, link).status_code == 200


def test_plain_http_at_the_proxy_is_sent_to_the_public_address(proxied):
    response = through_proxy(proxied, "/slew/people/?q=a", scheme="http")
    assert response.headers["Location"] == f"{PUBLIC}/slew/people/?q=a"


def test_clients_are_told_apart_by_the_address_that_the_proxy_saw(proxied):
    def status(client):
        return through_proxy(proxied, "/slew/api/v1/rings/", client=client).status_code

    # Over twice the limit, since a new minute may start; the first address is the client's claim.
    assert 429 in [status(f"10.0.0.{n}, 192.0.2.7") for n in range(82)]
    assert status("192.0.2.8") == 401


def test_the_schema_comes_as_json_or_yaml_and_names_the_sub_path(proxied):
    schema = through_proxy(proxied, "/slew/api/v1/schema/").json()
    assert schema["servers"] == [{"url": "/slew"}]
    assert "/api/v1/records/" in schema["paths"]
    assert through_proxy(proxied, "/slew/api/v1/schema.json").json() == schema
    for path in ("schema.yaml", "schema/?format=yaml"):
        text = through_proxy(proxied, f"/slew/api/v1/{path}").text
        assert text.startswith("openapi: 3")
        assert yaml.safe_load(text) == schema


@pytest.mark.parametrize(
    ("path", "megabytes", "expect", "status"),
    [
        ("api/v1/records/", 30, "", 413),
        ("api/v1/records/", 6, "100-continue", 413),
        ("sheets/", 200, "100-continue", 100),
        ("sheets/", 2000, "", 413),
    ],
)
def test_a_large_body_is_judged_on_its_headers(proxied, path, megabytes, expect, status):
    connection = http.client.HTTPConnection("127.0.0.1", proxied.port, timeout=60)
    headers = {"Content-Length": megabytes * MEGABYTE, "Expect": expect}
    connection.request("POST", f"/slew/{path}", headers=headers)
    assert int(connection.sock.recv(12)[-3:]) == status
    connection.close()


def manage(home, *arguments, **variables):
    return python(home, "-m", "manage", *arguments, **variables)


def test_the_deployment_check_is_clean_with_https(tmp_path):
    arguments = ("check", "--deploy", "--fail-level", "WARNING")
    result = manage(tmp_path, *arguments, SLEWLOG_BASE_URL=PUBLIC)
    assert result.returncode == 0, result.stderr


def test_the_demo_shares_no_cookie_with_the_real_fleet(tmp_path):
    def cookies(demo):
        output = manage(tmp_path, "diffsettings", "--all", SLEWLOG_DEMO=demo).stdout
        return set(re.findall(r"(?:SESSION|CSRF)_COOKIE_NAME = (.+)", output))

    assert len(cookies("0") | cookies("1")) == 4


@pytest.mark.parametrize("address", ["rings.example.org", "https://a.example:99999", "http://a/?b"])
def test_a_bad_base_url_is_named(tmp_path, address):
    result = slewlog(tmp_path, "user", "list", SLEWLOG_BASE_URL=address)
    assert result.returncode == 2
    assert f"SLEWLOG_BASE_URL: {address!r} is not an address" in result.stderr


def test_the_base_url_is_spelled_as_a_browser_spells_its_origin(monkeypatch):
    monkeypatch.setenv("SLEWLOG_BASE_URL", "HTTPS://Rings.Example.org:443/Slew/")
    assert base_url().geturl() == "https://rings.example.org/Slew"
