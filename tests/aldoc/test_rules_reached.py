"""Every AL rule that the manual calls applied, warned of or offered is reached through a route."""

import re

import pytest

from mustanad_aldoc.wording import CHECKS
from tests.support.members import Member
from tests.support.needs import ROOT
from tools import reference
from tools.harness.catalogue import checked

PAGE = (ROOT / "docs/reference/aldoc.md").read_text("utf-8")


def numbers_in(text):
    spans = re.findall(r"AL-(\d+)(?: to AL-(\d+))?", text)
    return {number for first, last in spans for number in range(int(first), int(last or first) + 1)}


def claimed(row):
    return numbers_in(re.search(rf"^\| {row} \|.*", PAGE, re.MULTILINE)[0])


def dump(records):
    """Tagged text, from records whose fields are parted by `|`. Each is numbered by its key."""
    return "".join(f"ISN: {key}\n" + fields.replace("|", "\n") + "\n\n" for key, fields in records.items()).encode()


#: The fields of a record, and a pattern that its export has only if the rule was applied.
APPLIED = {
    4: ("210 B: ^aCarr^bEdward", r"=100  1.\$aCarr, Edward"),
    7: ("A130: ^aم", r"=LDR  .{7}m.{11}a"),
    10: ("A130: ^aA^bS|B410: Nature|B540: Sr", r"(?s)=LDR  .{7}b.*=008  .{35}syr"),
    11: ("B210: ^aAmin^bAhmad|B220: ^aCairo Museum^fD", r"=100.*\$uCairo Museum"),
    15: ("E120: ^aRELES^b03/02/1987", r"=008  870203"),
    17: ("E150: ض", r"=655.*Minutes"),
    18: ("E700: Arabian nights", r"=130.*Arabian nights"),
    20: ("B230: Soils : a guide", r"=245.*Soils :\$ba guide"),
    32: ("B710: ^aWater Congress^d1983/01/02-1982/12/30", r"=111.*\$d\(1982-1983\)"),
    33: ("B710: ^aPalm Congress^d4^e1981", r"=111.*\$n\(4 :\$d1981\)"),
    35: ("C210: / Soils / / Water /", r"=650.*\$aSoils\s+=650.*\$aWater"),
    36: ("E550: Forster, Edward, 1879-1970", r"=600.*\$aForster, Edward,\$d1879-1970"),
    37: ("B220: ^d55", r"=710.*Tea Board"),
    38: ("B220: ^d55 (Tea) /", r"=710  2.\$aTea Board \(Nairobi, Kenya\)\$0MF-55"),
    39: ("B220: ^aEgypt. Ministry of Health^bCairo^cEG", r"=710  1.\$aEgypt.\$bMinistry of Health\$0"),
    40: ("B220: ^d55^eResearch Unit", r"=710.*Tea Board.*\$bResearch Unit"),
    41: ("B220: ^aFord Foundation^fF, C", r"=710.*\$4dgg"),
    44: ("B210: Ash, Amy|B210: Birch, Bo|B210: Cole, Cy|B210: Dunn, Di", r"=700.*Ash, Amy"),
    55: ("B210: ^aSmith^bJohn, 1920-1980", r"=100.*\$d1920-1980"),
    61: ("B220: ^aPort Authority^bBasra^cIQ", r"=710.*Port Authority \(Basra, Iraq\)"),
    63: ("B710: ^aBook Fair^bDoha^d1982/09/11^e3", r"=111.*Book Fair\$n\(3 :\$d1982 :\$cDoha\)"),
    67: ("B220: Yale University. Library", r"=710.*Yale University.\$bLibrary"),
    70: ("B210: ^aBadawi^bMustafa^cJ2", r"=700.*\$eTranslator.*\$4trl"),
    72: ("A160: مص", r"=044.*\$ceg"),
    73: ("B540: P", r"=008  .{35}per"),
    74: ("A160: ار|B540: ار", r"(?s)=008  .{35}arm.*=044.*\$cjo"),
    75: ("B610: ^aPress^bSeattle, WA^cUS", r"=008  .{15}wau"),
    76: ("B650: ج 01/32/ن س - 1", r"=088.*C01/32/LD-1"),
}
HIDDEN = {16: "A190: X", 71: "E120: ^aCATAL"}
MASTER = "B220: ^aTea Board^bNairobi^cKE^d55|VARIANT: Board of Tea|EARLIER: Leaf Council"
IN_AUTHORITY = {43: r"=410.*Board of Tea", 60: r"=510.*\$wa.*Leaf Council"}

