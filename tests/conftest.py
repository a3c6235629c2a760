import pytest
from hypothesis import HealthCheck, settings

from tests.support.needs import missing

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        params = item.callspec.params if hasattr(item, "callspec") else {}
        distributed = "distributed" in (params.get("backend"), params.get("trial"))
        if distributed and item.get_closest_marker("long_on_servers"):
            item.add_marker(pytest.mark.long)


@pytest.fixture(scope="session")
def servers(tmp_path_factory):
    """Real Kafka and real MongoDB, started once for the run."""
    from tools.harness.servers import CannotRunError, Kafka, Mongo

    folder = tmp_path_factory.mktemp("servers")
    try:
        both = Kafka(folder / "kafka"), Mongo(folder / "mongo")
    except CannotRunError as error:
        missing(f"the distributed form was NOT tested: {error}")
    try:
        for server in both:
            server.launch()
        for server in both:
            server.wait()
        yield both
    finally:
        for server in both:
            server.kill()


@pytest.fixture(scope="module", params=["embedded", "distributed"])
def backend(request):
    """None, or the servers. `-k embedded` leaves the servers out."""
    return request.getfixturevalue("servers") if request.param == "distributed" else None


@pytest.fixture(scope="module")
def catalogue(backend, tmp_path_factory):
    """An empty running catalogue that the tests of a module share, in each form. No event may be set aside in it."""
    from tools.harness.catalogue import RunningCatalogue

    with RunningCatalogue(tmp_path_factory.mktemp("catalogue"), backend) as running:
        yield running
        assert [letter["reason"] for letter in running.dead_letters()] == []


@pytest.fixture(scope="session")
def union_folder(tmp_path_factory):
    """A closed data folder with the five real libraries, loaded once for the run. Copy it before changing it."""
    from tests.support.union import load_union

    folder = tmp_path_factory.mktemp("union") / "data"
    load_union(folder)
    return folder


@pytest.fixture
def anyio_backend():
    return "asyncio"
