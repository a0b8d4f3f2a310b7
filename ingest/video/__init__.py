"""People in camera pictures. No frame is ever stored."""

from ingest.video.files import detect_file

__all__ = ["detect_file"]
