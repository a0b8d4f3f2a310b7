"""What curators write: an exhibit's variants, and the rules that choose among its topics."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from tracking import guidance
from venue.visitors.models import AgeGroup, Need


class Variant(models.Model):
    """An exhibit's content for one kind of visitor. A blank condition suits anyone; a blank `topic` is the main one."""

    MEDIA = ("image", "audio", "video", "captions")

    exhibit = models.ForeignKey("places.Exhibit", models.CASCADE, related_name="variants")
    language = models.CharField(_("Language"), max_length=35)
    age_group = models.CharField(_("Age group"), max_length=10, choices=AgeGroup, blank=True)
    need = models.CharField(_("Access need"), max_length=20, choices=Need, blank=True)
    extra = models.JSONField(default=dict, blank=True, help_text="An attribute's key to its value.")
    topic = models.CharField(_("Topic"), max_length=60, blank=True)
    title = models.CharField(_("Title"), max_length=120)
    text = models.TextField(_("Text"), max_length=2000, blank=True)
    image = models.FileField(_("Image"), upload_to="content", blank=True)
    image_description = models.CharField(_("What the image shows"), max_length=250, blank=True)
    audio = models.FileField(_("Audio"), upload_to="content", blank=True)
    video = models.FileField(_("Video"), upload_to="content", blank=True)
    captions = models.FileField(_("Captions"), upload_to="content", blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title

    @property
    def traits(self) -> set[tuple[str, str]]:
        conditions = {**self.extra, "age_group": self.age_group, "needs": self.need}
        return {(name, value) for name, value in conditions.items() if value}


class Rule(models.Model):
    """The stored form of `tracking.guidance.Rule`, with the topic that it shows."""

    class Visit(models.TextChoices):
        ANY = "any", _("Any visit")
        FIRST = "first", _("First visit to this exhibit")
        REPEAT = "repeat", _("Coming back to this exhibit")

    exhibit = models.ForeignKey("places.Exhibit", models.CASCADE, related_name="rules")
    name = models.CharField(_("Name"), max_length=60)
    topic = models.CharField(_("Show the topic"), max_length=60, blank=True)
    attributes = models.JSONField(default=dict, blank=True, help_text="An attribute's key to the values that fit.")
    dwell = models.PositiveSmallIntegerField(_("After standing for (seconds)"), default=0)
    visit = models.CharField(_("Which visit"), max_length=10, choices=Visit, default=Visit.ANY)
    start = models.TimeField(_("From (time of day)"), null=True, blank=True)
    end = models.TimeField(_("Until (time of day)"), null=True, blank=True)
    priority = models.PositiveSmallIntegerField(_("Priority"), default=1)
    cooldown = models.PositiveSmallIntegerField(_("Cool-down (seconds)"), default=0)

    class Meta:
        ordering = ["-priority", "id"]

    def __str__(self) -> str:
        return self.name

    def for_guide(self) -> guidance.Rule:
        visit: Any = self.visit
        return guidance.Rule(
            id=str(self.pk),
            exhibit=self.exhibit.key,
            attributes={name: tuple(values) for name, values in self.attributes.items()},
            dwell=self.dwell,
            visit=visit,
            hours=None if self.start is None or self.end is None else (self.start, self.end),
            priority=self.priority,
            cooldown=self.cooldown,
        )
