from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Administrator")
    OPERATOR = "operator", _("Operator")
    DESK = "desk", _("Desk")
    CURATOR = "curator", _("Curator")


class Membership(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "venue"], name="one_role_a_venue")]


class AuditEntry(models.Model):
    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="audit_entries")
    time = models.DateTimeField(default=timezone.now, db_index=True)
    username = models.CharField(max_length=150)
    action = models.CharField(max_length=60)
    subject = models.CharField(max_length=200, blank=True)
    visitor = models.ForeignKey("visitors.Visitor", models.SET_NULL, null=True, related_name="+")
