"""The console over real services, in both forms of the catalogue, in a browser that runs no script."""

import re

import httpx

from tests.support.records import SAMPLE


def test_a_file_sent_by_a_plain_form_is_found_and_a_stopped_service_is_named(catalogue):
    browser = httpx.Client(base_url=catalogue.url, follow_redirects=True, trust_env=False, timeout=60)

    def post(path, files=None, **fields):
        token = re.search(r'name="form_token" value="(\w+)"', browser.get("/sign-in").text)[1]
        return browser.post(path, data={"form_token": token, **fields}, files=files)

    post("/sign-in", token=catalogue.token("contributor", "NILE"))
    report = post("/contribute", {"file": ("ملف.mrk", SAMPLE["NILE"].read_bytes())}, library="NILE")
    assert "ملف.mrk" in report.text
    catalogue.finished({"id": report.url.path.rpartition("/")[2]})
    catalogue.settle()

    address = re.search(r'href="(/authorities/\w+)"', browser.get("/search", params={"q": "طه حسين"}).text)[1]
    page = browser.get(address).text
    assert "حسين، طه" in page and f"{catalogue.url}/v1{address}" in page
    assert "$0" in browser.get("/corrected", params={"library": "NILE", "format": "mrk"}).text

    if authority := catalogue.processes.get("authority"):
        authority.kill()
        try:
            assert "حسين، طه" in browser.get(address).text
            assert "The authority service does not answer" in browser.get("/review").text
            assert re.findall(r'data-down="(\w+)"', browser.get("/operations").text) == ["authority"]
        finally:
            authority.launch()
            authority.wait()
