"""Chromium for the tests marked `browser`. Without it they are skipped, except in CI."""

import os
import shutil

import pytest
from django.conf import settings
from django.test import Client

TABLET = {"width": 820, "height": 1180}
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
# Chromium without its windows and toolbars, which does the same with less work.
_SHELL = "chromium-headless-shell"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_FRUGAL = [
    # Not --in-process-gpu: with it, Chromium now and then crashes as it starts or stops.
    *("--disable-gpu", "--disable-software-rasterizer"),
    "--enable-features=NetworkServiceInProcess2",
    # No page lives long enough to repay an optimising compiler.
    "--js-flags=--no-maglev --no-turbofan --no-flush-bytecode --min-semi-space-size=32",
]
_FEATURES_OFF = [
    # Pages behind the address bar, which each new window loads: two thirds of a short test's work.
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup"),
    # Playwright turns these off itself, but Chromium heeds only the last list that it is given.
    *("AimEnabled", "AvoidCorsURLLoaderRestartOnRedirect", "AvoidUnnecessaryBeforeUnloadCheckSync"),
    *("DestroyProfileOnBrowserClose", "HttpsFirstBalancedModeAutoEnable", "HttpsUpgrades"),
    *("LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints"),
    *("PaintHolding", "PreconnectToSearch", "ThirdPartyStoragePartitioning"),
]


def missing(what):
    """Skips a test whose tool is absent. CI must have every tool, so there it fails."""
    if os.environ.get("CI"):
        pytest.fail(f"{what}, and CI may not skip tests")
    pytest.skip(what)


def launch(chromium, *arguments, needs_camera=False, **options):
    names = _NAMES if needs_camera else (_SHELL, *_NAMES)
    path = os.environ.get("SLEWLOG_TEST_CHROMIUM") or next(
        filter(None, map(shutil.which, names)), None
    )
    if not path:
        missing("Chromium was not found, so browser tests are skipped")
    features = f"--disable-features={','.join(_FEATURES_OFF)}"
    flags = [*_QUIET, *_FRUGAL, features, *arguments]
    return chromium.launch(executable_path=path, args=flags, **options)


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)  # there are more workers than cores
    with sync_playwright() as playwright:
        chromium = launch(playwright.chromium)
        yield chromium
        chromium.close()


@pytest.fixture
def open_page(browser, live_server):
    """`open_page(user)` gives a tablet-sized page, signed in. Script errors fail the test."""
    contexts, errors = [], []

    def note_blocked(message):
        if "Content Security Policy" in message.text:
            errors.append(message.text)

    def open_as(user=None, **options):
        context = browser.new_context(**{"base_url": live_server.url, "viewport": TABLET} | options)
        contexts.append(context)
        if user is not None:
            client = Client()
            client.force_login(user)
            name = settings.SESSION_COOKIE_NAME
            cookie = {"name": name, "value": client.cookies[name].value, "url": live_server.url}
            context.add_cookies([cookie])
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", note_blocked)
        return page

    yield open_as
    for context in contexts:
        context.close()
    assert errors == []
