"""A real server in a thread of the test, and Chromium."""

import socket
import threading

import pytest
import uvicorn
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from playwright.sync_api import expect, sync_playwright

from tests.support import PATIENCE, program, wait_for
from tracking.engine import warm_up

expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program("chromium"))
        yield chromium
        chromium.close()


@pytest.fixture
def site(transactional_db):
    """The address of a server over the test's database, with its background jobs running."""
    warm_up()
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = uvicorn.Config("venue.config.asgi:application", log_config=None, timeout_graceful_shutdown=2)
        server = uvicorn.Server(options)
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        wait_for(lambda: server.started, "the server")
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()


@pytest.fixture
def page(browser, site):
    """A tab. A script error or a breach of the content security policy fails the test."""
    context = browser.new_context(base_url=site, viewport={"width": 1360, "height": 850}, locale="en-GB")
    context.set_default_timeout(PATIENCE * 1000)
    tab, errors = context.new_page(), []
    tab.on("pageerror", lambda error: errors.append(str(error)))
    tab.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
    yield tab
    context.close()
    assert not errors


@pytest.fixture
def sign_in(page, site, client, member):
    def enter(role="administrator"):
        client.force_login(member(role))
        name = settings.SESSION_COOKIE_NAME
        page.context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": site}])

    return enter


@pytest.fixture
def accessible():
    """Asserts that axe finds nothing wrong with a page."""

    def check(page):
        results = Axe().run(page)
        assert results.violations_count == 0, results.generate_report()

    return check
