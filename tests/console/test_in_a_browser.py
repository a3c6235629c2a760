"""A cataloguer's tasks in Chromium, and what must hold on every page."""

import re

import pytest
from playwright.sync_api import expect

from mustanad_console.language import Wording
from mustanad_formats import write_records
from tests.ingest.repository import Repository
from tests.support.browser import both_directions, click, fields_of, press
from tests.support.records import authority, book
from tools.harness.catalogue import checked
from tools.harness.servers import wait_until


def status_of(console, id):
    return console.catalogue.get(f"/v1/authorities/{id}/record")["status"]


@both_directions
def test_a_dropped_file_is_reported_on_found_and_given_back(console, language):
    name = {"ar": "الزهراوي، نبيلة", "en": "Quarrington, Odile"}[language]
    good = b"".join(write_records([book(f"up-{language}", rf"=100  1\$a{name}")], "mrk")).decode()
    with console.visit(language) as page:
        page.goto("/contribute")
        dropped = page.evaluate_handle(
            "text => { const files = new DataTransfer(); files.items.add(new File([text], 'جديد.mrk')); return files }",
            good + "\n=LDR  00000nam a2200000 i 4500\n=245  00$aNo number\n=bad line\n",
        )
        page.locator(".drop").dispatch_event("drop", {"dataTransfer": dropped})
        page.locator("#upload [name=library]").select_option("NILE")
        click(page, "Send the file")
        expect(page.locator("#report[data-state=done] #linking[hidden]")).to_be_attached()
        assert page.locator(".tiles dd").all_inner_texts()[:4] == ["2", "1", "0", "1"]
        message = page.locator("#verdicts .finding[data-severity=error] bdi").first.inner_text()
        assert bool(re.search("[ء-ي]", message)) == (language == "ar")

        with page.expect_download() as report:
            page.locator("#downloads a").first.click()
        assert message[:12] in report.value.path().read_text("utf-8-sig")
        page.locator("#corrected [name=format]").select_option("mrk")
        with page.expect_download() as corrected:
            page.locator("#corrected button").click()
        assert re.search(rf"{name}\.?\$0", corrected.value.path().read_text("utf-8"))

        console.settle()
        page.goto("/")
        page.get_by_role("combobox").fill(name[:6])
        expect(page.get_by_role("option").first).to_contain_text(name)
        page.keyboard.press("ArrowDown")
        press(page, "Enter")
        expect(page.locator("h1")).to_have_text(name)


@both_directions
def test_a_contribution_is_warned_of_and_reverted(console, language):
    library = f"BACK-{language}"
    console.load(library, [authority(1, r"=100  1\$aSaffārīnjī, Bashshār")])
    sent = console.load(library, [authority(1, r"=100  1\$aMurabbānī, Laylá")])
    with console.visit(language) as page:
        page.goto(f"/contributions/{sent['id']}")
        expect(page.locator("#warnings")).to_contain_text("Murabbānī")
        assert bool(re.search("[ء-ي]", page.locator("#warnings").inner_text())) == (language == "ar")
        page.once("dialog", lambda dialog: dialog.accept())
        click(page, "Revert")
        expect(page.locator(f".note a[href$='{sent['id']}']")).to_be_visible()
        expect(page.locator("#report[data-state=done]")).to_be_attached()
    console.settle()
    assert console.catalogue.get("/v1/search", q="Murabbānī", loose=False)["total"] == 0


