"""The page that builds and explains Dewey numbers."""

from playwright.sync_api import expect

from tests.support.browser import both_directions

SAID = {"ar": ("الشعر", "فرنسا", "الإنجليزية"), "en": ("poetry", "France", "English")}


@both_directions
def test_a_number_is_built_explained_and_refused(console, language):
    poetry, france, english = SAID[language]
    with console.visit(language) as page:

        def ask(**fields):
            for name, value in fields.items():
                page.locator(f"[name={name}]").fill(value)
            with page.expect_navigation():
                page.locator(f"[name={name}]").press("Enter")

        page.goto("/browse")
        page.locator("main a[href='/dewey']").click()
        ask(number="۸فا", steps="T3A:1 period:62")
        expect(page.locator("#answer h2 bdi")).to_have_text("8فا1.62")
        expect(page.locator("#answer")).to_contain_text(poetry)
        ask(number="۳۸۵/۰۹۴۴", steps="")
        expect(page.locator("#answer tbody tr").last).to_contain_text(france)
        ask(number="368.9", steps="T2:32")
        expect(page.get_by_role("alert")).to_contain_text("DD-4")
        ask(languages="fre eng")
        expect(page.locator("#answer h2")).to_have_text("443.21")
        expect(page.locator("#answer tbody tr").last).to_contain_text(english)
