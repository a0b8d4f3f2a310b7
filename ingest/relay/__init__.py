"""`dosen ingest`: from a venue's hardware, through a spool on disk, to the server."""
