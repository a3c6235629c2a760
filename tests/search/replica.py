"""The search service alone in this process, fed through its bus with events made by hand."""

from contextlib import contextmanager
from datetime import UTC, datetime

import httpx
from anyio.from_thread import start_blocking_portal

from mustanad.client.catalogue import Catalogue
from mustanad.transport import AppTransport
from mustanad_contracts.authorities import AuthorityChanged, Form, Relation
from mustanad_marc.headings import authority_type, display_text, heading_script
from mustanad_runtime.messaging.cloudevents import to_messages
from mustanad_runtime.settings import Settings
from mustanad_runtime.web.app import create_app
from mustanad_search.service import SERVICE
from tests.support.records import authority

WHEN = datetime(2026, 1, 1, tzinfo=UTC)
TOKEN = "an-administrators-token"
BASE = "https://authorities.example"
_ROLES = {"1": "authorised", "7": "parallel", "4": "variant"}


def event(id, *lines, uses=1, version=1, status="provisional", relations=(), **more):
    """An authority from the mnemonic lines of its record. A plain text is a person's heading."""
    record = authority(id, *(line if line.startswith("=") else rf"=100  1\$a{line}" for line in lines))
    forms = [
        Form(text=display_text(field), field=field, script=heading_script(field), role=_ROLES[field.tag[0]])
        for field in record.fields
        if field.tag[0] in _ROLES
    ]
    values = {"libraries": {"NILE": uses}, "revision": version} | more
    return AuthorityChanged(
        id=id,
        version=version,
        type=authority_type(forms[0].field),
        status=status,
        heading=forms[0].text,
        record=record,
        forms=forms,
        relations=[Relation(relation=name, heading=heading, authority=other) for name, heading, other in relations],
        created=WHEN,
        updated=WHEN,
        **values,
    )


class Replica:
    def __init__(self, app, portal):
        self.runtime, self.portal = app.state.runtimes["search"], portal
        self._http = httpx.AsyncClient(transport=AppTransport(app), base_url="http://localhost")

    def publish(self, *events):
        self.portal.call(self.runtime.bus.publish, to_messages(events, "authority"))

    def settle(self):
        self.portal.call(Catalogue(self._http, local=True).settle, ["search"])

    def deliver(self, *events):
        self.publish(*events)
        self.settle()

    def request(self, method, path, **options):
        return self.portal.call(lambda: self._http.request(method, path, **options))

    def fetch(self, path, headers=None, **params):
        return self.request("GET", path, params=params, headers=headers)

    def get(self, path, **params):
        response = self.fetch(path, **params)
        assert response.status_code == 200, response.text
        return response.json()

    def hits(self, query, path="/v1/search", **params):
        return self.get(path, q=query, **params)["results"]

    def ids(self, query, path="/v1/search", **params):
        return [hit["id"] for hit in self.hits(query, path, **params)]

    def rebuild(self):
        return self.request("POST", "/v1/index/rebuild", headers={"Authorization": f"Bearer {TOKEN}"})


@contextmanager
def running_replica(folder, *events):
    app = create_app([SERVICE], Settings(data=folder, admin_token=TOKEN, public_url=BASE))
    with start_blocking_portal() as portal, portal.wrap_async_context_manager(app.router.lifespan_context(app)):
        replica = Replica(app, portal)
        replica.deliver(*events)
        yield replica
