"""Recordings: a folder with a floor's layout and what its devices saw. docs/reference/recordings.md has the format."""

from ingest.recording.model import Loan, Recording, VenueFile
from ingest.recording.reading import read_recording
from ingest.recording.venue_file import parse_venue
from ingest.recording.writing import dump_venue, write_recording
from ingest.tables import FileError

__all__ = [
    "FileError",
    "Loan",
    "Recording",
    "VenueFile",
    "dump_venue",
    "parse_venue",
    "read_recording",
    "write_recording",
]
