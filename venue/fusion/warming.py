"""Readies a process for fusing."""

import gc
import logging
import threading

from tracking.engine import warm_up

logger = logging.getLogger(__name__)


def warm() -> None:
    notice = threading.Timer(
        8, logger.info, ["Compiling the engine. This takes about a minute, once for each version."]
    )
    notice.daemon = True
    notice.start()
    try:
        warm_up()
    finally:
        notice.cancel()
    # What is loaded by now stays for good, and the collector would stall a tick each time that it went through it.
    gc.collect()
    gc.freeze()
