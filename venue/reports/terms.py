"""The name and definition of every figure and column. docs/reference/reports.md has the same words."""

from dataclasses import dataclass
from typing import Any, Literal

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from venue.reports.sheets import EARLIER


@dataclass(frozen=True)
class Term:
    label: Any
    kind: Literal["text", "count", "number", "seconds", "share"] = "text"
    definition: Any = ""


TERMS = {
    "date": Term(
        _("Day"), "text", _("From midnight to midnight on the venue's clock, even where that is 23 or 25 hours.")
    ),
    "time": Term(_("Time")),
    "hour": Term(_("Hour")),
    "weekday": Term(_("Day of the week")),
    "floor": Term(_("Floor")),
    "zone": Term(_("Zone")),
    "exhibit": Term(_("Exhibit")),
    "line": Term(_("Counting line")),
    "language": Term(_("Language")),
    "device": Term(_("Device")),
    "origin": Term(_("From zone")),
    "destination": Term(_("To zone")),
    "duration": Term(_("Duration")),
    "step": Term(_("Step"), "count", _("A zone's place on a route, counted from 1.")),
    "x": Term("x", "number"),
    "y": Term("y", "number"),
    "group": Term(
        _("Group"),
        "text",
        _(
            "What visitors declared. People without a tag are unknown. Groups of fewer than five are hidden, with one "
            "more where the total would give them away."
        ),
    ),
    "route": Term(_("Route"), "text", _("The first eight zones that a person visited in a day, in order.")),
    "visitors": Term(
        _("Visitors"),
        "count",
        _(
            "People seen, each once a day, by the time they were first seen. A tag holder counts once "
            "however often they "
            "were lost from sight. A path that never bore a tag counts if it lasted 10 s, so someone without a tag can "
            "count twice."
        ),
    ),
    "people": Term(
        pgettext_lazy("counted", "People"), "count", _("The different people in this row, each counted once a day.")
    ),
    "share": Term(_("Share"), "share", _("This row's part of the whole.")),
    "tagged_share": Term(
        _("Carried a tag"), "share", _("The visitors who were matched with a tag, out of all visitors.")
    ),
    "mean_length_s": Term(
        _("Mean length of visit"),
        "seconds",
        _("From when a visitor was first seen to when they were last seen that day."),
    ),
    "median_length_s": Term(
        _("Median length of visit"),
        "seconds",
        _("Half of the visitors stayed longer. It is estimated from a histogram."),
    ),
    "peak_occupancy": Term(
        _("Peak occupancy"),
        "count",
        _("The most people present at one moment. It counts everyone, whatever the filters on attributes."),
    ),
    "mean_occupancy": Term(
        _("Mean occupancy"),
        "number",
        _(
            "The people present on average, over the five-minute spells in which anybody was in the venue or on the "
            "chosen floor. It counts everyone."
        ),
    ),
    "density_per_m2": Term(_("People per m²"), "number", _("Mean occupancy divided by the zone's area.")),
    "capacity": Term(_("Capacity"), "count", _("The most people that the zone should hold, as it is set now.")),
    "over_capacity_s": Term(
        _("Time over capacity"),
        "seconds",
        _(
            "The time with more people in a zone than its capacity on that day, added up over zones. It "
            "counts everyone."
        ),
    ),
    "outage_s": Term(
        _("Device down"),
        "seconds",
        _(
            "The time in which a camera or reader was down, during opening hours or with people present. Counts may be "
            "too low there."
        ),
    ),
    "visits": Term(
        pgettext_lazy("to a zone", "Visits"),
        "count",
        _(
            "A visit is a stay of at least 3 s in a zone. A gap under 3 s does not end it, nor does a longer one spent "
            "within 0.5 m of the zone, so someone idling on its boundary counts once."
        ),
    ),
    "mean_dwell_s": Term(
        _("Mean dwell"), "seconds", _("A visit's time from entering the zone to leaving it, on average.")
    ),
    "median_dwell_s": Term(
        _("Median dwell"), "seconds", _("Half of the visits lasted longer. It is estimated from a histogram.")
    ),
    "moves": Term(_("Moves"), "count", _("A visit to one zone followed by the same person's visit to another.")),
    "moves_per_person": Term(_("Moves a person"), "number", _("Moves, divided by the people who visited any zone.")),
    "inward": Term(
        _("In"),
        "count",
        _(
            "Crossings from the line's right to its left, looking from its start to its end. Steps to "
            "and fro cancel out "
            "until the person is 0.5 m clear of the line and 3 s have passed."
        ),
    ),
    "outward": Term(_("Out"), "count", _("Crossings in the other direction, by the same rule.")),
    "presence_s": Term(_("Presence"), "seconds", _("The time that people spent in a square of the floor, added up.")),
    "standing_s": Term(
        _("Standing"), "seconds", _("The part of that time in which they had moved less than 0.3 m in the last second.")
    ),
    "east_m": Term(
        _("Travel along x"),
        "number",
        _("The metres walked to the right in a square, less those walked to the left. Opposite streams cancel out."),
    ),
    "north_m": Term(_("Travel along y"), "number", _("The same for up and down the plan.")),
    "passed": Term(
        _("Passed"),
        "count",
        _(
            "People who came within 3 m of an exhibit's viewing area with no wall between, including "
            "those who stopped. "
            "Each counts once an exhibit and day."
        ),
    ),
    "stopped": Term(
        _("Stopped"), "count", _("People who stood still, slower than 0.3 m/s, for 3 s in the viewing area.")
    ),
    "attraction": Term(_("Attraction"), "share", _("Those who stopped, out of those who passed.")),
    "mean_holding_s": Term(
        _("Mean holding time"),
        "seconds",
        _("The time in the viewing area for each person who stopped, with their later stops there added."),
    ),
    "median_holding_s": Term(
        _("Median holding time"),
        "seconds",
        _("Half of those who stopped stayed longer. It is estimated from a histogram."),
    ),
    "servings": Term(
        _("Times served"),
        "count",
        _(
            "How often an exhibit began to show a language for someone in front of it. Of the filters on attributes, "
            "only language applies."
        ),
    ),
    "served_s": Term(_("Time shown"), "seconds", _("How long those showings lasted in all.")),
    "unserved": Term(
        _("Missed their language"),
        "count",
        _(
            "Visitors who stopped at an exhibit that had content, but none in their language. Of the filters on "
            "attributes, only language applies."
        ),
    ),
}


def term(column: str) -> Term:
    if not column.endswith(EARLIER):
        return TERMS[column]
    twin = TERMS[column.removesuffix(EARLIER)]
    return Term(gettext("%s, earlier") % twin.label, twin.kind)
