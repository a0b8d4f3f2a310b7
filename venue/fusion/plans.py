"""Everything that goes into one step. Running a floor's plans in order always gives the same result."""

from dataclasses import asdict, astuple, dataclass, field
from typing import Any

from tracking import checkpoint, trees
from tracking.frames import Holder
from tracking.layout import Layout
from tracking.observations import Outage


@dataclass(frozen=True, kw_only=True)
class Setting:
    """A floor as of one revision. `survey` is the id of its newest finished survey."""

    revision: int
    method: str
    layout: Layout
    survey: int | None


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Take in `batches` and the changes, then run up to `tick`. In `holders`, None is a tag that came back."""

    tick: int
    batches: list[int]
    behind: float
    finishing: bool = False
    setting: Setting | None = None
    walk: bytes | None = None
    holders: dict[str, Holder | None] = field(default_factory=dict)
    outages: tuple[Outage, ...] | None = None

    def encode(self) -> bytes:
        return checkpoint.pack(
            vars(self)
            | {
                "setting": self.setting and asdict(self.setting),
                "holders": {tag: holder and trees.holder_tree(holder) for tag, holder in self.holders.items()},
                "outages": self.outages and [astuple(outage) for outage in self.outages],
            }
        )

    @classmethod
    def decode(cls, data: bytes | memoryview) -> "Plan":
        tree = checkpoint.unpack(bytes(data))
        tree["setting"] = tree["setting"] and to_setting(tree["setting"])
        tree["holders"] = {tag: holder and trees.holder_from(holder) for tag, holder in tree["holders"].items()}
        if tree["outages"] is not None:
            tree["outages"] = tuple(Outage(*outage) for outage in tree["outages"])
        return cls(**tree)


def to_setting(tree: dict[str, Any]) -> Setting:
    layout = trees.from_tree(Layout, tree["layout"])
    return Setting(revision=tree["revision"], method=tree["method"], layout=layout, survey=tree["survey"])
