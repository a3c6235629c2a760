"""For each rule that is applied without a finding, something that a route answers only if it is."""

from tests.support.records import authority, book
from tools.harness.catalogue import checked

RECORDS = [
    authority(
        "person",
        r"=100  1\$aḤaddād, Samīr,$d1950-2010",
        r"=400  0\$aSamīr Ḥaddād,$d1950-2010",
        r"=667  \\$aFor staff",
        r"=700  14$wna$aحداد، سمير،$d1950-2010",
    ),
    authority("work", r"=100  1\$aḤaddād, Samīr,$d1950-2010.$tDīwān", r"=400  1\$aḤaddād, Samīr,$d1950-2010.$tPoems"),
    authority("old", "=008  260101n| azannabbn          |a ana     d", r"=151  \\$aCeylon", r"=551  \\$wb$aSri Lanka"),
    authority("new", "=008  260101n| azannaabn          |a ana     d", r"=151  \\$aSri Lanka", r"=551  \\$wa$aCeylon"),
    book(
        "flipped",
        r"=651  \0$aCeylon$xHistory.",
        r"=650  \0$aالبزاة",
        r"=700  0\$aSamīr Ḥaddād,$d1950-2010,$eeditor.$9local",
    ),
    book("titled", r"=100  1\$aḤaddād, Samīr,$d1950-2010.", r"=240  10$aPoems"),
    book("scripts", r"=700  1\$6880-01$aḤaddād, Samīr,$d1950-2010.", r"=880  1\$6700-01/(3/r$aحداد، سمير"),
]
_COUNCIL = {"type": "jurisdiction", "name": "مصر", "units": [{"name": "مجلس الشعب"}]}
_OFFICE = {"name": "الرئيس", "qualifiers": {"incumbent": "نجيب", "years": [1953, 1954]}}
_UNITS = [{"name": "الإدارة", "skipped": True}, {"name": "المكتبة"}]
_SESSION = {"number": "الثاني", "years": [1996], "places": ["حلب", "حمص"], "online": True}
_BUILT = [
    ("CM-10 CM-31", {"qualifiers": {"place": "طنطا (مصر)", "body_type": "شركة"}}, "النور (شركة : طنطا، مصر)"),
    ("CM-33 CM-36", {"qualifiers": {"years": [1950, None], "estimated": True}}, "النور (حوالي 1950-)"),
    ("CM-34 CM-35", {"qualifiers": {"active": ["1425 هـ"]}}, "النور (اشتهر 1425 هـ)"),
    ("CM-38", {"name": "أسيوط", "qualifiers": {"jurisdiction_type": "محافظة", "place": "مصر"}}, "(مصر : محافظة)"),
    ("CM-9 CM-41", {"units": _UNITS}, "$aالنور.$bالمكتبة"),
    ("CM-92", {"units": _UNITS}, "$aالنور.$bالإدارة.$bالمكتبة"),
    ("CM-53", _COUNCIL | {"units": [_OFFICE]}, "$bالرئيس (1953-1954 : نجيب)"),
    ("CM-61", _COUNCIL | {"meeting": {"number": 1, "session": 2}}, "$bمجلس الشعب$n(1، دورة 2)"),
    (
        "CM-76 CM-78 to CM-81 CM-83 CM-84",
        {"units": [{"name": "المؤتمر الثاني"}], "meeting": _SESSION},
        "$bالمؤتمر$n(2 :$d1996 :$cحلب ;$cحمص ;$cعلى الخط المباشر)",
    ),
]


def evidence(catalogue, corrected, id_of):
    """Yield rule numbers, what must be in an answer, and the answer. `corrected` has the exported lines by 001."""
    for rules, parts, expected in _BUILT:
        yield (
            rules,
            expected,
            checked(catalogue.public.post("/v1/headings", json={"type": "body", "name": "النور"} | parts)).text,
        )
    for rules, number, expected in (
        ("MA-64", "flipped", r"=651  \0$aSri Lanka$xHistory."),
        ("MA-131", "flipped", "=650  \\0$aالبزاة\n"),
        ("MA-133", "flipped", r"=700  1\$aḤaddād, Samīr,$d1950-2010,$eeditor.$9local"),
        ("MA-130", "titled", "=240  10$aDīwān"),
        ("MA-126", "scripts", "$aحداد، سمير،$d1950-2010"),
        ("MA-111 MA-115 MA-116 MA-159", "x4", "$vالعدد 40\n=830  \\0$aكتاب الرافد (الشارقة) ؛$vع. 40"),
    ):
        yield rules, expected, "\n".join(corrected[number])
    headings = ("Ḥaddād, Samīr, 1950-2010", "Sri Lanka", "الصقور", "كتاب الرافد (الشارقة)")
    person, place, term, series = (f"/v1/authorities/{id_of(catalogue, heading)}" for heading in headings)
    displays = [
        (one["source"], one["phrase"], one["target"]) for one in catalogue.get(f"{place}/references")["results"]
    ]
    yield "MA-95 to MA-97", ("Ceylon", "Later heading", "Sri Lanka"), displays
    seen = [("For staff" in client.get(f"{person}/record").text) for client in (catalogue.admin, catalogue.public)]
    yield "MA-106", [True, False], [seen]
    yield "MA-107", "Broader term", [row["label"] for row in catalogue.get(f"{term}/thesaurus")["entries"]]
    tracings = [catalogue.get(f"{series}/treatment", library=library)["tracing"] for library in ("REL", "OTHER")]
    yield "MA-114", ["t", None], [tracings]
    records = [catalogue.admin.get(f"{path}/record").json() for path in (person, term)]
    edits = [
        {"id": one["id"], "revision": one["revision"], "mnemonic": one["mnemonic"].strip() + "\n=680  \\\\$iNote"}
        for one in records
    ]
    saved = checked(catalogue.admin.patch("/v1/authorities", params={"preview": True}, json={"edits": edits})).json()
    yield "MA-105", 2, [len(saved["authorities"])]
    misnamed = "=LDR  00000nz  a2200000n  4500\n=001  1\n=003  مكتبة\n=150  \\\\$aالري\n".encode()
    yield "MA-43", "MA-43", checked(catalogue.admin.post("/v1/validate", content=misnamed)).text
