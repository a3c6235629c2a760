"""Looking a heading up."""

import pytest

from mustanad_authority.api.openrefine.candidates import find_candidates
from mustanad_authority.api.openrefine.queries import Query
from tests.support.records import authority


@pytest.mark.parametrize("trusted", [True, False])
def test_a_members_subject_is_found_by_its_variant(file, trusted):
    file.send("A", authority(1, r"=150  \\$aالنفط", r"=450  \\$aالبترول"), trusted=trusted)
    found = file.run(lambda session: find_candidates(session, {"q": Query(query="البترول", type="subject")}, "en"))
    assert [one["name"] for one in found["q"]["result"]] == ["النفط"]
