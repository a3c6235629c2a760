import pytest

from mustanad_cataloguing import authorised_forms
from mustanad_marc.mnemonic import format_field
from mustanad_search.exports.authority_file import with_heading_in
from tests.support.records import authority

LATIN = r"=100  1\$aHusayn, Taha"


def lines(record):
    return [format_field(field) for field in record.fields]


def test_the_wanted_script_becomes_the_heading_and_trades_places_with_it():
    record = authority(
        "m1", LATIN, r"=400  1\$aحسين، طه", r"=400  1\$aHussein, Taha", r"=670  \\$aX", "=700  14$aحسين، طه"
    )
    assert lines(with_heading_in(record, "Arab", None)) == [
        r"=100  1\$aحسين، طه",
        r"=400  1\$aHusayn, Taha",
        r"=400  1\$aHussein, Taha",
        r"=670  \\$aX",
        "=700  14$wna$aHusayn, Taha",
    ]


def test_an_880_that_becomes_the_heading_leaves_no_link_dangling():
    record = authority("m1", r"=100  1\$6880-01$aHusayn, Taha", r"=880  1\$6100-01/(3/r$aحسين، طه")
    turned = with_heading_in(record, None, "ar")
    assert lines(turned) == [r"=100  1\$aحسين، طه", "=700  14$wna$aHusayn, Taha"]
    assert authorised_forms(turned) == authorised_forms(record)


@pytest.mark.parametrize("script", ["Latn", "Arab"])
def test_a_record_stays_as_it_is_if_it_is_in_that_script_or_has_only_a_variant_in_it(script):
    record = authority("m1", LATIN, r"=400  1\$aحسين، طه")
    assert with_heading_in(record, script, None) == record
