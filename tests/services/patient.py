"""`dosen`, with maps that are shown frames however late, so that no test depends on keeping up with real time."""

import math

import django

from venue.cli import main

if __name__ == "__main__":
    django.setup()
    from venue.live import stages

    stages.TOO_LATE = math.inf
    main()
