"""`dosen demo`: a venue in a throw-away store, fed through the observation API."""
