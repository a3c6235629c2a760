"""The editor names its fields, helps with the 008, and drops nothing silently."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.browser import both_directions, click, fields_of

NAMES = {
    "ar": ("الرأس: اسم شخص", "المهنة", "ليس في صيغة البيانات الاستنادية", "رمز غير معرَّف"),
    "en": ("Heading: personal name", "Occupation", "Not in the authority format", "Undefined code"),
}


@both_directions
def test_the_editor_names_fields_helps_with_the_008_and_tells_what_was_not_kept(console, language):
    heading, occupation, unknown, undefined = NAMES[language]
    id = console.find({"ar": "نجيب محفوظ", "en": "طه حسين"}[language])
    with console.visit(language) as page:
        page.set_viewport_size({"width": 360, "height": 740})
        page.goto(f"/authorities/{id}/edit")
        expect(page.locator("[aria-label='100'] .field-name")).to_have_text(heading)
        added = page.locator("#editor .marc-field").last
        for tag, name in (("299", unknown), ("٣٧٤", occupation)):
            added.locator("[name=tag]").fill(tag)
            expect(added.locator(".field-name")).to_have_text(name)
        added.locator("[name=value]").fill("Novelists")

        raw, scheme = page.locator("input[aria-label='008']"), page.locator("[data-position='7']")
        before = raw.input_value()
        page.locator(".fixed-helper summary").click()
        raw.fill(before[:7] + "?" + before[8:])
        expect(scheme.locator(":checked")).to_contain_text(undefined)
        page.locator("[data-position='29']").select_option("n")
        expect(raw).to_have_value(before[:7] + "?" + before[8:29] + "n" + before[30:])
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
        assert [fault["id"] for fault in Axe().run(page, ".fixed-helper").response["violations"]] == []
        scheme.select_option("e")
        expect(scheme.locator(".undefined")).to_have_count(0)

        page.locator("[aria-label='040'] [name=value]").first.fill("ELSEWHERE")
        click(page, "Save")
        expect(page.locator("#not-kept .removed")).to_contain_text("ELSEWHERE")
        expect(page.locator("#not-kept")).to_contain_text("008/29")
        expect(scheme).to_have_value("e")
    assert "$aNovelists" in fields_of(console, id)
