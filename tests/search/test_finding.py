from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mustanad_contracts.access import LibraryChanged
from tests.search.replica import BASE, event, running_replica

AUTHORITIES = [
    event(
        "taha",
        r"=100  1\$aحسين، طه،$d1889-1973",
        r"=700  14$aḤusayn, Ṭāhā,$d1889-1973",
        r"=400  0\$aعميد الأدب العربي",
        uses=5,
        libraries={"NILE": 3, "Harbour": 2},
        start_year=1889,
        end_year=1973,
        status="established",
        identifiers=["viaf:123"],
        absorbed=["m900"],
    ),
    event("husayn-taha", "طه، حسين", r"=700  14$aṬāhā, Ḥusayn", uses=40),
    event("longer", "حسين، طه محمد علي", uses=90),
    event("pen-name", "قلم، أحمد", r"=400  1\$aحسين، طه", uses=70),
    event("hasan", "حسن، طه", uses=200),
    event("mahfuz", r"=100  1\$aمحفوظ، نجيب،$d1911-2006", start_year=1911, end_year=2006),
    event("khayyam", "Khayyām, ʻUmar"),
    event("ghazali", r"=100  0\$aالغزالي،$d1058-1111", start_year=1058, end_year=1111),
    event("farsi-1", "فارسي، سلمان"),
    event("farsi-2", "فارسى، كمال"),
    event("farsi-3", "فارسی، جلال"),
    event("zadeh-1", "علی‌زاده، غزاله"),
    event("zadeh-2", "علیزاده، حسن"),
    event("zadeh-3", "علی زاده، رضا"),
    event("rastgu-1", "راست گو، منصور"),
    event("rastgu-2", "راستگو، کاظم"),
    event("reza", "شفیعی، محمدرضا"),
    event("akhbar-1", r"=130  \0$aأخبار اليوم"),
    event("akhbar-2", r"=130  \0$aالأخبار"),
    event("akhbar-3", r"=130  \0$aاخبار مكة"),
    event("kitab", r"=130  \0$aكتاب الحيوان"),
    event("aghani", r"=130  \0$aKitāb al-aghānī"),
    event("cairo", r"=110  2\$aجامعة القاهرة"),
    event("rahman", "الكواكبي، عبد الرحمن"),
    event("ahmad-1", "زكي، أحمد"),
    event("ahmad-2", "زكي، احمد"),
    event("twin-1", "سعيد، خالد", uses=2),
    event("twin-2", "سعيد، خالد", uses=9),
    event("astral", "𐎠𐎼 Dārā, <b>Shāh</b>"),
    LibraryChanged(version=1, code="Harbour", name="The Harbour Library"),
]


@pytest.fixture(scope="module")
def replica(tmp_path_factory):
    with running_replica(tmp_path_factory.mktemp("replica"), *AUTHORITIES) as running:
        yield running


@pytest.mark.parametrize(
    ("queries", "expected"),
    [
        (["فارسي", "فارسى", "فارسی"], {"farsi-1", "farsi-2", "farsi-3"}),
        (["كتاب", "کتاب"], {"kitab", "aghani"}),
        (["علی‌زاده", "علیزاده", "علی زاده"], {"zadeh-1", "zadeh-2", "zadeh-3"}),
        (["راست‌گو", "راستگو", "راست گو"], {"rastgu-1", "rastgu-2"}),
        (["اخبار", "أخبار", "الأخبار", "الأَخْبَار", "اخـــبار"], {"akhbar-1", "akhbar-2", "akhbar-3"}),
        (["kitab al-aghani", "kitab aghani", "KITĀB AL-AGHĀNĪ"], {"aghani"}),
    ],
    ids=["yeh", "kaf", "a listed compound", "an unlisted compound", "hamza and the article", "the Latin article"],
)
@pytest.mark.parametrize("path", ["/v1/search", "/v1/suggest"])
def test_the_same_hits_however_it_is_typed(replica, queries, expected, path):
    assert [set(replica.ids(query, path)) for query in queries] == [expected] * len(queries)


