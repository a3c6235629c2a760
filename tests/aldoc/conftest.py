import tarfile

import pytest

from tests.support.needs import ROOT
from tools.harness.catalogue import RunningCatalogue


@pytest.fixture(scope="session")
def upgraded(tmp_path_factory):
    """One embedded catalogue for these tests. It begins with the library OLD, as the first release stored it."""
    folder = tmp_path_factory.mktemp("aldoc")
    with tarfile.open(ROOT / "tests/operations/released/format-1-aldoc.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    with RunningCatalogue(folder) as running:
        yield running
        assert running.dead_letters() == []