@both_directions
def test_a_member_sees_what_changes_before_it_downloads(console, language):
    name = {"ar": "Ṭaḥḥān, Wadīʻ", "en": "Qaṣṣār, Munīr"}[language]
    books = [book(f"{language}{n}", rf"=100  1\$a{name},$d{dates}") for n, dates in enumerate(["1801-1870", "d. 1870"])]
    sent = console.load("SEEN", books)
    with console.visit(language, signed_in=False) as page:
        page.goto(f"/contributions/{sent['id']}")
        with page.expect_navigation():
            page.locator("#corrected [type=submit]").click()
        row = page.locator("#changes li").filter(has_text=name)
        expect(row.locator("dd .name")).to_have_text([f"{name}, d. 1870", f"{name}, 1801-1870"])
        assert bool(re.search("[ء-ي]", row.locator(".soft").inner_text())) == (language == "ar")
        with page.expect_download() as report:
            page.locator("#downloads a").first.click()
        assert f"{name}, d. 1870" in report.value.path().read_text("utf-8-sig")

        page.locator("#corrected [name=headings]").select_option("established")
        with page.expect_navigation():
            page.locator("#corrected [type=submit]").click()
        expect(row).to_have_count(0)
        with page.expect_navigation():
            page.locator(".tabs a").nth(1).click()
        expect(row).to_have_count(1)


@both_directions
def test_a_search_is_narrowed_by_a_facet_and_a_body_is_drawn(console, language):
    with console.visit(language, signed_in=False) as page:
        page.goto("/search")
        page.keyboard.press("/")
        page.keyboard.type("القاهرة")
        press(page, "Enter")
        everything = page.locator(".hits > li").count()
        with page.expect_navigation():
            page.locator(".facets a[href*='type=meeting']").click()
        assert 0 < page.locator(".hits > li").count() < everything

        page.goto(f"/authorities/{console.find('Cairo University')}")
        assert page.locator(".succession bdi").all_inner_texts() == [
            "الجامعة المصرية",
            "جامعة فؤاد الأول",
            "جامعة القاهرة",
        ]
        expect(page.locator(".tree ul")).to_contain_text("كلية الآداب")


@both_directions
def test_proposals_are_decided_skipped_and_undone_by_one_key_each(console, language):
    with console.visit(language) as page:
        page.goto("/review")

        def shown():
            return page.locator("#proposal").get_attribute("data-id")

        first = shown()
        press(page, "k")
        second = shown()
        page.locator("[name=reason]").press_sequentially("sd\n")
        page.locator("[name=reason]").blur()
        assert second != first and shown() == second

        press(page, "s")
        third = shown()
        assert "merged" in [status_of(console, id) for id in second.split("-")]
        # On an Arabic keyboard the key of D gives ي.
        with page.expect_navigation():
            page.locator("body").dispatch_event("keydown", {"code": "KeyD", "key": "ي"})
        assert console.catalogue.public.get(f"/v1/proposals/{third}").status_code == 404

        press(page, "u")
        assert shown() == third
        press(page, "u")
        assert shown() == second
        assert "merged" not in [status_of(console, id) for id in second.split("-")]


@both_directions
def test_a_merge_is_previewed_made_searched_for_and_undone(console, language):
    names = {"ar": ("الشنقيطي، وضاح", "البرزنجي، لقمان"), "en": ("Thistlewood, Ambrose", "Okonkwo, Perpetua")}[language]
    console.load("NILE", [book(f"{language}{place}", rf"=100  1\$a{name}") for place, name in enumerate(names)])
    kept, ended = map(console.find, names)
    with console.visit(language) as page:
        page.goto(f"/authorities/{kept}")
        click(page, "Merge")
        page.get_by_role("combobox").fill(names[1])
        press(page, "Enter")
        with page.expect_navigation():
            page.locator(".hits a").first.click()
        expect(page.locator("#preview .added", has_text=names[1])).to_be_visible()
        assert status_of(console, ended) == "provisional"

        click(page, "Merge them")
        expect(page.locator(".forms")).to_contain_text(names[1])
        console.settle()
        page.goto(f"/search?q={names[1]}")
        expect(page.locator(".hit-heading").first).to_have_text(names[0])
        page.goto(f"/authorities/{ended}")
        expect(page.locator("h1")).to_have_text(names[0])

        click(page, "History")
        click(page, "Undo")
        expect(page.locator(".forms")).not_to_contain_text(names[1])
        assert status_of(console, ended) == "provisional"


