from django.db import models
from django.utils.translation import gettext_lazy as _

from tracking.frames import Holder


class AgeGroup(models.TextChoices):
    CHILD = "child", _("Child")
    TEEN = "teen", _("Teen")
    ADULT = "adult", _("Adult")
    SENIOR = "senior", _("Senior")


class Need(models.TextChoices):
    WHEELCHAIR = "wheelchair", _("Wheelchair")
    LOW_VISION = "low-vision", _("Low vision")
    HEARING = "hearing", _("Deaf or hard of hearing")
    EASY_READ = "easy-read", _("Easy read")


class Attribute(models.Model):
    """Something that a venue asks besides language, age group and needs."""

    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="attributes")
    key = models.SlugField()
    name = models.CharField(max_length=60)
    values = models.JSONField(default=list)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["venue", "key"], name="one_attribute_a_key")]


class Tag(models.Model):
    """`code` is in the form that `ingest.tags.normalise` gives; `number` is printed on the tag."""

    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="tags")
    code = models.CharField(max_length=128)
    number = models.CharField(max_length=40, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["venue", "code"], name="one_tag_a_code")]

    @property
    def label(self) -> str:
        """What the desk calls it."""
        return self.number or f"…{self.code[-6:]}"


class Group(models.Model):
    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="groups")
    name = models.CharField(max_length=100)


class Visitor(models.Model):
    """One visit by one person, who has no name here. `expected` is the day of a booked visit that has not begun."""

    venue = models.ForeignKey("places.Venue", models.CASCADE, related_name="visitors")
    language = models.CharField(max_length=35)
    age_group = models.CharField(max_length=10, choices=AgeGroup)
    height = models.FloatField(null=True, blank=True)
    needs = models.JSONField(default=list, blank=True)
    extra = models.JSONField(default=dict, blank=True, help_text="An attribute's key to its value.")
    group = models.ForeignKey(Group, models.SET_NULL, null=True, blank=True, related_name="members")
    booking = models.CharField(max_length=100, blank=True)
    expected = models.DateField(null=True, blank=True)
    created = models.DateTimeField(auto_now_add=True)
    erased = models.DateTimeField(null=True, blank=True)

    def holding(self) -> "Holding | None":
        return self.holdings.filter(end=None).select_related("tag").first()

    def holder(self) -> Holder:
        attributes = {
            **{key: (value,) for key, value in self.extra.items()},
            "language": (self.language,),
            "age_group": (self.age_group,),
            "needs": tuple(self.needs),
        }
        return Holder(str(self.pk), attributes, self.height)


class Holding(models.Model):
    """Who held which tag when, in epoch seconds. `changed` lets running engines fetch only what is new."""

    tag = models.ForeignKey(Tag, models.CASCADE, related_name="holdings")
    visitor = models.ForeignKey(Visitor, models.CASCADE, related_name="holdings")
    start = models.FloatField()
    end = models.FloatField(null=True, blank=True, db_index=True)
    changed = models.DateTimeField(auto_now=True, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["tag"], condition=models.Q(end=None), name="one_holder_a_tag")]
