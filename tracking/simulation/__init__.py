"""Seeded visitors, and the imperfect cameras and radios that watch them."""

from tracking.simulation.museum import museum
from tracking.simulation.people import LANGUAGES
from tracking.simulation.rooms import row_of_rooms, small_room
from tracking.simulation.runs import Run, day_of_visits, simulate, stage, survey_walk
from tracking.simulation.scene import Scene
from tracking.simulation.simulator import Loan, Simulator, Stretch
from tracking.simulation.visits import Visit
from tracking.simulation.wandering import wander

__all__ = [
    "LANGUAGES",
    "Loan",
    "Run",
    "Scene",
    "Simulator",
    "Stretch",
    "Visit",
    "day_of_visits",
    "museum",
    "row_of_rooms",
    "simulate",
    "small_room",
    "stage",
    "survey_walk",
    "wander",
]
