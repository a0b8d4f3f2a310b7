"""Where on a floor people are, stand and walk."""

from django.utils.translation import gettext as _

from tracking.flows.paths import METRE
from tracking.flows.shapes import SMALLEST_CELL, cell_size
from tracking.flows.tallies import HEAT
from venue.reports.scope import Scope
from venue.reports.sheets import Report, Sheet, seconds


def build(scope: Scope) -> Report:
    floor = scope.query.floor
    size = (cell_size(floor.bounds) if floor else 1) * (2 if scope.filters else 1)
    cells = scope.total("cohort_heat" if scope.filters else "heat", "x", "y", of=HEAT)
    # The floor may have been smaller, and its cells too, on earlier days.
    cells = cells.having(x=cells.x // size, y=cells.y // size).total("x", "y")
    cells, side = cells[~scope.hidden(cells.people)], size * SMALLEST_CELL
    rows = [
        {
            "id": (x, y),
            "x": (x + 0.5) * side,
            "y": (y + 0.5) * side,
            "presence_s": seconds(ticks),
            "standing_s": seconds(standing),
            "east_m": dx / METRE,
            "north_m": dy / METRE,
            "people": people,
        }
        for x, y, people, ticks, standing, dx, dy in cells.rows("x", "y", *HEAT)
    ]
    sheet = Sheet(
        key="cells",
        title=_("Heat maps"),
        columns=["x", "y", "presence_s", "standing_s", "east_m", "north_m", "people"],
        rows=rows,
        compared=["presence_s", "standing_s"],
        chart={"kind": "heat", "side": side},
        wide=True,
    )
    return Report({}, [sheet])
