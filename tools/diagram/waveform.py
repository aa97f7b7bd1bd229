# SPDX-License-Identifier: GPL-2.0-only
"""The shape of one line over a stretch, still in time and not yet in pixels."""

from typing import NamedTuple, Optional

from .events import BRIEF_US, Edge

RAILS = ("VDD", "VLED")
# Where the events put *_UP and *_DOWN: the longest ramp that the datasheets allow.
RAMP_US = 10_000


class Corner(NamedTuple):
    time_us: int
    level: int


class Waveform:
    def __init__(self, earlier: Optional[Edge], edges: list[Edge]) -> None:
        self.windows = [(edge.earliest_us, edge.at_us) for edge in edges
                        if edge.window_us > BRIEF_US]
        self.corners: list[Corner] = []
        # Before its first edge a line's level is a guess, or without any edge unknown.
        self.guessed_until_us = edges[0].earliest_us if edges and not earlier else None
        self.first_level: Optional[int] = (
            earlier.level if earlier else 1 - edges[0].level if edges else None)

        for edge in edges:
            # A rail that is switched back within its ramp gets a steeper one, so that it shows.
            if self.corners and self.corners[-1].time_us > edge.earliest_us:
                self.corners[-1] = self.corners[-1]._replace(time_us=edge.earliest_us)
            ramp_us = RAMP_US if edge.line in RAILS else 0
            self.corners += [Corner(edge.earliest_us, 1 - edge.level),
                             Corner(edge.at_us + ramp_us, edge.level)]

    def level_after(self, time_us: int) -> float:
        """Half way during a ramp or a window: time is not to scale, so neither is this."""
        level = self.first_level or 0
        for corner in self.corners:
            if corner.time_us > time_us:
                return (level + corner.level) / 2
            level = corner.level
        return level
