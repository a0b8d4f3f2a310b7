"""Finds the modules of one name that the apps offer, such as `api` or `sockets`."""

from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from django.conf import settings


def app_modules(name: str) -> list[ModuleType]:
    paths = (f"venue.{app}.{name}" for app in settings.APPS)
    return [import_module(path) for path in paths if find_spec(path)]
