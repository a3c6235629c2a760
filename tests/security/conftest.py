import pytest

from tests.support.records import SAMPLE
from tools.harness.catalogue import RunningCatalogue


@pytest.fixture(scope="package")
def guarded(tmp_path_factory):
    """An embedded catalogue with the sample, low limits and the fullest log."""
    limits = {"rate_limit": 0.01, "rate_burst": 5, "max_body_bytes": 200_000, "max_upload_bytes": 1_000_000}
    with RunningCatalogue(tmp_path_factory.mktemp("guarded"), log_level="DEBUG", **limits) as catalogue:
        for library, path in SAMPLE.items():
            catalogue.load(library, path)
        yield catalogue