def test_the_display_keeps_the_zwnj(replica):
    (hit,) = replica.hits("علیزاده غزاله")
    assert hit["heading"] == hit["matched"]["text"] == "علی‌زاده، غزاله"


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("naguib mahfouz", "mahfuz"),
        ("Mahfuz, Najib", "mahfuz"),
        ("Нагиб Махфуз", "mahfuz"),
        ("عمر خیام", "khayyam"),
        ("Omar Khayam", "khayyam"),
        ("Abdurrahman Kawakibi", "rahman"),
        ("Mohammad Reza Shafiei", "reza"),
        ("jamiat al-qahira", "cairo"),
        ("نجيب محفوط", "mahfuz"),
        ("نجيب مفحوظ", "mahfuz"),
        ("khayyqm", "khayyam"),
        ("الكواك", "rahman"),
        ("الغزالي 450-505 هـ", "ghazali"),
        ("الروائي نجيب محفوظ", "mahfuz"),
    ],
)
def test_a_name_is_found_in_another_script_with_a_slip_or_with_a_word_too_many(replica, query, expected):
    assert replica.ids(query)[:1] == [expected]


@pytest.mark.parametrize("query", ["Shakespeare", "نجيب الريحاني المصري", "؟!", "al-"])
def test_a_name_that_is_not_there_finds_nothing(replica, query):
    assert replica.get("/v1/search", q=query)["total"] == 0


def test_headings_rank_before_variants_and_those_before_longer_names_whatever_their_use(replica):
    hits = [(hit["id"], hit["match"]) for hit in replica.hits("طه حسين")]
    assert hits == [("taha", "heading"), ("husayn-taha", "heading"), ("pen-name", "variant"), ("longer", "words")]


@pytest.mark.parametrize(
    ("query", "first"),
    [("Taha Husayn", "taha"), ("Husayn, Taha", "taha"), ("طه، حسين", "husayn-taha"), ("حسين طه", "husayn-taha")],
)
def test_word_order_and_the_comma_tell_two_people_with_the_same_words_apart(replica, query, first):
    assert replica.ids(query)[0] == first


def test_use_breaks_a_tie(replica):
    assert replica.ids("خالد سعيد") == ["twin-2", "twin-1"]


def test_without_loose_only_the_words_as_spelt_are_found(replica):
    assert replica.ids("naguib mahfouz", loose=False) == replica.ids("الروائي نجيب محفوظ", loose=False) == []
    assert replica.ids("نجیب المحفوظ", loose=False) == ["mahfuz"]


@pytest.mark.parametrize(
    ("query", "role", "marked"),
    [
        ("taha husayn 1889", "parallel", ["Ḥusayn", "Ṭāhā", "1889"]),
        ("عميد ادب", "variant", ["عميد", "الأدب"]),
        ("naguib", "authorised", ["نجيب"]),
        ("راستگو منصور", "authorised", ["راست", "گو", "منصور"]),
        ("dara", "authorised", ["Dārā"]),
    ],
)
def test_a_hit_says_which_form_matched_and_where(replica, query, role, marked):
    matched = replica.hits(query)[0]["matched"]
    assert (matched["role"], [matched["text"][start:end] for start, end in matched["highlights"]]) == (role, marked)


@pytest.mark.parametrize("query", ["viaf:123", "http://viaf.org/viaf/123", "m900", "(Mustanad)m900"])
def test_an_identifier_or_a_merged_id_finds_its_authority(replica, query):
    assert [(hit["id"], hit["match"]) for hit in replica.hits(query)] == [("taha", "identifier")]


@pytest.mark.parametrize(
    ("filters", "expected"),
    [
        ({"library": "HARBOUR"}, {"taha"}),
        ({"script": "latn"}, {"taha", "husayn-taha"}),
        ({"century": [12, 19]}, {"taha"}),
        ({"status": "provisional", "script": "Latn"}, {"husayn-taha"}),
        ({"type": "corporate"}, set()),
        ({"library": "NOWHERE"}, set()),
    ],
)
def test_filters_narrow_the_hits(replica, filters, expected):
    assert set(replica.ids("طه حسين", **filters)) == expected


def test_facets_count_all_the_hits_and_not_the_page(replica):
    assert replica.get("/v1/search", q="طه حسين", limit=1)["facets"] == {
        "type": {"person": 4},
        "script": {"Arab": 4, "Latn": 2},
        "library": {"NILE": 4, "Harbour": 1},
        "century": {"19": 1, "20": 1},
        "status": {"provisional": 3, "established": 1},
    }