def test_a_split_is_previewed_and_then_made(console):
    id = console.find("Taha Husayn")
    with console.visit("fa") as page:
        page.goto(f"/authorities/{id}/split")
        names = page.locator("[name=move]").count()
        page.locator("[name=move]").last.select_option(index=1)
        click(page, "Preview")
        assert page.locator("#preview .side").count() == 2
        assert len(console.catalogue.get(f"/v1/authorities/{id}/names")["results"]) == names
        click(page, "Split as shown")
        assert len(console.catalogue.get(f"/v1/authorities/{id}/names")["results"]) == names - 1
        press(page, "u")
        assert len(console.catalogue.get(f"/v1/authorities/{id}/names")["results"]) == names


def test_one_heading_of_one_record_is_given_an_authority_of_its_own(console):
    console.load("NILE", [book(number, r"=700  1\$aالعطار، مهند") for number in ("twin1", "twin2")])
    with console.visit("en") as page:
        page.goto("/record?library=NILE&number=twin2")
        click(page, "Link elsewhere")
        page.get_by_label("A new authority of its own").check()
        click(page, "Link it")
        console.settle()
        links = console.catalogue.links(library="NILE")
        assert links["NILE", "twin1", "700", 1] != links["NILE", "twin2", "700", 1]
        assert f"/authorities/{links['NILE', 'twin2', '700', 1]}?" in page.url


def test_a_file_that_cannot_be_read_says_why_in_the_readers_language(console):
    with console.visit("fa") as page:
        page.goto("/contribute")
        page.set_input_files("[name=file]", {"name": "a.pdf", "mimeType": "", "buffer": b"%PDF-1.4\n\0\1"})
        page.locator("#upload [name=library]").select_option("NILE")
        click(page, "Send the file")
        expect(page.locator("#failure bdi").first).to_contain_text(re.compile("[یک]"))


def test_an_edit_is_checked_as_it_is_typed_and_survives_someone_elses(console):
    id = console.find("نجيب محفوظ")
    with console.visit("ar") as page:
        page.goto(f"/authorities/{id}/edit")
        page.locator("#editor [name=value]").last.press("Enter")
        for text in ("100", "1", ""):
            page.keyboard.type(text)
            page.keyboard.press("Tab")
        page.keyboard.type("محفوظ، ن.،$d1911-")
        expect(page.locator("#checks [data-severity=error]").first).to_be_visible()
        page.locator("#editor [name=tag]").last.fill("400")
        expect(page.locator("#checks [data-severity=error]")).to_have_count(0)

        theirs = {"mnemonic": fields_of(console, id) + "\n=678  0\\$aروائي مصري"}
        revision = str(console.catalogue.get(f"/v1/authorities/{id}/record")["revision"])
        checked(console.catalogue.admin.put(f"/v1/authorities/{id}", json=theirs, headers={"If-Match": revision}))
        press(page, "Control+s")
        expect(page.locator("#conflict")).to_contain_text(Wording("ar").say("Someone else changed this record first"))
        expect(page.locator("#conflict .added", has_text="روائي مصري")).to_be_visible()
        assert "محفوظ، ن." not in fields_of(console, id)

        click(page, "Save")
        expect(page.locator("[data-action=edit]")).to_be_visible()
        assert "=400  1\\$aمحفوظ، ن.،$d1911-" in fields_of(console, id) and "روائي مصري" in fields_of(console, id)


def test_a_meetings_heading_is_built_from_its_parts_and_becomes_an_authority(console):
    heading = "ملتقى الخرائط القديمة (3 : 1961 : الإسكندرية، مصر)"
    with console.visit("ar") as page:
        page.goto("/build")
        page.locator("[name=type]").select_option("meeting")
        for part, text in {
            "name": "ملتقى الخرائط القديمة",
            "number": "٣",
            "held": "1961",
            "venues": "الإسكندرية، مصر",
        }.items():
            page.locator(f"#builder [name={part}]").fill(text)
        expect(page.locator("#built h2")).to_have_text(heading)
        click(page, "Open it in the editor")
        click(page, "Save")
        expect(page.locator("h1")).to_have_text(heading)


