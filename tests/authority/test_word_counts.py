"""The words that 880 pairs teach are counted as names come, and taken back as they go."""

from mustanad_authority.storage.word_counts import read_word_counts
from mustanad_cataloguing.romanising import draft_heading
from mustanad_marc.mnemonic import parse_field

HEADING = parse_field(r"=100  0\$aزهير الجندي")


def pair(arabic, latin):
    return rf"=100  1\$6880-01$a{latin}", rf"=880  1\$6100-01/(3/r$a{arabic}"


def draft(file):
    drafted = draft_heading(HEADING, file.run(lambda session: read_word_counts(session.work, HEADING)))
    return drafted.field.first("a"), drafted.unknown


def test_a_word_is_known_while_any_name_teaches_it(file):
    file.add(1, *pair("الجندي، أنور", "Jundī, Anwar"))
    file.add(2, *pair("الجندي، أدهم", "Jundī, Adham"))
    file.withdraw(1)
    assert draft(file) == ("Zuhayr al-Jundī", ())
    file.withdraw(2)
    assert draft(file) == ("Zuhayr al-Jandī", ("al-Jandī",))
    assert file.store.all("word_counts") == {}


def test_a_name_teaches_once_however_many_records_have_it(file):
    file.add(1, *pair("الجندي، أنور", "Jundī, Anwar"))
    counts = file.store.all("word_counts")
    file.add(2, *pair("الجندي، أنور", "Jundī, Anwar"), library="B")
    assert file.store.all("word_counts") == counts
