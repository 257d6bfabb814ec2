"""Drives the tablet app as a person does, and counts the taps."""

import datetime
import re

from playwright.sync_api import expect

from inspections.models import Record
from tests.support import build

PATIENCE_MS = 60_000
BASE = {str(point): "0.20" for point in range(1, 9)}
IN_REACH = "dialog[open], body:not(:has(dialog[open]))"
# Controls too small for a glove, boxes that scroll sideways, and keys out of reach.
MISFITS = """() => {
  const targets = [...document.querySelectorAll("a, button, input, textarea, summary")];
  const small = targets.filter((each) => {
    const { width, height } = each.getBoundingClientRect();
    return each.checkVisibility() && Math.min(width, height) < 48;
  });
  const boxes = [document.documentElement, ...document.querySelectorAll(".pane, .pad, dialog")];
  const tooWide = boxes.filter((each) => each.scrollWidth > each.clientWidth);
  const pinned = [...document.querySelectorAll(".pad button, footer button")];
  const hidden = pinned.filter((each) => each.getBoundingClientRect().bottom > innerHeight);
  return [...small, ...tooWide, ...hidden].map((each) => each.outerHTML.slice(0, 120));
}"""


def days_ago(site, days):
    return site.today() - datetime.timedelta(days)


def measured_ring(site, name="TC-1", **description):
    """Limit 1.3716 mm, 20 + 20 bolts, and a base of 0.20 mm at 8 points, 200 days old: `ok`."""
    day = days_ago(site, 200)
    ring = build.ring(site, name, on=day, **description)
    conditions = {"boom": "level, 12 m", "load": "2 t test weight", "gauge": "DG-4 on the bracket"}
    build.record(ring, "tilt", day, 0, BASE, details=conditions)
    return ring


def sent(**filters):
    """What tablets have stored, valid or not."""
    return Record.objects.filter(visit__isnull=False, **filters).order_by("received_at")


class Tablet:
    def __init__(self, page, url):
        self.page, self.url, self.taps = page, url, 0
        page.set_default_timeout(PATIENCE_MS)

    def start(self, offline_ready=False):
        self.page.goto(self.url)
        self.shows_in_header("data just fetched")
        if offline_ready:
            self.until("navigator.serviceWorker.controller")
        return self

    def until(self, condition):
        """Playwright's own polling evaluates text, which the page's policy forbids."""
        self.page.evaluate(
            f"""async () => {{
              const end = performance.now() + {PATIENCE_MS};
              while (!({condition})) {{
                if (performance.now() > end) throw new Error("Waited in vain");
                await new Promise((resolve) => setTimeout(resolve, 20));
              }}
            }}"""
        )

    def module(self, name, script, argument=None):
        """Runs `script(module, argument)` on the very module that the app has loaded."""
        return self.page.evaluate(
            f"""async (argument) => {{
              const main = document.querySelector("script[type=module]").src;
              const load = (name) => import(new URL(name, main));
              return ({script})(await load("{name}"), argument, load);
            }}""",
            argument,
        )

    def open(self, ring):
        self.page.goto(f"{self.url}#/ring/{ring.pk}")
        self.page.get_by_role("navigation").wait_for()

    def tap(self, name):
        """A button by its whole name, or a link by the start of it."""
        scope = self.page.locator(IN_REACH)
        starts_so = re.compile(f"^{re.escape(name)}")
        button = scope.get_by_role("button", name=name, exact=True)
        button.or_(scope.get_by_role("link", name=starts_so)).click()
        self.taps += 1

    def digits(self, text):
        for key in text:
            self.page.locator(IN_REACH).locator(f'[data-key="{key}"]').click()

    def begin(self, ring, part, hours="1000"):
        self.open(ring)
        self.tap(part)
        self.page.get_by_role("heading", name="Hour meter").wait_for()
        self.page.keyboard.type(hours)
        self.tap("Next" if hours else "Skip")

    def readings(self, *texts):
        for text in texts:
            self.page.keyboard.type(text)
            self.tap("Next")

    def save(self, despite_questions=False):
        self.tap("Save visit")
        if despite_questions:
            self.tap("Save as it is")
        self.page.locator("article").first.wait_for()
        self.has_written()

    def grease(self, ring, hours="1000"):
        self.begin(ring, "Grease", hours)
        self.save()

    def measure(self, ring, first, hours="1000"):
        self.begin(ring, "Wear", hours)
        self.readings(first, *["0.3"] * 7)
        self.save()

    def has_written(self):
        self.page.locator("main[data-writes='0']").wait_for()

    def reload(self):
        self.has_written()
        self.page.reload()

    def shows(self, text):
        expect(self.page.locator("body")).to_contain_text(text, timeout=PATIENCE_MS)

    def shows_in_header(self, text):
        expect(self.page.locator("header")).to_contain_text(text, timeout=PATIENCE_MS)

    def has_sent_all(self):
        self.page.locator("header [data-unsent='0']").wait_for()

    def regain_signal(self, network):
        network.is_down = False
        self.page.evaluate("dispatchEvent(new Event('online'))")