WARNED = {
    2: "B620: 1987|B540: E", 4: "B211: A|B211: B|B212: C|B212: D|B213: G2", 5: "B230: T", 6: "E570: R",
    8: "A130: ^aA", 9: "B230: T|B230: U", 11: "B220: Tea Board", 12: "A110: 5", 13: "A122: 331.3", 14: "A140: ^aT",
    15: "E120: ^aRELES^b1987/31/12", 16: "A190: X", 19: "B210: A|B210: B|B210: C|B210: D", 20: "B230: A ... guide",
    21: "B540: D|E570: E", 22: "E260: large", 23: "A130: ^aM|B410: Series", 24: "B670: 1st ed.", 25: "B660: 123",
    26: "B540: F, E", 28: "B620: 1407", 29: "B640: ^amany pages", 30: "B650: 12 provisional",
    31: "B710: Annual Book Fair", 32: "B710: ^aBook Fair^dspring", 33: "B710: ^aBook Fair^d4^e1981", 34: "E520: two",
    37: "B220: ^d56", 38: "B220: ^d55 (Coffee)", 57: "B210: ^aالرازي^bأبو عبد الله فخر الدين محمد، 1149-1209",
    58: "B220: الجمهورية اللبنانية", 62: "B220: The Tea Board", 64: "B220: Department of Soils",
    66: "B220: Egypt. Embassy", 67: "B220: Yale University - Library", 68: "E700: [Treaties, etc. Iraq]",
    71: "E120: ^aCATAL", 72: "A160: بج", 73: "B540: Sh", 74: "E150: H", 76: "B650: ج 01-05", 77: "B650: ج 45/3",
    81: "B210: de la Mare, Walter",
}  # fmt: skip

#: A route under /v1/aldoc, its query, and the entry or the first spelling.
OFFERED = {
    50: ("entries/person", {"name": "Edward Carr"}, "Carr, Edward"),
    51: ("entries/person", {"name": "David Lloyd George", "entry_element": "Lloyd George"}, "Lloyd George, David"),
    52: ("entries/person", {"name": "Alfred de Musset", "language": "fre"}, "Musset, Alfred de"),
    53: ("entries/person", {"name": "الأستاذ حداد"}, "حداد، الأستاذ"),
    54: ("entries/person", {"name": "الملك فيصل الأول", "realm": "العراق"}, "فيصل الأول، ملك العراق"),
    56: ("entries/person", {"name": "جمال عبد الناصر"}, "عبد الناصر، جمال"),
    57: ("entries/classical", {"shuhra": "الرازي", "ism": "محمد", "khitab": "فخر الدين"}, "الرازي، فخر الدين محمد"),
    58: ("entries/place", {"name": "الزبير", "within": ["البصرة", "العراق"]}, "الزبير (البصرة، العراق)"),
    61: ("entries/body", {"name": "بدر", "qualifier": "سفينة"}, "بدر (سفينة)"),
    62: ("entries/body", {"name": "The Arab Bank Ltd."}, "Arab Bank"),
    63: ("entries/meeting", {"name": "الملتقى الخامس للرواية", "place": "فاس"}, "الملتقى للرواية (5: فاس)"),
    65: ("entries/government", {"jurisdiction": "مصر", "unit": "وزارة الري"}, "مصر. وزارة الري"),
    66: ("entries/government", {"jurisdiction": "مصر", "unit": "سفارة", "place": "تونس"}, "مصر. سفارة (تونس)"),
    68: ("entries/law", {}, "قوانين الخ."),
    81: ("capitals", {"text": "de la mare, walter", "kind": "person_heading"}, "De la Mare, Walter"),
    82: ("capitals", {"text": "Al-ahram", "kind": "title"}, "al-Ahram"),
    83: ("capitals", {"text": "soils : a guide = les sols"}, "Soils : a guide = Les sols"),
    84: ("capitals", {"text": "bank of the west", "kind": "english_body"}, "Bank of the West"),
    85: ("romanisations", {"name": "ذَهَب"}, "thahab"),
    86: ("romanisations", {"name": "الشَّمْس"}, "ash-shams"),
    87: ("romanisations", {"name": "ثَهَب"}, "thahab"),
    88: ("arabisations", {"name": "Knight"}, "نايت"),
    89: ("arabisations", {"name": "Chap"}, "تشاب"),
    90: ("arabisations", {"name": "Euclid"}, "اقليدس"),
}
SYMBOLS = {
    76: ("م 12 / د - 10", "G12/S-10"),
    77: ("ع 04-م 09", "A04-G09"),
    78: ("ج 02/7-2(15/03/1985)", "C02/7-2(1985/03/15)"),
    79: ("ج 01/32/ج س - 1", "C01/32/AD-1"),
}


