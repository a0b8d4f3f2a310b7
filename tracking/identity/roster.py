"""The tags being heard, a row each, and what is believed of them."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from tracking.evidence.tables import HEARD
from tracking.frames import Holder
from tracking.identity.chain import TAG
from tracking.observations import Ints, Names
from tracking.trees import holder_from, holder_tree
from tracking.tuning import Naming

FORGET_AFTER = 20.0
EVER = 2**31 - 1


class Loan(NamedTuple):
    """One holder's time with one tag, in ticks."""

    tag: str
    holder: Holder
    start: int
    end: int


class Roster:
    """A tag takes a row when it is first heard, and gives it up when it is returned or long gone."""

    def __init__(self, readers: int, tuning: Naming) -> None:
        self._tuning = tuning
        self.holders: Mapping[str, Holder] = {}
        self.loans: dict[int, Loan] = {}
        self.tags = np.zeros(1, TAG)
        self.codes = np.array([""], object)
        self.belief = np.zeros((1, 0))
        self.heard = np.zeros((1, readers), HEARD)
        self._rows: dict[str, int] = {}
        self._tickets: dict[str, int] = {}
        self._last_ticket = 0

    def set_holders(self, holders: Mapping[str, Holder], tick: int) -> list[int]:
        """Returns the rows that this frees."""
        freed = []
        for tag in [tag for tag, old in self.holders.items() if tag not in holders or holders[tag].key != old.key]:
            ticket = self._tickets.pop(tag)
            self.loans[ticket] = self.loans[ticket]._replace(end=tick)
            if tag in self._rows:
                freed.append(self._free(self._rows[tag]))
        for tag in sorted(tag for tag, holder in holders.items() if self.holders.get(tag) is not holder):
            if tag not in self._tickets:
                self._tickets[tag] = self._last_ticket = self._last_ticket + 1
                self.loans[self._last_ticket] = Loan(tag, holders[tag], tick, EVER)
            self.loans[self._tickets[tag]] = self.loans[self._tickets[tag]]._replace(holder=holders[tag])
            if tag in self._rows:
                self.tags["height"][self._rows[tag]] = holders[tag].height or np.nan
        self.holders = dict(holders)
        return freed

    def set_readers(self, count: int) -> None:
        self.heard = np.zeros((len(self.tags), count), HEARD)

    def fit(self, slots: int) -> None:
        if slots > self.belief.shape[1]:
            self.belief = np.pad(self.belief, ((0, 0), (0, slots - self.belief.shape[1])))

    def rows_of(self, tags: Names) -> Ints:
        rows = self._rows
        return np.array([rows.get(tag) or self._admit(tag) for tag in tags.tolist()], np.int64)

    def sweep(self, *, everything: bool = False) -> list[int]:
        """Frees the rows of tags that are long gone, and returns them."""
        gone = everything | ((self.tags["nobody"] > 0.999) & (self.tags["silent"] > FORGET_AFTER))
        return [self._free(int(row)) for row in np.flatnonzero(gone & (self.tags["ticket"] > 0))]

    def forget_loans(self, ended_before: int) -> None:
        self.loans = {ticket: loan for ticket, loan in self.loans.items() if loan.end >= ended_before}

    def _admit(self, tag: str) -> int:
        if len(self._rows) + 1 == len(self.tags):
            more = 4 + len(self.tags) // 4
            self.tags = np.concatenate([self.tags, np.zeros(more, TAG)])
            self.codes = np.concatenate([self.codes, np.full(more, "", object)])
            self.heard = np.concatenate([self.heard, np.zeros((more, self.heard.shape[1]), HEARD)])
            self.belief = np.pad(self.belief, ((0, more), (0, 0)))
        row = self._rows[tag] = 1 + int(np.argmin(self.tags["ticket"][1:]))
        total = self.belief[0].sum() + self._tuning.unseen_holder
        self.belief[row], self.codes[row], self.heard[row] = self.belief[0] / total, tag, 0
        self.tags[row] = (
            self._tickets[tag],
            self._tuning.unseen_holder / total,
            0,
            0,
            self.holders[tag].height or np.nan,
        )
        return row

    def _free(self, row: int) -> int:
        del self._rows[self.codes[row]]
        self.tags["ticket"][row], self.codes[row], self.belief[row] = 0, "", 0.0
        return row

    def state(self) -> dict[str, Any]:
        return {
            "loans": [[ticket, *loan_state(loan)] for ticket, loan in self.loans.items()],
            "last_ticket": self._last_ticket,
            **{name: getattr(self, name).copy() for name in ("tags", "codes", "belief", "heard")},
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self.loans = {ticket: restore_loan(loan) for ticket, *loan in state["loans"]}
        self._last_ticket = state["last_ticket"]
        self.tags, self.codes, self.belief, self.heard = (
            state[name].copy() for name in ("tags", "codes", "belief", "heard")
        )
        self._tickets = {loan.tag: ticket for ticket, loan in self.loans.items() if loan.end == EVER}
        self.holders = {tag: self.loans[ticket].holder for tag, ticket in self._tickets.items()}
        self._rows = {tag: row for row, tag in enumerate(self.codes) if tag}


def loan_state(loan: Loan) -> list[Any]:
    return [loan.tag, *holder_tree(loan.holder), loan.start, loan.end]


def restore_loan(state: list[Any]) -> Loan:
    tag, *holder, start, end = state
    return Loan(tag, holder_from(holder), start, end)
