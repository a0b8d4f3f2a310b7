from django.conf import settings
from django.urls import include, path
from django.views.i18n import JavaScriptCatalog, set_language

from venue.config.api import api

urlpatterns = [
    path("api/v1/", api.urls),
    path("language/", set_language, name="set-language"),
    path("translations.js", JavaScriptCatalog.as_view(domain="django"), name="translations"),
    *(path("", include(f"venue.{app}.urls")) for app in settings.APPS),
]

handler400 = "venue.operations.refusals.bad_request"
handler403 = "venue.operations.refusals.forbidden"
handler404 = "venue.operations.refusals.not_found"
handler500 = "venue.operations.refusals.failure"
