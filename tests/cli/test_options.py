"""Options and error messages, in this process and with no catalogue."""

import httpx
import pytest
import typer
from typer.testing import CliRunner

from mustanad.cli import build
from mustanad.cli.target import Target
from mustanad.client.catalogue import Catalogue
from mustanad.client.connection import connect_to_url
from mustanad.errors import CommandError
from mustanad.gateway import Upstreams
from mustanad_runtime.errors import SetupError
from mustanad_runtime.settings import Settings, read_settings


def with_a_language(command, name="mustanad", parent=None):
    """Each command that has the option, with its group's context."""
    for child, one in getattr(command, "commands", {}).items():
        yield from with_a_language(one, child, command.make_context(name, [], parent, resilient_parsing=True))
    for option in command.params:
        if {"--lang", "--language"} & set(option.opts):
            yield name, command, option, parent


def test_the_help_says_language_and_every_command_also_takes_lang():
    found = list(with_a_language(typer.main.get_command(build())))
    assert len(found) >= 12
    for name, command, option, parent in found:
        assert option.opts == ["--language"], name
        for given in (["--language", "fa"], ["--lang", "fa"], ["--lang=fa"]):
            assert command.make_context(name, given, parent, resilient_parsing=True).params[option.name] == "fa", name


def test_the_hint_after_setting_a_harvest_names_that_harvest(monkeypatch):
    monkeypatch.setattr(Target, "write", lambda *_, **__: None)
    done = CliRunner().invoke(build(), ["harvest", "set", "LIB", "https://library.invalid/oai", "--name", "names"])
    assert "`mustanad harvest run LIB --name names`" in done.stderr


def answering(handler):
    http = httpx.AsyncClient(transport=httpx.MockTransport(handler), base_url="http://catalogue.invalid")
    return Catalogue(http, local=False)


@pytest.mark.anyio
async def test_a_web_page_is_not_taken_for_an_answer_of_the_api():
    catalogue = answering(lambda request: httpx.Response(200, html="<p>Sign in</p>"))
    with pytest.raises(CommandError, match="is it a Mustanad server"):
        await catalogue.request("GET", "/v1/exports/records")
    assert "Sign in" in (await catalogue.request("GET", "/sign-in")).text


@pytest.mark.anyio
async def test_a_timeout_is_named_though_it_has_no_message():
    def slow(request):
        raise httpx.ReadTimeout("")

    with pytest.raises(CommandError, match=r"no answer from .*: ReadTimeout"):
        await answering(slow).get("/v1/libraries")


@pytest.mark.anyio
async def test_a_port_that_cannot_exist_is_refused_before_any_request():
    with pytest.raises(CommandError, match="there is no port 80000"):
        async with connect_to_url("catalogue.invalid:80000", None):
            pass


@pytest.mark.parametrize(("kind", "name"), [(Settings, "MUSTANAD_PUBLIC_URL"), (Upstreams, "MUSTANAD_SEARCH_URL")])
@pytest.mark.parametrize("value", ["catalogue.invalid", "http://catalogue.invalid:port"])
def test_a_setting_that_is_no_web_address_is_named(monkeypatch, kind, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(SetupError, match=name):
        read_settings(kind)