def test_an_authority_is_made_from_pasted_lines_and_an_offer_then_deleted_and_restored(console):
    with console.visit("en") as page:
        page.goto("/new")
        page.locator("#editor summary").click()
        page.locator("[name=pasted]").fill("=100  1\\$aالسنجقدار، رفيف\nnot a field")
        click(page, "Save")
        expect(page.locator("[name=pasted]")).to_have_value("not a field")
        page.locator("[name=pasted]").clear()
        page.locator("#editor [name=value]").last.fill("رفيف الصورية")
        click(page, "Save")
        expect(page.locator("#checks")).to_contain_text("needs a tag")
        page.locator("[aria-label='New field'] [data-tool=remove]").first.click()
        click(page, "Take it")
        click(page, "Save")
        assert page.locator(".forms .name").all_inner_texts() == ["السنجقدار، رفيف", "رفيف السنجقدار"]

        press(page, "e")
        page.get_by_text("Delete this authority").click()
        click(page, "Delete")
        expect(page.locator(".entry .badge")).to_have_text("Deleted")
        press(page, "u")
        expect(page.locator(".entry .badge.established")).to_be_visible()


def test_browsing_shows_a_see_row_and_says_why_a_heading_files_there(console):
    with console.visit("en") as page:
        page.goto("/browse?from=Cairo+University")
        expect(page.locator(".anchor[data-kind=see] .pointer")).to_contain_text(re.compile("جامعة القاهرة|Qāhirah"))
        page.goto("/browse?rules=ar&from=غزالي")
        with page.expect_navigation():
            page.locator("[data-kind=heading]", has_text="الغزالي، أبو حامد").locator(".why").click()
        expect(page.locator("#filing-form")).to_have_text(re.compile("^غزال"))
        expect(page.locator(".steps code").first).to_be_visible()
        for file_as, files_as in (("حجة الإسلام", "^حج"), ("", "^غزال")):
            page.locator("[name=file_as]").fill(file_as)
            click(page, "Save")
            expect(page.locator("#filing-form")).to_have_text(re.compile(files_as))


def test_a_library_is_registered_and_its_token_issued_and_revoked(console):
    with console.visit("en") as page:
        page.goto("/operations/members")
        page.locator("#register [name=code]").fill("OASIS")
        page.locator("#register [name=name]").fill("مكتبة الواحة")
        click(page, "Register")
        page.locator("#issue [name=holder]").fill("Oasis desk")
        page.locator("#issue [name=library]").select_option("OASIS")
        click(page, "Issue")
        holder = console.catalogue.client(page.locator("#issued").inner_text())
        assert holder.get("/v1/whoami").json()["library"] == "OASIS"
        page.once("dialog", lambda dialog: dialog.accept())
        with page.expect_navigation():
            page.locator("#tokens li", has_text="Oasis desk").locator("button").click()
        assert holder.get("/v1/whoami").status_code == 401


def test_a_variant_that_becomes_the_heading_is_shown_before_it_is_taken_out(console):
    made = {"mnemonic": "=100  1\\$aZuhayri, Kamil\n=400  1\\$aZuhayrī, Muḥammad Kāmil\n=670  \\\\$aHis Diwan"}
    checked(console.catalogue.admin.post("/v1/authorities", json=made))
    console.settle()
    id = console.find("Zuhayri")
    with console.visit("en") as page:
        page.goto(f"/authorities/{id}/edit")
        page.locator("[aria-label='100'] textarea").fill("Zuhayri, Muhammad Kamil")
        click(page, "Save")
        expect(page.locator("#left-out")).to_contain_text("Zuhayrī, Muḥammad Kāmil")
        assert "Zuhayrī, Muḥammad Kāmil" in fields_of(console, id)
        click(page, "Save")
        expect(page.locator("[data-action=edit]")).to_be_visible()
    assert re.findall(r"=[14]00.*", fields_of(console, id)) == [
        r"=100  1\$aZuhayri, Muhammad Kamil",
        r"=400  1\$wnne$aZuhayri, Kamil",
    ]


