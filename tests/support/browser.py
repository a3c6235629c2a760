"""Debian's Chromium on a running catalogue that holds the sample."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from mustanad_console.language import Wording
from tests.support import needs
from tests.support.records import SAMPLE
from tools.harness.catalogue import RunningCatalogue

PATIENCE = 30_000

both_directions = pytest.mark.parametrize("language", ["ar", "en"])


class Console:
    def __init__(self, catalogue, browser):
        self.catalogue, self._browser = catalogue, browser

    def settle(self):
        """In a thread, because Playwright holds this one's event loop."""
        with ThreadPoolExecutor(1) as pool:
            pool.submit(self.catalogue.settle).result()

    def load(self, library, records, **params):
        contribution = self.catalogue.finished(self.catalogue.send(library, records, **params))
        self.settle()
        return contribution

    def find(self, query):
        return self.catalogue.get("/v1/search", q=query)["results"][0]["id"]

    @contextmanager
    def visit(self, language, signed_in=True):
        """A page in a fresh profile. A script error, an outside request or a breach of the CSP fails the test."""
        with self._browser.new_context(
            base_url=self.catalogue.url, locale=language, reduced_motion="reduce"
        ) as profile:
            profile.set_default_timeout(PATIENCE)
            page, faults = profile.new_page(), []
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
            page.on("request", lambda sent: sent.url.startswith(self.catalogue.url) or faults.append(sent.url))
            if signed_in:
                page.goto("/sign-in?next=/build")
                page.locator("[name=token]").fill(self.catalogue.admin_token)
                press(page, "Enter")
            yield page
            assert faults == []


def fields_of(console, id):
    return console.catalogue.get(f"/v1/authorities/{id}/record")["mnemonic"]


def press(page, key):
    """Press a key that leads to another page, and wait for that page."""
    with page.expect_navigation():
        page.keyboard.press(key)


def click(page, english, **values):
    """Follow the button or link with these words, in the page's language."""
    name = Wording(page.locator("html").get_attribute("lang")).say(english, **values).striptags()
    with page.expect_navigation():
        page.locator("main").locator("button, a").filter(has_text=name).first.click()


@contextmanager
def running_console(folder):
    expect.set_options(timeout=PATIENCE)
    chromium = needs.program("chromium")
    with RunningCatalogue(folder, harvest_networks="127.0.0.1") as catalogue, sync_playwright() as playwright:
        console = Console(catalogue, playwright.chromium.launch(executable_path=chromium))
        for library, path in sorted(SAMPLE.items()):
            console.load(library, path)
        yield console
        assert catalogue.dead_letters() == []