def test_the_manual_accounts_for_every_rule_and_for_every_check():
    rows = ("applied in a load", "warned of", "offered")
    reached, left = set().union(*map(claimed, rows)), claimed("left to the cataloguer")
    assert reached | left == numbers_in(" ".join(number for number, *_ in reference.rules())) and not reached & left
    assert claimed("warned of") == numbers_in(" ".join(check.rule for check in CHECKS.values()))
    cited = re.findall(r"AL-\d+", re.sub(r"AL-\d+ to AL-\d+|\| left to.*", "", PAGE))
    assert numbers_in(" ".join(cited)) <= reached


def isis_export(fields):
    """One record as CDS/ISIS writes it, in windows-1256 and lines of 80 bytes."""
    directory = data = b""
    for tag, text in fields:
        value = text.encode("windows-1256") + b"#"
        directory, data = directory + b"%03d%04d%05d" % (tag, len(value), len(data)), data + value
    base = 25 + len(directory)
    whole = b"%05d0000000%05d0004500" % (base + len(data) + 1, base) + directory + b"#" + data + b"#"
    return b"".join(whole[at : at + 80] + b"\r\n" for at in range(0, len(whole), 80))


def test_every_rule_that_is_called_applied_is(upgraded):
    member = Member(upgraded, "APPLIED", trusted=True)
    member.send(dump({1: MASTER}))
    records = {rule: fields for rule, (fields, _) in APPLIED.items()} | HIDDEN
    member.send(dump({rule: own if "B230" in own else f"{own}|B230: Title" for rule, own in records.items()}))
    title = "دليل إعداد التسجيلات الببليوغرافية في مراكز التوثيق"
    member.send(isis_export([(1, "1"), (20, title)]), profile='{"fields": {"1": "ISN", "20": "B230"}}')
    exported = {re.search(r"=001  (\S+)", one)[1]: one for one in re.split(r"(?==LDR)", member.export())[1:]}
    authority = upgraded.get(f"/v1/authorities/{member.id(37)}/record")["mnemonic"]

    reached = {rule for rule, (_, pattern) in APPLIED.items() if re.search(pattern, exported[str(rule)])}
    reached |= {rule for rule in HIDDEN if str(rule) not in exported}
    reached |= {rule for rule, pattern in IN_AUTHORITY.items() if re.search(pattern, authority)}
    reached |= {1, 2, 3} if re.search(f"=245.*{title}", exported["1"]) else set()
    assert reached == claimed("applied in a load")


def test_every_rule_that_is_called_warned_of_is(upgraded):
    records = {rule: own if rule == 2 or "B230" in own else f"{own}|B230: Title" for rule, own in WARNED.items()}
    profile = '{"extends": "aldoc", "bodies": {"55": "Tea Board"}}'
    report = checked(upgraded.admin.post("/v1/validate", params={"profile": profile}, content=dump(records))).json()
    found = {one["position"]: {finding["rule"] for finding in one["findings"]} for one in report["results"]}
    assert {rule for at, rule in enumerate(records, 1) if f"AL-{rule}" in found[at]} == claimed("warned of")


def test_every_rule_that_is_called_offered_is(upgraded):
    def answer(path, query):
        found = upgraded.get(f"/v1/aldoc/{path}", **query)
        return found.get("entry") or found["spellings"][0]

    assert {rule: answer(*asked) for rule, (*asked, _) in OFFERED.items()} == {r: own[2] for r, own in OFFERED.items()}
    given = {"symbols": [symbol for symbol, _ in SYMBOLS.values()]}
    filed = checked(upgraded.public.post("/v1/aldoc/symbol-order", json=given)).json()["results"]
    assert [one["latin"] for one in filed] == [SYMBOLS[rule][1] for rule in (79, 78, 76, 77)], "AL-80"
    record = "A122: 631/CAR|B210: ^aCarr^bAnn|B230: Soils|B610: ^aFAO^bRome|B630: 1980|B640: ^a90 p.|B410: Papers"
    printed = checked(upgraded.admin.post("/v1/aldoc/printed-entries", content=dump({7: record}))).json()
    lines = ["7\t631/CAR", "Carr, Ann", "Soils. - Rome: FAO, 1980. - 90 p. - (Papers)."]
    assert printed["results"][0]["lines"] == lines, "AL-69"
    assert {*OFFERED, *SYMBOLS, 80, 69} == claimed("offered")


@pytest.mark.parametrize(("lang", "says"), [("en", "not both"), ("ar", "لا كليهما")])
def test_a_route_refuses_parts_that_do_not_go_together(upgraded, lang, says):
    query = {"date": "1979", "party": "Iraq", "name": "Gulf Pact", "lang": lang}
    refused = upgraded.public.get("/v1/aldoc/entries/treaty", params=query)
    assert refused.status_code == 422 and says in refused.json()["detail"]
