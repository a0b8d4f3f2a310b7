"""What a load balancer or a monitor asks."""

import prometheus_client
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache

from venue.operations import probes
from venue.operations.metrics import REGISTRY


@never_cache
def alive(request: HttpRequest) -> JsonResponse:
    return JsonResponse({"status": "ok"})


@never_cache
def ready(request: HttpRequest) -> JsonResponse:
    """Without Redis a server still stores observations and runs the desk, so it must stay in service."""
    parts = {"database": "down" if probes.database_fault() else "not migrated" if probes.migrations_waiting() else "ok"}
    if settings.CLUSTER:
        parts["redis"] = "down" if probes.redis_fault() else "ok"
    if parts["database"] != "ok":
        return JsonResponse({"status": "unavailable", **parts}, status=503)
    return JsonResponse({"status": "degraded" if "down" in parts.values() else "ok", **parts})


@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        cure = "Send the value of DOSEN_METRICS_TOKEN as a bearer token.\n"
        return HttpResponse(cure, "text/plain", status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(prometheus_client.generate_latest(REGISTRY), "text/plain; version=0.0.4; charset=utf-8")
