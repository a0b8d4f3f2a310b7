import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from venue.config.consumers import stored
from venue.places.models import Venue


@pytest.mark.django_db(transaction=True)
def test_sockets_keep_their_connection_and_replace_one_that_has_died(venue):
    def look():
        return Venue.objects.get().slug, connection.connection

    async def scene():
        first, second = await stored(look), await stored(look)
        await stored(lambda: connection.connection.close())
        return first, second, await stored(look)

    with ThreadPoolExecutor(1) as thread:
        first, second, third = thread.submit(asyncio.run, scene()).result()
    assert first == second
    assert (third[0], third[1] is first[1]) == ("museum", False)
