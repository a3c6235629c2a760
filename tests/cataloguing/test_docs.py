"""The table in the manual is true of the messages that the checks can give."""

import json
import re

from mustanad_cataloguing import Policy, build_heading
from mustanad_cataloguing.messages import messages
from tests.cataloguing.claims import PAGE, cited
from tests.cataloguing.shorthand import line


def given(*severities):
    return {name.partition(".")[0] for name, message in messages().items() if message.severity in severities}


def test_the_errors_listed_are_the_errors_given():
    assert cited(1) == given("error")


def test_the_warnings_listed_are_the_warnings_given():
    lowered_for_some_records = {"MA-7", "MA-135", "MA-136"}
    assert cited(2) == given("warning", "notice") | lowered_for_some_records


def test_the_offers_listed_are_the_offers_made():
    assert cited(3) == given("offer")


def test_the_example_builds_and_every_setting_is_described():
    parts = json.loads(re.search(r"```json\n(.*?)```", PAGE, re.DOTALL)[1])
    assert f"`{line(build_heading(parts).heading)}`" in PAGE
    assert [name for name in Policy().to_data() if f"`{name}`" not in PAGE] == []
