import json
import logging
import re

import pytest

from mustanad_runtime.logs import JsonFormatter
from tests.support.records import book
from tools.harness.catalogue import checked, mustanad


def test_no_token_reaches_the_fullest_log_or_the_metrics(guarded):
    issued = checked(guarded.admin.post("/v1/tokens", json={"role": "editor", "library": "NILE"})).json()
    token, client = issued["token"], guarded.client(issued["token"])
    guarded.load("LOGGED", [book(1)])
    client.post("/v1/contributions", content=b"\x00 not records")
    client.post("/v1/authorities", content=token.encode())
    client.get(f"/v1/contributions/{token}", params={"token": token})
    guarded.public.get("/v1/whoami", headers={"Authorization": f"Basic {token}"})
    guarded.admin.delete(f"/v1/tokens/{token}")
    visitor = guarded.client("none")
    form = dict(re.findall(r'type="hidden" name="([^"]+)" value="([^"]*)"', visitor.get("/sign-in").text))
    assert visitor.post("/sign-in", data=form | {"token": token}).status_code == 303
    checked(guarded.admin.delete(f"/v1/tokens/{issued['id']}"))
    assert client.get("/v1/whoami").status_code == 401
    log = guarded.processes["all"].log.read_text()
    assert '"level": "debug"' in log or '"level": "info"' in log
    shown = log + guarded.public.get("/metrics").text
    assert not [secret for secret in (token[4:], guarded.admin_token, "(hidden)") if secret in shown]


@pytest.mark.parametrize(
    "message",
    ["no library mst_{}", "Illegal header value b'Bearer {}\\n'", "cannot reach mongodb://app:{}@db.invalid/x"],
)
def test_a_secret_that_an_exception_quotes_is_hidden(message):
    secret = "s3cret-Value_" * 3
    error = ValueError(message.format(secret))
    record = logging.makeLogRecord({"msg": "failed", "reason": str(error), "exc_info": (ValueError, error, None)})
    line = JsonFormatter().format(record)
    assert "s3cret" not in line
    assert json.loads(line)["reason"].startswith(message[:10])


def test_an_ordinary_address_is_logged_whole():
    text = "http://127.0.0.1:8001/v1/feeds?from=a@b mst_short"
    assert json.loads(JsonFormatter().format(logging.makeLogRecord({"msg": text})))["message"] == text


def test_a_connection_string_that_cannot_be_used_is_refused_without_its_password(tmp_path):
    env = {"MUSTANAD_KAFKA_SERVERS": "127.0.0.1:0", "MUSTANAD_MONGO_URL": "mongodb://app:s3c/ret@127.0.0.1:0/"}
    refused = mustanad("serve", "sortkey", "--data", tmp_path, "--port", 0, env=env, check=False)
    assert (refused.returncode, "MUSTANAD_MONGO_URL" in refused.stderr, "s3c" in refused.stderr) == (1, True, False)
