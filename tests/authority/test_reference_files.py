"""Reference entities as evidence: what a match gives, what a namesake takes away, what a cataloguer decides."""

import random

import pytest

from mustanad_authority.commands.edit import establish_authority
from mustanad_authority.commands.reference_files import reject_match
from mustanad_authority.storage import reference_files
from mustanad_authority.storage.collections import AUTHORITIES, META
from mustanad_cataloguing import Policy
from mustanad_marc.mnemonic import format_field
from tests.authority.reference import NAME, NICKNAME, POET, drop, entity, load
from tests.support.records import authority

OF_LC = entity(
    "lccn:n80000001", r"=100  1\$aRāfiʻī, Muṣṭafá Ṣādiq", variants=[r"=100  1\$aالرافعي، مصطفى صادق"], dates="1880-1937"
)


def fields(file, id, *tags):
    return [format_field(field) for field in file[id].record.fields if not tags or field.tag in tags]


def reject(file, id, entity):
    async def operation(editor):
        reject_match(editor, await editor.open(id), entity)

    return file.command("unmatch", operation)


def test_an_entity_makes_no_authority(file):
    load(file, POET)
    assert (file.store.all(AUTHORITIES), file.events) == ({}, [])


def test_a_sure_match_gives_identifiers_dates_variants_and_a_credit(file):
    load(file, POET)
    id = file.add(1, NICKNAME)
    assert (file[id].heading, file[id].status) == ("الفرزدق، 641-728", "provisional")
    assert file[id].published["identifiers"] == ["viaf:11", "wikidata:q1"]
    assert {
        r"=024  7\$aQ1$2wikidata",
        r"=046  \\$f0641$g0728$2edtf",
        r"=400  0\$aهمام بن غالب بن صعصعة،$d641-728",
        r"=670  \\$aWikidata, Q1:$b(الفرزدق، 641-728)$uhttp://www.wikidata.org/entity/Q1",
    } <= set(fields(file, id))


@pytest.mark.parametrize("seed", range(4))
def test_it_ties_forms_that_share_no_word_in_any_order_of_loading(file, seed):
    steps = [lambda: load(file, POET), lambda: file.add(1, NICKNAME), lambda: file.add(2, NAME)]
    steps.append(lambda: file.add(3, r"=100  0\$aFarazdaq,$d641-728"))
    random.Random(seed).shuffle(steps)
    for step in steps:
        step()
    assert file.link(1) == file.link(2) == file.link(3)


def test_dropping_the_entity_takes_everything_back(file):
    one, other = file.add(1, NICKNAME), file.add(2, NAME)
    before = fields(file, one), fields(file, other)
    load(file, POET)
    assert file.link(1) == file.link(2)
    drop(file, POET)
    assert (file.link(1), file.link(2)) == (one, other)
    assert (fields(file, one), fields(file, other)) == before


def test_what_it_gave_does_not_become_the_cataloguers_by_an_edit(file):
    load(file, POET)
    id = file.add(1, NICKNAME)

    async def establish(editor):
        await establish_authority(editor, await editor.open(id))

    file.command("establish", establish)
    assert "Q1" in str(fields(file, id))
    drop(file, POET)
    assert not any(word in str(fields(file, id)) for word in ("Q1", "viaf", "همام"))


def test_a_newer_dump_updates_what_it_gave(file):
    load(file, POET)
    id = file.add(1, NICKNAME)
    load(file, entity(POET.id, NICKNAME, dates="641-732", identifiers=["viaf:12"]))
    assert (file[id].heading, file[id].published["identifiers"]) == ("الفرزدق، 641-732", ["viaf:12", "wikidata:q1"])


def test_a_rejection_outlasts_reloads_and_can_be_undone(file):
    load(file, POET)
    id = file.add(1, NICKNAME)
    rejection = reject(file, id, POET.id)
    drop(file, POET)
    load(file, POET)
    file.withdraw(1)
    assert file.add(1, NICKNAME) == file.add(2, r"=100  0\$aFarazdaq") == id
    assert (file[id].heading, file[id].published["identifiers"]) == ("الفرزدق", [])
    file.undo(rejection)
    assert file[id].references == [POET.id]


def test_namesakes_keep_a_bare_name_from_a_dated_one_and_from_both_entities(file):
    name = r"=100  1\$aالكرملي، يعقوب سركيس"
    bare, dated = file.add(1, name), file.add(2, name + "،$d1876-1959")
    assert file.resolve(bare) == file.resolve(dated)
    load(file, entity("viaf:1", name, dates="1876-1959"), entity("viaf:2", name, dates="1940-"))
    bare, dated = file.link(1), file.link(2)
    assert (file[bare].references, file[dated].references, file[bare].proposals) == ([], ["viaf:1"], [dated])


