"""`dosen replay`: fuse a recording with no database, and write who was where."""

import argparse
import io
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ingest.models import default
from ingest.outputs import Tracks, replacing, write_cues
from ingest.playback import play
from ingest.recording import FileError, Recording, read_recording
from tracking.frames import Frame
from tracking.fuser import Fuser
from tracking.methods import LIVE_METHODS, METHODS, create

DESCRIPTION = "Fuse a recording and write who was where. Needs no database."
_INPUTS = {"venue", "detections", "reads", "fixes", "visitors", "outages", "truth"}


def main(arguments: Sequence[str]) -> int:
    """The exit status."""
    options = _options(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        print(*_replay(options), sep="\n")
    except FileError as error:
        print(error, file=sys.stderr)
        return 1
    except OSError as error:
        print(f"{error.filename or 'The replay'} failed: {error.strerror}.", file=sys.stderr)
        return 1
    except MemoryError:
        print("The recording does not fit in memory. Export a shorter time.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped. Nothing was written.", file=sys.stderr)
        return 130
    return 0


def _options(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="dosen replay", description=DESCRIPTION)
    parser.add_argument("recording", type=Path, help="a folder that holds venue.json")
    parser.add_argument("--live", type=Path, metavar="FILE", help="write what the live map would have shown")
    parser.add_argument(
        "--final", type=Path, metavar="FILE", help="write the tracks with hindsight, as history has them"
    )
    parser.add_argument("--cues", type=Path, metavar="FILE", help="write the languages that each exhibit served")
    parser.add_argument("--method", choices=METHODS, default=METHODS[0], help="default: %(default)s")
    parser.add_argument("--model", type=Path, metavar="FILE", help="an ONNX detector for the videos, not the default")
    options = parser.parse_args(arguments)
    if options.recording.is_file() and options.recording.name.lower() == "venue.json":
        options.recording = options.recording.parent
    outputs = [path.resolve() for path in (options.live, options.final, options.cues) if path]
    if len(set(outputs)) < len(outputs):
        parser.error("--live, --final and --cues each need a file of their own")
    for path in outputs:
        if path.stem.lower() in _INPUTS and path.is_relative_to(options.recording.resolve()):
            parser.error(f"{path.name} is the name of one of the recording's own files: choose another")
    if options.method not in LIVE_METHODS and (options.live or options.cues):
        parser.error(f"{options.method} needs the whole recording before it names anyone: use --final")
    return options


def _replay(options: argparse.Namespace) -> list[str]:
    began = time.monotonic()
    with ExitStack() as stack:
        live_file, final_file, cues_file = (
            stack.enter_context(replacing(path)) if path else None
            for path in (options.live, options.final, options.cues)
        )
        show = stack.enter_context(_progress())
        model = options.model or default.installed()
        recording = read_recording(options.recording, model=options.model)
        hindsight = bool(final_file) or options.method not in LIVE_METHODS
        fuser = create(options.method, recording.layout, hindsight)
        if recording.videos:
            _show_pictures(recording, fuser)
        live, final = Tracks(live_file, recording.spellings), Tracks(final_file, recording.spellings)

        def frames() -> Iterator[Frame]:
            for played in play(recording, fuser):
                live.add(played.live)
                final.add(played.final)
                show(played.done)
                yield from played.live

        cues = 0
        if cues_file:
            from tracking.guidance import language_changes

            cues = write_cues(cues_file, language_changes(recording.layout.exhibits, frames()))
        else:
            deque(frames(), maxlen=0)

    lines = _described(recording, options.method, time.monotonic() - began)
    if options.method in LIVE_METHODS:
        lines.append(_counted("Live", live, recording, options.live))
    if hindsight:
        lines.append(_counted("Final", final, recording, options.final))
    if options.cues:
        lines.append(f"Cues: {cues:,} changes at {len(recording.layout.exhibits):,} exhibits -> {options.cues}")
    if recording.videos:
        lines.append(_detector(model))
    lines += _clock_offsets(fuser)
    lines += [f"Note: {note}" for note in recording.notes]
    if not (options.live or options.final or options.cues):
        lines.append("Nothing was written. Add --live FILE, --final FILE or --cues FILE.")
    return lines


def _show_pictures(recording: Recording, fuser: Fuser) -> None:
    """One method looks at the video itself, and not only at the detections."""
    from ingest.video.likeness import Likeness
    from tracking.methods.proximity_dp import ProximityDp

    if isinstance(fuser, ProximityDp):
        fuser.image_cost = Likeness(recording)


@contextmanager
def _progress() -> Iterator[Callable[[float], None]]:
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda done: bar.update(task, description="Fusing", total=1, completed=done)


def _described(recording: Recording, method: str, seconds: float) -> list[str]:
    seen = recording.observations
    first, last = seen.span() or (0.0, 0.0)
    counts = f"{len(seen.detections):,} detections, {len(seen.reads):,} reads and {len(seen.fixes):,} fixes"
    return [f"{recording.venue.name}: {last - first:,.0f} s, {counts}, fused by {method} in {seconds:.1f} s"]


def _counted(title: str, tracks: Tracks, recording: Recording, path: Path | None) -> str:
    tags = len({loan.tag for loan in recording.all_loans()})
    share = tracks.named_rows / max(tracks.rows, 1)
    return (
        f"{title}: {len(tracks.tracks):,} tracks, up to {tracks.most:,} people at once; {len(tracks.named):,} of "
        f"{tags:,} tags named, on {share:.0%} of {tracks.rows:,} rows{f' -> {path}' if path else ''}"
    )


def _detector(model: Path | None) -> str:
    if model:
        return f"Detector: {model}"
    return (
        f"Detector: background subtraction, because there is no {default.path()}. {default.COST_WITHOUT} "
        "Run `dosen model fetch`."
    )


def _clock_offsets(fuser: Fuser) -> list[str]:
    # Only the default engine estimates them.
    offsets: dict[str, float] = getattr(fuser, "clock_offsets", dict)()
    found = [f"{reader} {seconds:+.1f} s" for reader, seconds in sorted(offsets.items()) if abs(seconds) >= 0.1]
    return [f"Readers' clocks against the cameras': {', '.join(found) or 'no offset found'}"] if offsets else []
