"""Pages, the `routes` of each app's `sockets` module, and the background jobs."""

import asyncio
import os
from typing import Any

from channels.auth import AuthMiddlewareStack
from channels.routing import ProtocolTypeRouter, URLRouter
from channels.security.websocket import AllowedHostsOriginValidator
from django.core.asgi import get_asgi_application

from venue.config import push
from venue.config.background import Background
from venue.config.parts import app_modules

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "venue.config.settings")
pages = get_asgi_application()

from venue.fusion.shortcut import ObservationShortcut  # noqa: E402 (needs Django set up)
from venue.operations.gate import Gate  # noqa: E402

sockets = URLRouter([route for module in app_modules("sockets") for route in module.routes])


async def lifespan(scope: Any, receive: Any, send: Any) -> None:
    await receive()
    push.use_loop(asyncio.get_running_loop())
    background = Background()
    background.start()
    await send({"type": "lifespan.startup.complete"})
    await receive()
    await asyncio.to_thread(background.stop)
    push.use_loop(None)
    await send({"type": "lifespan.shutdown.complete"})


application = ProtocolTypeRouter(
    {
        "http": Gate(ObservationShortcut(pages)),
        "websocket": AllowedHostsOriginValidator(AuthMiddlewareStack(sockets)),
        "lifespan": lifespan,
    }
)
