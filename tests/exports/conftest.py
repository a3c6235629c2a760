import pytest

from tests.exports.read_models import read_models


@pytest.fixture
async def models(tmp_path):
    async with read_models(tmp_path) as opened:
        yield opened
