"""axe-core on every office page, and the ring's tabs by keyboard and without scripts."""

from importlib.resources import files

import pytest
from playwright.sync_api import expect

from fleet.models import Role
from tests.access.routes import ROUTES, paths_of
from tests.access.stock import stock_site
from tests.support import build
from tests.support.accounts import with_password

pytestmark = pytest.mark.browser
DESKTOP = {"width": 1280, "height": 800}
TABLET = {"width": 820, "height": 1180}
# Those that depend on the layout, or on what it shows and hides. The rest are not run twice.
WIDTH_RULES = [
    *("scrollable-region-focusable", "target-size", "button-name", "link-name", "summary-name"),
    *("aria-hidden-focus", "empty-table-header", "page-has-heading-one", "landmark-unique"),
]
FAULTS = """async (runOnly) => {
  const only = runOnly && { runOnly };
  const { violations } = await axe.run({ resultTypes: ["violations"], selectors: false, ...only });
  const faults = violations.map((fault) => `${fault.id}: ${fault.nodes[0].html.slice(0, 120)}`);
  const isTooWide = document.documentElement.scrollWidth > innerWidth;
  return isTooWide ? [...faults, "scrolls sideways"] : faults;
}"""


@pytest.fixture
def stock(live_server, settings, tmp_path, time_machine):
    settings.MEDIA_ROOT = tmp_path
    time_machine.move_to("2026-01-15T10:00:00+00:00")
    return stock_site("zebra")


def office_pages(client, stock):
    for name in ROUTES:
        if not name.startswith(("api-", "tablet")) and not name.endswith("-pdf"):
            path = paths_of(name, stock)[0]
            answer = client.get(path)
            is_whole_page = not answer.streaming and b"<!doctype html>" in answer.content[:200]
            if answer.status_code == 200 and is_whole_page:
                yield path


@pytest.mark.slow
def test_every_office_page_passes_axe(stock, client, open_page):
    owner = with_password(build.person(Role.ADMIN))
    client.force_login(owner)
    ring = stock.ring.get_absolute_url()
    tabs = [f"{ring}?tab={tab}" for tab in ("work", "bolts", "history", "documents", "details")]
    paths = [*office_pages(client, stock), *tabs, "/search/?find=zebra"]
    assert len(paths) > 70
    page, faults = open_page(owner, viewport=DESKTOP), []
    page.add_init_script((files("axe_playwright_python") / "axe.min.js").read_text())
    sizes = [(DESKTOP, None), (TABLET, WIDTH_RULES)]
    for path in paths:
        page.goto(path)
        for size, rules in sizes:
            if page.viewport_size != size:
                page.set_viewport_size(size)
            faults += [f"{path} at {size}: {fault}" for fault in page.evaluate(FAULTS, rules)]
        sizes.reverse()  # the next page opens at the present size, which saves drawing it again
    assert not faults, "\n".join(faults)


def test_tabs_open_by_keyboard_by_an_old_anchor_and_without_scripts(stock, open_page):
    ring, page = stock.ring.get_absolute_url(), open_page(stock.admin)
    page.goto(f"{ring}#records")
    expect(page.locator("#records")).to_be_visible()
    expect(page.locator("#forecast")).to_be_hidden()
    page.get_by_role("link", name="Details", exact=True).last.press("ArrowRight")
    page.keyboard.press("Enter")
    assert page.url.endswith("?tab=wear")
    chart = page.locator('[data-figure="wear-tilt"][data-drawn]')
    expect(chart).to_be_visible()
    drawn = chart.locator("svg").first.bounding_box()["width"]
    assert drawn == pytest.approx(chart.bounding_box()["width"], abs=1)
    page.go_back()
    expect(page.locator("#records")).to_be_visible()

    plain = open_page(stock.admin, java_script_enabled=False)
    plain.goto(f"{ring}#facts")
    expect(plain.locator("#facts")).to_be_visible()
    plain.get_by_role("link", name="History", exact=True).click()
    expect(plain.locator("#records")).to_be_visible()
