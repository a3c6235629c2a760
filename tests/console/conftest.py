import pytest

from tests.support.browser import running_console


@pytest.fixture(scope="module")
def console(tmp_path_factory):
    with running_console(tmp_path_factory.mktemp("console")) as running:
        yield running