def test_no_query_lists_everything_by_use(replica):
    uses = [hit["uses"] for hit in replica.hits("", limit=100)]
    assert uses == [200, 90, 70, 40, 9, 5, 2] + [1] * (len(AUTHORITIES) - 8)


@pytest.mark.parametrize(
    ("name", "expected"),
    [("نجيب محفوظ", "mahfuz"), ("عبدالرحمن الكواكبي", "rahman"), ("Umar al-Khayyam", "khayyam")],
)
def test_suggest_keeps_the_name_in_view_at_every_keystroke(replica, name, expected):
    assert [name[:n] for n in range(1, len(name) + 1) if expected not in replica.ids(name[:n], "/v1/suggest")] == []


def test_suggest_takes_a_beginning_in_another_script_and_a_space_ends_a_word(replica):
    assert replica.ids("naguib mahf", "/v1/suggest") == ["mahfuz"]
    assert "hasan" in replica.ids("طه حس", "/v1/suggest")
    assert "hasan" not in replica.ids("طه حس ", "/v1/suggest")


@given(st.text(st.sampled_from('طه حسين الabd"*:()[]{}^~\\/+-.?,\0٣1') | st.characters(exclude_categories=["Cs"])))
def test_no_query_is_a_syntax_error(replica, query):
    for path in ("/v1/search", "/v1/suggest", "/v1/expand"):
        assert replica.fetch(path, q=query).status_code == 200


def test_a_very_long_query_is_cut_short(replica):
    assert replica.ids("نجيب محفوظ " + "x" * 20_000)[:1] == ["mahfuz"]


def test_expansion_gives_every_form_of_a_whole_name_and_nothing_for_a_part(replica):
    answer = replica.get("/v1/expand", q="عميد الادب العربي")
    assert answer == {"authorities": ["taha"], "forms": ["حسين، طه", "Ḥusayn, Ṭāhā", "عميد الأدب العربي"]}
    assert replica.get("/v1/expand", q="naguib mahfouz")["forms"] == ["محفوظ، نجيب"]
    assert replica.get("/v1/expand", q="محفوظ")["forms"] == []


@pytest.mark.parametrize(
    ("label", "id"),
    [
        ("husayn, taha, 1889-1973.", "taha"),
        ("عميد الأدب العربي", "taha"),
        ("زكي، أحمد", "ahmad-1"),
        ("كتاب الحيوان", "kitab"),
    ],
)
def test_a_known_label_redirects(replica, label, id):
    response = replica.fetch("/v1/label", q=label)
    assert (response.status_code, response.headers["location"]) == (302, f"{BASE}/v1/authorities/{id}")


def test_a_part_of_a_label_is_unknown_and_a_shared_one_offers_the_choice(replica):
    assert replica.fetch("/v1/label", q="محفوظ، نجيب").status_code == 404
    shared = replica.fetch("/v1/label", q="سعيد، خالد")
    assert (shared.status_code, [hit["id"] for hit in shared.json()["results"]]) == (300, ["twin-2", "twin-1"])


def test_a_whole_heading_is_found_among_many_namesakes_and_an_address_in_its_own_case(tmp_path):
    namesakes = [event(f"n{year}", rf"=100  1\$aسعيد، خالد،$d{year}-", uses=9) for year in range(1800, 1950)]
    bare = event("bare", "سعيد، خالد", identifiers=["uri:library.invalid/authors/OL239A"])
    with running_replica(tmp_path, *namesakes, bare) as replica:
        assert replica.fetch("/v1/label", q="سعيد، خالد").headers["location"].endswith("/bare")
        assert replica.ids("https://library.invalid/authors/OL239A") == ["bare"]


def test_a_rare_spelling_is_found_across_scripts_among_many_commoner_ones_of_its_skeleton(tmp_path):
    common = [f"K{a}r{b}m{c}" for a, b, c in product("aeou", ("a", "e", "o", "oo"), ("a", "e", "o", "ou"))]
    names = [f"{word}, {given}" for word in common for given in ("Samir", "Nabil")]
    events = [event(f"m{number}", name) for number, name in enumerate(["Kirīmī, Wadīʻ", *names], 1)]
    with running_replica(tmp_path, *events) as replica:
        for path in ("/v1/search", "/v1/suggest"):
            (first, *_) = replica.hits("وديع كريمي ", path)
            assert (first["id"], first["match"]) == ("m1", "loose")
