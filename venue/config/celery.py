"""The Celery application: `celery -A venue.config.celery worker`."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "venue.config.settings")
app = Celery("dosen")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
