import pytest
from hypothesis import settings

from tests.support.office import Office, require

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def faults_are_loud(monkeypatch):
    monkeypatch.setenv("SUNRING_TRACEBACK", "1")


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    require()
    started = Office(tmp_path_factory.mktemp("profile"))
    yield started
    started.close()
