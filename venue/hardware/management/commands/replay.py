from ingest import replay
from venue.hardware.standalone import StandaloneCommand


class Command(StandaloneCommand):
    help = replay.DESCRIPTION
    main = staticmethod(replay.main)
