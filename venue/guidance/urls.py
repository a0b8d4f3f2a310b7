from django.urls import URLPattern, URLResolver, include, path, re_path

from venue.guidance.views import devices, editing, exhibits, media, screens

app_name = "guidance"

of_an_exhibit = [
    path("", exhibits.detail, name="exhibit"),
    path("why/", exhibits.why, name="why"),
    path("watch/", screens.watch, name="watch"),
    path("preview/", screens.preview, name="preview"),
    path("content/new/", editing.variant, name="new-variant"),
    path("content/<int:key>/", editing.variant, name="variant"),
    path("rules/new/", editing.rule, name="new-rule"),
    path("rules/<int:key>/", editing.rule, name="rule"),
]
of_a_venue: list[URLPattern | URLResolver] = [
    path("", exhibits.grid, name="exhibits"),
    path("displays/", devices.displays, name="displays"),
    path("displays/<int:key>/revoke/", devices.revoke, name="revoke"),
    path("outputs/", devices.outputs, name="outputs"),
    path("outputs/<int:key>/", devices.output, name="output"),
    path("<int:exhibit>/", include(of_an_exhibit)),
]
urlpatterns = [
    path("v/<slug:venue>/exhibits/", include(of_a_venue)),
    path("display/", screens.display, name="display"),
    path("display/worker.js", screens.worker, name="worker"),
    re_path(r"^display/media/(?P<name>[0-9a-f]{32}\.[a-z0-9]{3,4})$", media.media, name="media"),
]
