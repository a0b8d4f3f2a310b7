"""The HTTP API: the `router` of each app's `api` module."""

from ninja import NinjaAPI

from venue.config.parts import app_modules

api = NinjaAPI(title="Dosen", version="1", urls_namespace="api")
for module in app_modules("api"):
    api.add_router("", module.router)