def test_a_title_in_the_file_parts_a_bare_name_from_its_dated_namesake(file):
    name, title = r"=100  1\$aالكرملي، يعقوب سركيس", "مواقف حاسمة في تاريخ العلم"
    file.add(1, name, f"=245  10$a{title}")
    assert file.add(2, name + "،$d1806-1859") == file.link(1)
    load(file, entity("viaf:1", name, dates="1894-1975", titles=[title]))
    assert [file[file.link(n)].published["end_year"] for n in (1, 2)] == [1975, 1859]


def test_a_surname_that_is_common_in_a_large_file_needs_more_than_the_name(file):
    name = r"=100  1\$aالكرملي، يعقوب"
    load(file, entity("viaf:1", name, dates="1876-1959"))
    assert file[file.add(1, name)].references == ["viaf:1"]
    state = file.store.all(reference_files.FILES)["viaf"] | {"people": 30_000}
    bearers = {word: {"count": 3000} for word in file.store.all(reference_files.bearers_of("viaf"))}
    file.store.commit({reference_files.FILES: {"viaf": state}, reference_files.bearers_of("viaf"): bearers})
    load(file, entity("viaf:2", NICKNAME))
    assert file[file.link(1)].references == []


def test_one_person_twice_in_a_file_is_no_namesake(file):
    name = r"=100  1\$aالكرملي، يعقوب سركيس"
    load(file, entity("viaf:1", name, dates="1876-1959"), entity("viaf:2", name, dates="-1959"))
    file.add(1, name)
    assert file.add(2, name + "،$d1876-1959") == file.link(1)


@pytest.mark.parametrize(
    ("heading", "other"),
    [
        (r"=100  0\$aمحمد أحمد", entity("wikidata:q2", r"=100  0\$aمحمد أحمد")),
        (NICKNAME + "،$d1950-", POET),
        (r"=110  2\$aجامعة الدول العربية", entity("ror:012345678", r"=110  2\$aإتحاد الجامعات العربية")),
        (r"=110  2\$aLeague of Arab States", entity("ror:012345678", r"=110  2\$aAssociation of Arab Universities")),
        (r"=110  1\$aلبنان.$bوزارة الصحة", entity("ror:012345678", r"=110  2\$aوزارة الصحة")),
        (r"=110  2\$aوزارة الصحة", entity("ror:012345678", r"=110  2\$aوزارة الصحة")),
    ],
)
def test_a_common_name_other_dates_or_a_like_body_is_no_sure_match(file, heading, other):
    load(file, other)
    assert file[file.add(1, heading)].references == []


def test_a_body_gains_its_number_and_its_name_in_english(file):
    load(file, entity("ror:012345678", r"=110  2\$aUniversity of Khartoum", r"=110  2\$aجامعة الخرطوم"))
    assert fields(file, file.add(1, r"=110  2\$aجامعة الخرطوم"), "024", "410") == [
        r"=024  7\$a012345678$2ror",
        r"=410  2\$aUniversity of Khartoum",
    ]


def test_lc_supplies_the_latin_form_and_the_heading_stays_arabic(file):
    load(file, OF_LC)
    assert fields(file, file.add(1, r"=100  1\$aالرافعي، مصطفى صادق"), "100", "700") == [
        r"=100  1\$aالرافعي، مصطفى صادق،$d1880-1937",
        r"=700  14$wna$aRāfiʻī, Muṣṭafá Ṣādiq,$d1880-1937",
    ]


@pytest.mark.parametrize(
    ("supplying", "heading"),
    [(["lc:Latn"], "Rāfiʻī, Muṣṭafá Ṣādiq, 1880-1937"), ([], "Rafii, Mustafa Sadiq, 1881-1937")],
)
def test_only_a_file_that_the_policy_names_overrules_the_members(file, supplying, heading):
    file.store.commit({META: {"policy": Policy(reference_headings=supplying).to_data()}})
    load(file, OF_LC)
    file.add(1, r"=100  1\$aRafii, Mustafa Sadiq,$d1881-1937")
    id = file.add(2, r"=100  1\$aRafii, Mustafa Sadiq,$d1881-1937")
    assert (file[id].heading, file[id].references) == (heading, [OF_LC.id])


def test_an_untrusted_records_variant_brings_no_match_to_another_librarys_heading(file):
    load(file, POET)
    id = file.add(1, r"=100  1\$aالرافعي، مصطفى صادق")
    file.send("B", authority("a", r"=100  1\$aالرافعي، مصطفى صادق", r"=400  0\$aالفرزدق"), trusted=False)
    assert file[file.resolve(id)].references == []
