from ingest.models import command
from venue.hardware.standalone import StandaloneCommand


class Command(StandaloneCommand):
    help = command.DESCRIPTION
    main = staticmethod(command.main)
