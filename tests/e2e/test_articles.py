"""ال at the start of a foreign name, and a non-filing indicator of 0 before the article."""

import pytest

from tests.filing.paging import whole_list
from tests.support.records import authority, book
from tools.harness.catalogue import mustanad

pytestmark = pytest.mark.long_on_servers


def paired(number, latin, arabic):
    return book(number, rf"=100  1\$6880-01$a{latin}", rf"=880  1\$6100-01/(3/r$a{arabic}")


def under_alef(catalogue, rules, **params):
    """The headings in ال that file before a name in ب, each with its number of works."""
    rows = [row for row in whole_list(catalogue.get, rules=rules, limit=100, **params) if row["kind"] != "see"]
    end = [row["heading"] for row in rows].index("بابک، آرش")
    return {row["heading"]: row["works"] for row in rows[:end] if row["heading"].startswith("ال")}


@pytest.mark.parametrize("rules", ["nli-fa", "ar"])
def test_a_word_alone_can_show_that_it_is_foreign(rules):
    foreign = ["الگار، حامد", "الپرت، گوردون", "الدنبرگ، هرمان", "السون، جان", "البی، ادوارد", "الفنستون، مونت"]
    foreign += ["الپرین، دنیل", "الرینغتون، بول", "الدرفیلد، جون"]
    arabic = ["الگیلانی، عبدالقادر", "الچلبی، داود", "الگصاب، علی", "الزیتون، سامی", "الستون، کتاب"]
    lines = "\n".join([*arabic, "ایزدی، علی", *foreign])
    filed = mustanad("sort", "-", "--rules", rules, "--type", "person", input=lines).stdout.splitlines()
    assert set(filed[: filed.index("ایزدی، علی")]) == set(foreign)


@pytest.mark.parametrize("rules", ["nli-fa", "ar"])
def test_the_latin_form_in_an_880_shows_it(catalogue, rules):
    names = {
        "Ullendorff, Edward": "اللندورف، ادوارد",
        "Elkind, David": "الکیند، دیوید",
        "Alvarado, Pedro": "الفارادو، بدرو",
        "al-Kindī, Dāwūd": "الکندی، داود",
        "Jamal, Rīm": "الجمل، ريم",
        "Elsayed, Youssef": "السيد، يوسف",
        "Alkhouri, Nadine": "الخوري، نادين",
    }
    books = [paired(f"p{at}", *pair) for at, pair in enumerate(names.items())]
    catalogue.load("ONE", [book("first", r"=100  1\$aبابک، آرش"), *books])
    assert under_alef(catalogue, rules).keys() == set(list(names.values())[:3])


def test_an_authority_shows_it_for_every_record_until_it_is_withdrawn(catalogue):
    name = "الیری، دی لیسی"
    catalogue.load("ONE", [book("first", r"=100  1\$aبابک، آرش"), book("before", rf"=100  1\$a{name}")])
    assert name not in under_alef(catalogue, "nli-fa")
    lines = rf"=100  1\$a{name}", r"=400  1\$aOleary, De Lacy"
    catalogue.load("ONE", [authority("a1", *lines)])
    catalogue.load("ONE", [book("after", rf"=100  1\$a{name}")])
    assert under_alef(catalogue, "nli-fa")[name] == 2
    catalogue.load("ONE", [authority("a1", *lines, status="d")])
    assert name not in under_alef(catalogue, "nli-fa")


def test_a_count_of_0_before_the_article_is_reported_with_the_right_count(catalogue):
    def titled(number, latin, arabic):
        return book(number, f"=245  1{latin[0]}$6880-01$a{latin[1:]}", f"=880  1{arabic[0]}$6245-01$a{arabic[1:]}")

    loaded = catalogue.load(
        "TWO",
        [
            titled("both", "0al-Ayyām", "0الأيام"),
            titled("ayn", "0al-ʻAqd al-farīd", "2العقد الفريد"),
            titled("right", "3al-Ayyām", "2الأيام"),
            titled("riddles", "0Alghāz", "0الغاز"),
            book("added", "=245  00$aالیاس", r"=740  0\$aالمعلقات"),
        ],
    )
    found = catalogue.get(f"/v1/contributions/{loaded['id']}/verdicts")["results"]
    said = [(one["record"], finding) for one in found for finding in one["findings"]]
    assert [(number, one["tag"], one["mend"]) for number, one in said if one["rule"] == "MA-140"] == [
        ("both", "245", "Set it to 3 if that is an article."),
        ("both", "880", "Set it to 2 if that is an article."),
        ("ayn", "245", "Set it to 4 if that is an article."),
        ("added", "740", "Set it to 2 if that is an article."),
    ]
