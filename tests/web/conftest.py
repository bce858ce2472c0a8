import httpx
import pytest

from tests.web.servers import COMMAND, running


@pytest.fixture(scope="session")
def url():
    with running(COMMAND) as (_, address):
        yield address


@pytest.fixture
def client(url):
    with httpx.Client(base_url=url, timeout=60, trust_env=False) as session:
        yield session
