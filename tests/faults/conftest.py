from contextlib import ExitStack, contextmanager

import pytest

from tests.faults.trial import BATCH, Trial
from tests.support.workload import LIBRARIES
from tools.harness.catalogue import RunningCatalogue


@contextmanager
def pair(servers, folders):
    with ExitStack() as stack:
        catalogue = stack.enter_context(RunningCatalogue(folders.mktemp("tried"), servers, batch_size=BATCH))
        clean = stack.enter_context(RunningCatalogue(folders.mktemp("clean")))
        for library in LIBRARIES:
            catalogue.register(library)
            clean.register(library)
        catalogue.settle()
        yield catalogue, clean


@pytest.fixture(scope="package")
def embedded_pair(tmp_path_factory):
    with pair(None, tmp_path_factory) as both:
        yield both


@pytest.fixture(scope="package")
def distributed_pair(servers, tmp_path_factory):
    with pair(servers, tmp_path_factory) as both:
        yield both


@pytest.fixture
def embedded(embedded_pair, request):
    """The tests of one form share a catalogue, so each also meets whatever the earlier faults left behind."""
    return Trial(*embedded_pair, seed=request.node.name)


@pytest.fixture
def distributed(distributed_pair, request):
    return Trial(*distributed_pair, seed=request.node.name)


@pytest.fixture(params=["embedded", "distributed"])
def trial(request):
    return request.getfixturevalue(request.param)
