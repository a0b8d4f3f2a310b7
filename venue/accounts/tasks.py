import datetime

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.sessions.models import Session
from django.utils import timezone

from venue.accounts.models import AuditEntry
from venue.config.celery import app


@app.task
def expire() -> None:
    """Delete old audit entries, ended sessions and failed sign-ins that no longer count."""
    now = timezone.now()
    AuditEntry.objects.filter(time__lt=now - datetime.timedelta(days=settings.AUDIT_DAYS)).delete()
    Session.objects.filter(expire_date__lt=now).delete()
    AccessAttempt.objects.filter(attempt_time__lt=now - settings.AXES_COOLOFF_TIME).delete()
