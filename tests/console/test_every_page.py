"""What must hold on every page, in a browser: hostile text stays text, junk fails nothing, and axe finds no fault."""

import re

import httpx
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.browser import both_directions, click, fields_of
from tests.support.hostile_pages import HOSTILE, pages_with_hostile_text


@pytest.fixture(scope="module")
def every_page(console):
    return pages_with_hostile_text(console)


MOST_COLOURED = re.compile(r"^/search|^/review|^/contributions|/edit$|other=|^/operations$")
WITHOUT_MEMBERS_TEXT = ("/", "/operations/dead-letters", "/sign-in", "/dewey?number=820&steps=T3B:1+T3C:12")


@both_directions
def test_on_every_page_hostile_text_stays_text_and_fits_a_phone(console, every_page, language):
    with console.visit(language) as page:
        page.set_viewport_size({"width": 360, "height": 740})
        for address in every_page:
            assert page.goto(address).status == 200, address
            text = page.evaluate("document.documentElement.textContent")
            assert address in WITHOUT_MEMBERS_TEXT or "<i class=planted>" in text, address
            assert page.locator(".planted, img[src=x]").count() == 0, address
            assert not re.search("[\u202a-\u202e\u2066-\u2069]", page.content()), address
            assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
        page.goto("/")
        page.get_by_role("combobox").fill("Zanzibar")
        expect(page.get_by_role("option").first).to_contain_text("<i class=planted>")
        assert not re.search("[\u202a-\u202e\u2066-\u2069]", page.content())


@pytest.mark.parametrize("junk", ["²", "../\0\u202e?#"])
def test_no_parameter_makes_a_page_fail(console, every_page, junk):
    names = "q type library century cursor guides from rules index tab done was proposal decided other move show"
    names += " text before name number held for field occurrence service next lang doubt min_score flaw entries"
    names += " steps scheme"
    with console.visit("en") as page:
        cookies = {cookie["name"]: cookie["value"] for cookie in page.context.cookies()}
    with httpx.Client(base_url=console.catalogue.url, cookies=cookies, trust_env=False, timeout=60) as browser:
        for address in every_page:
            answer = browser.get(httpx.URL(address).copy_merge_params(dict.fromkeys(names.split(), junk)))
            assert answer.status_code < 500, address


def test_invisible_marks_are_shown_in_the_editor_and_kept_by_an_edit(console, every_page):
    address = next(address for address in every_page if address.endswith("/edit"))
    with console.visit("en") as page:
        page.goto(address)
        expect(page.locator("[aria-label='410'] textarea").first).to_have_value(re.compile(r"\{U\+202E\}evil"))
        click(page, "Save")
        expect(page.locator("[data-action=edit]")).to_be_visible()
        assert f"$aZanzibar {HOSTILE}".replace("{", "{lcub}").replace("7}}", "7{rcub}{rcub}") in fields_of(
            console, address.split("/")[2]
        )


@pytest.mark.parametrize(("language", "colours"), [("ar", "light"), ("en", "dark")])
def test_axe_finds_no_serious_fault(console, every_page, language, colours):
    faults = []
    with console.visit(language) as page:
        page.emulate_media(color_scheme=colours)
        # The markup is the same in both runs, so the second keeps to the pages that use the most colours.
        for address in every_page if colours == "light" else filter(MOST_COLOURED.search, every_page):
            page.goto(address)
            for fault in Axe().run(page).response["violations"]:
                if fault["impact"] in ("serious", "critical"):
                    faults.append((address, fault["id"], fault["nodes"][0]["html"]))
    assert faults == []
