"""An OAI-PMH repository on loopback, whose records, clock and misbehaviour a test controls."""

import gzip
import threading
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from mustanad_formats import marcxml_fragment

_FORMATS = (
    "<metadataFormat><metadataPrefix>oai_dc</metadataPrefix></metadataFormat>"
    "<metadataFormat><metadataPrefix>local</metadataPrefix>"
    "<metadataNamespace>http://www.loc.gov/MARC21/slim</metadataNamespace></metadataFormat>"
)


def envelope(inside, now="2020-01-01T00:00:00Z"):
    root = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n{root}<responseDate>{now}</responseDate>{inside}</OAI-PMH>'.encode()
    )


def error(code):
    return f'<error code="{code}">No.</error>'


class Repository:
    def __init__(self, page_size=2, days_only=False):
        self.page_size, self.days_only = page_size, days_only
        self.now = datetime(2020, 1, 1, tzinfo=UTC)
        self.records, self.deleted_record = {}, "persistent"
        self.requests = []
        self.hosts = []
        self.misbehave = lambda query, body: None
        """Given a request and the right answer, it may return a status, headers and body to send instead."""
        repository = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                query = dict(parse_qsl(urlsplit(self.path).query))
                repository.requests.append(query)
                repository.hosts.append(self.headers["Host"])
                body = envelope(repository.answer(query), repository.stamp())
                usual = 200, {"Content-Encoding": "gzip"}, gzip.compress(body)
                status, headers, body = repository.misbehave(query, body) or usual
                self.send_response(status)
                for name, value in {**headers, "Content-Length": len(body)}.items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_):
                """Quietly."""

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.port = self._server.server_port
        self.url = f"http://127.0.0.1:{self.port}/oai"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    def stamp(self):
        return self.now.strftime("%Y-%m-%dT%H:%M:%SZ")

    def put(self, identifier, record):
        """None deletes. The clock moves on, both before and after."""
        self.now += timedelta(days=1)
        self.records[identifier] = self.stamp(), record
        self.now += timedelta(days=1)

    @property
    def lists(self):
        return [query for query in self.requests if query.get("verb") == "ListRecords"]

    def answer(self, query):
        if query.get("verb") == "Identify":
            granularity = f"<granularity>YYYY-MM-DD{'' if self.days_only else 'Thh:mm:ssZ'}</granularity>"
            return f"<Identify><deletedRecord>{self.deleted_record}</deletedRecord>{granularity}</Identify>"
        if query.get("verb") == "ListMetadataFormats":
            return f"<ListMetadataFormats>{_FORMATS}</ListMetadataFormats>"
        if "resumptionToken" in query:
            if query.keys() & {"metadataPrefix", "from", "set"}:
                return error("badArgument")
            start, since = query["resumptionToken"].split("&+")
        elif query.get("metadataPrefix") != "local":
            return error("cannotDisseminateFormat")
        else:
            start, since = 0, query.get("from", "")
        if self.days_only and "T" in since:
            return error("badArgument")
        changed = [(name, record) for name, (stamp, record) in self.records.items() if stamp >= since]
        end = int(start) + self.page_size
        token = f"<resumptionToken>{end}&amp;+{since}</resumptionToken>" if end < len(changed) else "<resumptionToken/>"
        records = "".join(self._record(*entry) for entry in changed[int(start) : end])
        return f"<ListRecords>{records}{token}</ListRecords>" if changed else error("noRecordsMatch")

    def _record(self, name, record):
        identifier = f"<identifier>oai:test:{name}</identifier>"
        if record is None:
            return f'<record><header status="deleted">{identifier}</header></record>'
        return f"<record><header>{identifier}</header><metadata>{marcxml_fragment(record)}</metadata></record>"
