"""Each language is complete."""

import re
from typing import get_args

import pytest
from jinja2 import nodes

from mustanad_authority.domain.change import Action
from mustanad_console.language import Wording, choose_language
from mustanad_console.rendering import templates
from mustanad_console.terms import TERMS
from mustanad_contracts.access import Role
from mustanad_contracts.authorities import AuthorityStatus
from mustanad_filing import EntryType, RuleSet
from mustanad_ingest.domain.contribution import Contribution
from mustanad_ingest.domain.verdict import Outcome
from mustanad_marc.findings import Severity
from mustanad_marc.headings import HeadingType, Use
from mustanad_text.calendars import Calendar


def parsed_templates():
    environment = templates()
    sources = (environment.loader.get_source(environment, name)[0] for name in environment.list_templates())
    return [environment.parse(source) for source in sources]


def calls(name):
    found = (call for template in parsed_templates() for call in template.find_all(nodes.Call))
    return [call for call in found if getattr(call.node, "name", None) == name]


def placeholders(text):
    return set(re.findall(r"\{(\w+)\}", text))


def test_no_page_has_words_that_bypass_translation():
    for template in parsed_templates():
        literal = "".join(data.data for data in template.find_all(nodes.TemplateData))
        shown = re.findall(r">([^<>\"=]*)<", literal) + re.findall(r'(?:aria-label|title|alt)="([^"]*)"', literal)
        assert [text for text in shown if re.search(r"[A-Za-z]{2}", text.replace("&nbsp;", ""))] == []


@pytest.mark.parametrize(
    ("vocabulary", "codes"),
    [
        ("type", HeadingType),
        ("type", EntryType),
        ("status", AuthorityStatus),
        ("use", Use),
        ("action", Action),
        ("done", Action),
        ("role", Role),
        ("rules", RuleSet),
        ("severity", Severity),
        ("outcome", Outcome),
        ("state", Contribution.model_fields["state"].annotation),
        ("calendar", Calendar),
    ],
)
def test_every_code_of_the_api_has_a_name(vocabulary, codes):
    assert get_args(codes) and set(get_args(codes)) <= set(TERMS[vocabulary])


@pytest.mark.parametrize(
    ("number", "said"),
    [
        (1, "تسجيلة واحدة"),
        (2, "تسجيلتان"),
        (3, "3 تسجيلات"),
        (11, "11 تسجيلة"),
        (102, "102 تسجيلة"),
        (103, "103 تسجيلات"),
    ],
)
def test_arabic_counts_agree_with_their_number(number, said):
    assert Wording("ar").count("record", number) == said


def test_persian_has_its_own_digits():
    assert Wording("fa").count("record", 1204) == "۱٬۲۰۴ پیشینه"


def test_a_near_certainty_is_not_shown_as_certain():
    assert [Wording("en").percent(part).striptags() for part in (0.999, 1)] == ["99%", "100%"]


@pytest.mark.parametrize(
    ("wish", "accepted", "chosen"),
    [
        ("", "fa-IR,fa;q=0.9,en;q=0.8", "fa"),
        ("", "de, en;q=0.2, ar-EG;q=0.7", "ar"),
        ("", "ar;q=0, fa;q=x", "en"),
        ("ar", "en", "ar"),
        ("xx", "", "en"),
    ],
)
def test_the_language_is_the_readers_choice_or_else_the_browsers(wish, accepted, chosen):
    assert choose_language(wish, accepted=accepted) == chosen


def test_a_message_is_given_its_placeholders():
    for call in calls("_"):
        assert placeholders(call.args[0].value) == {keyword.key for keyword in call.kwargs}, call.args[0].value
