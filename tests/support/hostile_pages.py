"""Every page of the console, with text in it that must stay text."""

from tests.support.records import authority, book
from tools.harness.catalogue import checked

#: Markup, a stray end of isolate, and an override that is never closed.
HOSTILE = '"><img src=x onerror=alert(1)></textarea><i class=planted>{{7*7}} \u2069\u202eevil'


def pages_with_hostile_text(console):
    """The address of each page, with hostile text in a heading, a title, a file, a library, a holder and a reason."""
    catalogue, body = console.catalogue, f"Zanzibar {HOSTILE} Society"
    checked(catalogue.admin.post("/v1/libraries", json={"code": "ODD", "name": f"Odd {HOSTILE}"}))
    title = f"=245  00$aOn {HOSTILE}"
    records = [
        authority("a1", rf"=110  2\$a{body}", rf"=410  2\$aZanzibar {HOSTILE}", rf"=510  2\$wa$aOld {HOSTILE}"),
        book("b1", rf"=110  2\$a{body}", title, rf"=710  2\$a{body}.$bUnit {HOSTILE}"),
        book("b2", rf"=100  1\$aZanzibari, Salim {HOSTILE}", title, rf"=880  1\$6{HOSTILE}$aسالم"),
        book("b3", rf"=100  1\$aZanzibari, Salim {HOSTILE}$c(Engineer)", title),
        book("b4", rf"=110  2\$aZanzibar {HOSTILE}", title),
    ]
    sent = console.load("ODD", records, filename=f"{HOSTILE}.xml")
    links = catalogue.links(library="ODD")
    id, one, other = links["ODD", "b1", "110", 1], links["ODD", "b2", "100", 1], links["ODD", "b3", "100", 1]
    token = checked(catalogue.admin.post("/v1/tokens", json={"role": "editor", "holder": HOSTILE})).json()["token"]
    checked(catalogue.client(token).post(f"/v1/authorities/{one}/establish", json={"why": HOSTILE}))
    repository = {"url": f"{catalogue.url}/no-repository", "every_hours": 0}
    checked(catalogue.admin.put("/v1/harvests/ODD/main", json=repository))
    checked(catalogue.client(token).post("/v1/clusters/claim", params={"limit": 1, "library": "NILE"}))
    dump = [{"id": "https://ror.org/012345678", "names": [{"value": body, "types": ["ror_display"]}]}]
    checked(catalogue.admin.post("/v1/reference-files", params={"filename": HOSTILE}, json=dump))
    console.settle()
    text = "Zanzibar+%22%3E%3Ci+class%3Dplanted%3E%E2%81%A9%E2%80%AEevil"
    return [
        "/",
        f"/search?q={text}",
        "/browse?from=Zanzibar&rules=latin",
        "/browse?from=Zanzibar&rules=latin&index=catalogue",
        f"/browse/why?text={text}",
        f"/dewey?number={text}",
        "/dewey?number=820&steps=T3B:1+T3C:12",
        *(
            f"/authorities/{id}{part}"
            for part in ("", "?tab=works", "?tab=marc", "/edit", "/split", "/merge?q=Zanzibar")
        ),
        f"/authorities/{one}?tab=history",
        f"/authorities/{one}/merge?other={other}",
        "/record?library=ODD&number=b1",
        "/record/relink?library=ODD&number=b2&tag=100&occurrence=1",
        "/review?library=ODD",
        "/review/clusters?library=ODD",
        "/review/headings",
        "/review/progress",
        "/changes",
        f"/build?name={text}",
        "/contribute",
        f"/contributions/{sent['id']}",
        "/corrected/changes?library=ODD",
        "/operations",
        "/operations/harvests",
        "/operations/reference-files",
        "/operations/members",
        "/operations/dead-letters",
        "/sign-in",
    ]
