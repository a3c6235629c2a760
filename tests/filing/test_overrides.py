import pytest

from mustanad_filing import Filer
from mustanad_marc.mnemonic import parse_record
from mustanad_sortkey.domain.policy import Policy, heading_key
from mustanad_sortkey.domain.rows import record_rows
from mustanad_sortkey.pipeline.filing_state import _has_heading

FILER = Filer()


@pytest.mark.parametrize(
    ("field", "reached"),
    [
        (r"=100  1\$aبهار، محمدتقی،$d۱۲۶۵-۱۳۳۰", True),
        (r"=600  14$aبهار، محمدتقی،$d۱۲۶۵-۱۳۳۰$xنقد", True),
        (r"=100  1\$aبهار، محمدتقی،$cملک‌الشعرا،$d۱۲۶۵-۱۳۳۰", True),
        (r"=600  14$aبهار، محمدتقی، ۱۲۶۵-۱۳۳۰--نقد", True),
        (r"=100  1\$aبهار، مهرداد", False),
    ],
)
def test_a_new_override_files_again_the_records_that_it_changes(field, reached):
    key, record = heading_key("بهار، محمدتقی، ۱۲۶۵-۱۳۳۰"), parse_record([field])
    before, after = (record_rows(record, Policy(FILER, overrides))[0] for overrides in ({}, {key: "صبوری"}))
    source = {"headings": "\n".join(row["heading"] for row in before)}
    assert (before != after, _has_heading(source, [set(key.split())])) == (reached, reached)
