# SPDX-License-Identifier: GPL-2.0-only
"""Chooses the part of a panel's trace that the picture has room for."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from typing import Optional, Union

from .events import Edge, Interval, Panel
from .levels import changes
from .wording import seconds

# About four power cycles.
MAX_EVENTS = 90
# An interval's start and length are truncated apart, so its end can miss its edge by this.
TRUNCATION_US = 1

Event = Union[Edge, Interval]


@dataclass
class Stretch:
    panel: Panel
    edges: list[Edge]
    intervals: list[Interval]
    earlier: dict[str, Edge]  # each line's last change before the stretch
    next_edge_us: Optional[int]  # the first change after it
    note: str  # what is left out, if anything


def _time_us(event: Event) -> int:
    # An edge goes before the intervals that it ends, and they can end where its window opens.
    return event.earliest_us if isinstance(event, Edge) else event.end_us + TRUNCATION_US


def cycle_starts(edges: list[Edge]) -> list[int]:
    """The times at which lines start to rise again after falling."""
    return [edge.earliest_us for previous, edge in zip(edges, edges[1:])
            if edge.level > previous.level]


def _around(events: list[Event], times: list[int], focus: int, within: range) -> range:
    """As many events as fit around one of them, in whole power cycles where there are any."""
    start = max(within.start, min(focus - MAX_EVENTS // 2, within.stop - MAX_EVENTS))
    stop = start + MAX_EVENTS
    edges = [event for event in events[start:stop] if isinstance(event, Edge)]
    cuts = [bisect_left(times, time_us, start, stop) for time_us in cycle_starts(edges)]
    if start > within.start:
        start = min((cut for cut in cuts if cut <= focus), default=start)
    if stop < within.stop:
        stop = max((cut for cut in cuts if cut > focus), default=stop)
    return range(start, stop)


def choose_stretch(panel: Panel, from_us: Optional[int], to_us: Optional[int]) -> Optional[Stretch]:
    """None if the panel has no event between the two times."""
    events: list[Event] = [*changes(panel), *panel.intervals]
    events.sort(key=_time_us)
    times = [_time_us(event) for event in events]

    shown = range(0 if from_us is None else bisect_left(times, from_us),
                  len(times) if to_us is None else bisect_right(times, to_us + TRUNCATION_US))
    if not shown:
        return None

    reason = ""
    if len(shown) > MAX_EVENTS:
        focus = shown.start
        if from_us is None:
            for index in shown:
                event = events[index]
                if isinstance(event, Interval) and event.broken:
                    focus, reason = index, ", around the first violation"
                    break
        shown = _around(events, times, focus, shown)

    note = ""
    if len(shown) < len(events):
        note = (f"only {seconds(times[shown[0]])} to {seconds(times[shown[-1]])} s of "
                f"{seconds(times[0])} to {seconds(times[-1])} s is drawn{reason}; "
                "choose with --from and --to")

    inside = events[shown.start:shown.stop]
    return Stretch(
        panel,
        edges=[event for event in inside if isinstance(event, Edge)],
        intervals=[event for event in inside if isinstance(event, Interval)],
        earlier={event.line: event for event in events[:shown.start] if isinstance(event, Edge)},
        next_edge_us=next((event.earliest_us for event in events[shown.stop:]
                           if isinstance(event, Edge)), None),
        note=note)