def test_a_failed_harvest_shows_on_the_overview_and_in_the_metrics_until_it_has_run_again(console):
    catalogue, metric = console.catalogue, 'mustanad_faults{kind="failed_harvests",service="ingest"} '
    with Repository() as repository, console.visit("ar") as page:
        repository.misbehave = lambda query, body: (404, {}, b"")
        checked(catalogue.admin.put("/v1/harvests/NILE/main", json={"url": repository.url}))
        wait_until(lambda: metric + "1.0" in catalogue.public.get("/metrics").text, "the failure", 30)
        page.goto("/operations")
        with page.expect_navigation():
            page.locator("[data-fault=failed_harvests] a").click()
        expect(page.locator("[data-state=failed]")).to_contain_text("404")
        repository.misbehave = lambda query, body: None
        click(page, "Harvest now")
        wait_until(lambda: checked(catalogue.admin.get("/v1/harvests/NILE/main")).json()["finished"], "the harvest", 30)
        page.goto("/operations")
        expect(page.locator("[data-fault]")).to_have_count(0)
        assert metric + "0.0" in catalogue.public.get("/metrics").text


def test_a_gregorian_year_that_touches_three_hijri_years_names_each(console):
    console.load("YEARS", [book(1, r"=100  1\$aZarqawi, Hamid,$d1900-1976")])
    with console.visit("en", signed_in=False) as page:
        page.goto(f"/authorities/{console.find('Zarqawi')}")
        expect(page.locator(".dates")).to_contain_text("1395 or 1396 or 1397")


def test_the_home_page_lists_persons_and_not_the_library_that_every_record_names(console):
    console.load("HELD", [book(n, r"=710  2\$aQaddum Municipal Library") for n in range(40)])
    assert "Qaddum Municipal" in console.catalogue.get("/v1/search")["results"][0]["heading"]
    with console.visit("en", signed_in=False) as page:
        page.goto("/")
        expect(page.locator(".shelf li")).to_have_count(9)
        expect(page.locator(".shelf")).not_to_contain_text("Qaddum Municipal")


def test_years_in_an_arabic_heading_and_in_its_marc_field_run_from_the_right(console):
    from_the_right = """element => {
        const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT), range = document.createRange();
        while (walker.nextNode() && !walker.currentNode.data.includes("1889-1973"));
        const node = walker.currentNode, left = (year) => {
            range.setStart(node, node.data.indexOf(year));
            range.setEnd(node, node.data.indexOf(year) + 4);
            return range.getBoundingClientRect().left;
        };
        return left("1889") > left("1973");
    }"""
    with console.visit("en", signed_in=False) as page:
        page.goto(f"/authorities/{console.find('Taha Husayn')}?tab=marc")
        places = [
            "h1",
            ".content[dir=rtl]:has-text('1889-1973')",
            ".parallel",
            ".content[dir=ltr]:has-text('1889-1973')",
        ]
        assert [page.locator(place).first.evaluate(from_the_right) for place in places] == [True, True, False, False]


@pytest.mark.parametrize(("language", "words"), [("ar", "مسجلة من قبل"), ("fa", "ثبت شده است")])
def test_a_refusal_is_in_the_readers_language(console, language, words):
    with console.visit(language) as page:
        page.goto("/operations/members")
        page.locator("#register [name=code]").fill("NILE")
        page.locator("#register [name=name]").fill("النيل")
        click(page, "Register")
        expect(page.locator("main")).to_contain_text(words)
