"""People in camera pictures. No frame is ever stored."""

from ingest.video.detecting import detect_file
from ingest.video.watching import take_still, watch

__all__ = ["detect_file", "take_still", "watch"]
