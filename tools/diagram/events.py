# SPDX-License-Identifier: GPL-2.0-only
"""What a trace holds. All times are microseconds on the boot-time clock."""

from dataclasses import dataclass, field
from typing import NamedTuple, Optional

LINES = ("VDD", "HPD", "VIDEO", "VLED", "PWM", "EN")
# The picture shows no time shorter than this, which a plain call to switch a line can take.
BRIEF_US = 100


class UnusableInput(Exception):
    """Its message tells the user what is wrong and what to do."""


class Edge(NamedTuple):
    at_us: int
    window_us: int
    line: str
    level: int

    @property
    def earliest_us(self) -> int:
        return self.at_us - self.window_us


class Rule(NamedTuple):
    symbol: str
    from_edge: str
    to_edge: str
    min_us: int
    max_us: Optional[int]


class Interval(NamedTuple):
    start_us: int
    measured_us: int
    rule: Rule
    verdict: str

    @property
    def end_us(self) -> int:
        return self.start_us + self.measured_us

    @property
    def span(self) -> tuple[int, int]:
        """Its two ends in order of time: a violation can end before it starts."""
        end_us = self.end_us
        return (self.start_us, end_us) if self.measured_us >= 0 else (end_us, self.start_us)

    @property
    def broken(self) -> bool:
        return self.verdict != "kept"


@dataclass
class Panel:
    name: str
    model: str = ""
    edges: list[Edge] = field(default_factory=list)
    intervals: list[Interval] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"{self.name} ({self.model})" if self.model else self.name

    def violations(self) -> list[Interval]:
        return [interval for interval in self.intervals if interval.broken]


@dataclass
class LineTally:
    """How many of the file's lines have some fault, and where to find the first."""

    count: int = 0
    first: int = 0

    def add(self, line_number: int) -> None:
        self.count += 1
        self.first = self.first or line_number


@dataclass
class Trace:
    panels: dict[str, Panel] = field(default_factory=dict)
    skipped: LineTally = field(default_factory=LineTally)
    skipped_violations: LineTally = field(default_factory=LineTally)
    losses: LineTally = field(default_factory=LineTally)
    clock_resets: LineTally = field(default_factory=LineTally)
    resumed_us: list[int] = field(default_factory=list)  # the first edge after each loss

    def has_violation(self) -> bool:
        return bool(self.skipped_violations.count
                    or any(panel.violations() for panel in self.panels.values()))


def line_of(edge_name: str) -> Optional[str]:
    """The line that an interval's end is on: VDD for VDD_UP."""
    line = edge_name.rpartition("_")[0]
    return line if line in LINES else None
