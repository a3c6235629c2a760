"""Reviewing many proposals, choosing a heading, and reference files, in a browser."""

import json

from playwright.sync_api import expect

from tests.support.browser import both_directions, click
from tests.support.records import book

SURNAMES = {"ar": ("علي، محمد", "حسن، أحمد"), "en": ("حسين، محمود", "إبراهيم، علي")}


@both_directions
def test_a_selection_is_decided_as_one_change_and_undone_as_one(console, language):
    one, other = SURNAMES[language]
    names = (one, f"{one}،$d1901-1970", f"{one}،$d1980-", other, f"{other}،$d1920-1990")
    library = f"BULK{language.upper()}"
    console.load(library, [book(n, rf"=100  1\$a{name}") for n, name in enumerate(names)])

    def authorities():
        console.settle()
        links = console.catalogue.links(library=library)
        return [links[library, str(n), "100", 1] for n in range(len(names))]

    before = authorities()
    younger = before[2]
    with console.visit(language) as page:
        page.goto(f"/review/clusters?library={library}")
        expect(page.locator(".cluster")).to_have_count(2)
        waiting = page.locator(".proposal").count()
        page.locator("[name=rest]").select_option("same")
        click(page, "Save the decisions")
        expect(page.locator("#refusal")).to_contain_text("1980")
        assert authorities() == before

        page.locator(".proposal").filter(has=page.get_by_text(younger, exact=True)).locator("[value=different]").check()
        click(page, "Save the decisions")
        expect(page.locator("[data-action=review]")).to_be_visible()
        expect(page.locator(".proposal")).to_have_count(0)
        merged = authorities()
        assert (merged[0], merged[2], merged[3], len(set(merged))) == (merged[1], younger, merged[4], 3)

        click(page, "Undo")
        expect(page.locator(".proposal")).to_have_count(waiting)
        assert authorities() == before


@both_directions
def test_one_click_makes_a_form_the_heading(console, language):
    name = {"ar": "Qalamāwī, Suhayr", "en": "Shinnāwī, Kāmil"}[language]
    library = f"FLAW{language.upper()}"
    console.load(library, [book(n, rf"=100  1\$a{name},$d1908-{1965 + n}") for n in (0, 1)])
    id = console.catalogue.links(library=library)[library, "0", "100", 1]
    with console.visit(language) as page:
        page.goto("/review/headings")
        button = page.locator(f"[data-id={id}] button[name=heading]").last
        chosen = button.get_attribute("value")
        assert chosen != console.catalogue.get(f"/v1/authorities/{id}")["heading"]
        with page.expect_navigation():
            button.click()
        expect(page.locator("[data-action=edit]")).to_contain_text(chosen)
        expect(page.locator(f".flawed[data-id={id}]")).to_have_count(0)

        console.settle()
        page.goto(f"/authorities/{id}")
        expect(page.locator("h1")).to_have_text(chosen)
        click(page, "Make it the heading")
        expect(page.locator("h1")).not_to_have_text(chosen)


def test_a_dump_is_uploaded_and_a_match_in_it_rejected(console):
    console.load("OUT", [book(1, r"=110  2\$aجامعة الخرطوم")])
    own = "/authorities/" + console.catalogue.links(library="OUT")["OUT", "1", "110", 1]
    dump = [{"id": "https://ror.org/012345678", "names": [{"value": "جامعة الخرطوم", "types": ["ror_display"]}]}]
    with console.visit("en") as page:
        page.goto(own)
        expect(page.locator("#matches a")).to_have_text(["VIAF", "LC", "Wikidata"])
        page.goto("/operations/reference-files")
        file = {"name": "ror.json", "mimeType": "application/json", "buffer": json.dumps(dump).encode()}
        page.locator("[name=file]").set_input_files(file)
        click(page, "Load the dump")
        expect(page.locator("[data-file=ror]")).to_contain_text("ror.json")
        console.settle()
        page.goto(own)
        expect(page.locator("#matches a[href='https://ror.org/012345678']")).to_be_visible()
        click(page, "Reject the match")
        expect(page.locator("[data-action=unmatch]")).to_be_visible()
        expect(page.locator("a[href*='ror.org']")).to_have_count(0)
