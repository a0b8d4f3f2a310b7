"""What a device's health means, and what to do about it."""

from django.utils.translation import gettext_lazy as _

from venue.fusion.health import DeviceStatus, FloorStatus

LAG_SECONDS = 5
STATES = {
    "ok": (_("Reporting"), "good"),
    "silent": (_("Quiet"), ""),
    "starting": (_("Starting"), ""),
    "down": (_("Down"), "bad"),
    "never": (_("Never heard"), "warn"),
}
_REASONS = {
    "unknown-device": _("They name no camera or reader of this venue. Correct the ID on the sender or connection."),
    "foreign-tag": _("The tags are not the venue's. That is normal, unless yours are missing from the tag stock."),
    "wrong-kind": _("This kind of device cannot have sent them. Check its kind on the plan, and its ID."),
    "late": _("They came too late for the live map. Check the network and the device's clock."),
    "unreadable": _("They are not in the expected format. Check the connection's format and the device's output."),
    "bad-time": _("Their time is missing or impossible. Set the device's clock."),
    "bad-device": _("They name no device. Have the sender give the camera's or reader's ID."),
    "bad-tag": _("Their tag ID is missing or garbled. Have the reader report IDs in hex."),
    "bad-position": _("Their position is no place on a floor. Check the sender's units and origin."),
    "not-local": _("Their position is in geographic coordinates. Have the hub send local ones, in metres."),
    "bad-rssi": _("Their signal strength is impossible. Have the reader report dBm."),
    "uncalibrated": _("The camera gives pixels, and has no calibration. Calibrate it."),
    "no-fix": _("The system had no position for a tag. If this is frequent, check its anchors."),
    "overflow": _("The sender could not deliver them in time and discarded them. Check the network."),
}


def on_device(status: DeviceStatus) -> list[str]:
    words = {
        "never": _("Nothing has come under this ID. Add a connection for it, or have its sender use this ID."),
        "starting": _("Dosen is loading its detector and waiting for its first picture. This can take a minute."),
        "down": _("It has stopped reporting. Check its power and cable, and that its sender is running."),
        "silent": _("Nothing lately. That is fine if nobody is near; otherwise check its power and cable."),
        "once": _(
            "It reports each tag only once, which defeats fusion. Set it to report every read: "
            "dual-target search or session 0, and no duplicate filter."
        ),
        "clock": _("Its clock is off, or its reports are held up on the way. Point it at a time server (NTP)."),
        "jumped": _("Its clock is far off, so Dosen is correcting its times. Point it at a time server (NTP)."),
    }
    return [str(words[name]) for name in (status.state, *status.warnings) if name in words]


def on_rejections(counts: dict[str, int]) -> list[tuple[int, str]]:
    """How many for each cause, the commonest first."""
    return sorted(((count, str(_REASONS.get(reason, reason))) for reason, count in counts.items()), reverse=True)


def on_fusion(status: FloorStatus) -> str:
    if status.error:
        words = _("Fusion is failing on this floor. Observations are kept meanwhile; the server's log has the cause.")
    elif status.lag <= LAG_SECONDS:
        return ""
    elif not status.worker:
        words = _("No worker is fusing this floor. Start one with “dosen worker”, or restart the server.")
    else:
        words = _("Fusion is %(lag)d s behind. If it does not catch up, add a worker or lower the cameras' frame rate.")
    return words % {"lag": status.lag}
