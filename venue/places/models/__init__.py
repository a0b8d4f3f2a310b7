from venue.places.models.devices import Camera, Reader, Source, Token
from venue.places.models.floors import CountingLine, Exhibit, Floor, Survey, Venue, Zone

__all__ = ["Camera", "CountingLine", "Exhibit", "Floor", "Reader", "Source", "Survey", "Token", "Venue", "Zone"]
