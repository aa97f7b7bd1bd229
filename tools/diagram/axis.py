# SPDX-License-Identifier: GPL-2.0-only
"""The non-linear time axis, and its wrapping into strips of the page's width."""

import math
from bisect import bisect_left
from itertools import accumulate
from typing import Iterable

from .events import BRIEF_US

LEFT = 64
RIGHT = 888
# Flat line before a strip's first moment and after its last.
LEAD = 26
ROOM = RIGHT - LEFT - 2 * LEAD
MAX_MAGNIFICATION = 2.5


def _gap_width(gap_us: int) -> float:
    """Grows with the logarithm: 0.5 ms gets a third of the room that 500 ms gets."""
    return 0 if gap_us <= BRIEF_US else 7 + 12 * math.log10(1 + gap_us / 100)


def _offsets(moments: list[int]) -> list[float]:
    gaps = (_gap_width(later - earlier) for earlier, later in zip(moments, moments[1:]))
    return list(accumulate(gaps, initial=0.0))


class Axis:
    """Places one strip's moments. Times outside the strip go to its sides."""

    def __init__(self, moments: list[int]) -> None:
        self.moments = moments
        self.first_us, self.last_us = moments[0], moments[-1]
        offsets = _offsets(moments)
        scale = min(ROOM / (offsets[-1] or 1), MAX_MAGNIFICATION)
        self._positions = [LEFT + LEAD + offset * scale for offset in offsets]

    def holds(self, time_us: int) -> bool:
        return self.first_us <= time_us <= self.last_us

    def meets(self, start_us: int, end_us: int) -> bool:
        return start_us <= self.last_us and end_us >= self.first_us

    def x(self, time_us: int) -> float:
        if not self.holds(time_us):
            return LEFT if time_us < self.first_us else RIGHT
        return self._positions[bisect_left(self.moments, time_us)]


def wrap(times: Iterable[int], cycle_starts: list[int]) -> list[Axis]:
    """Break the axis between power cycles if possible, or else in a long pause."""
    moments = sorted(set(times))
    strips: list[Axis] = []
    while True:
        fitting = sum(offset <= ROOM for offset in _offsets(moments))
        if fitting == len(moments):
            return [*strips, Axis(moments)]

        cuts = range(max(fitting // 3, 1), fitting + 1)
        pauses = {cut: moments[cut] - moments[cut - 1] for cut in cuts}
        between_cycles = [cut for cut in cuts if pauses[cut] > BRIEF_US and any(
            0 <= start_us - moments[cut] <= BRIEF_US for start_us in cycle_starts)]
        cut = max(between_cycles) if between_cycles else max(cuts, key=pauses.__getitem__)
        strips.append(Axis(moments[:cut]))
        moments = moments[cut:]
