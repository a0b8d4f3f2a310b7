import pytest


@pytest.fixture
def vase(floor):
    return floor.exhibits.get(key="vase")


@pytest.fixture
def curator(client, member):
    client.force_login(member("curator"))
    return client
