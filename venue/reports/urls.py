from django.urls import include, path

from venue.reports.kinds import KINDS
from venue.reports.views import pages, playback

app_name = "reports"
_reports = [
    *(path("" if kind == "overview" else f"{kind}/", pages.page, {"kind": kind}, name=kind) for kind in KINDS),
    path("playback/<int:floor_id>/frames/", playback.frames, name="frames"),
    path("playback/<int:floor_id>/paths/", playback.paths, name="paths"),
]
urlpatterns = [path("v/<slug:venue>/reports/", include(_reports))]
