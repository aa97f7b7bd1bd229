# SPDX-License-Identifier: GPL-2.0-only
"""Picks the driver's events out of a trace's lines, in one pass."""

import re
import sys
from functools import lru_cache
from operator import attrgetter
from typing import Iterable, Optional

from .events import LINES, Edge, Interval, Panel, Rule, Trace

# Events from different CPUs can be slightly out of order; more than this is another boot.
CLOCK_RESET_US = 1_000_000

# A word that starts no field belongs to the value before it, unless it ends in a colon:
# then another event's line has been joined to a cut one.
_TEXT = r"\S*(?: +(?!\w+=)\S*[^\s:])*"
_UNSIGNED = r"[0-9]{1,19}"
_SIGNED = "-?" + _UNSIGNED


def _fields(**values: str) -> "re.Pattern[str]":
    """Match these fields in this order, with unknown ones anywhere among them.

    No value of an event's last field begins another, so a cut line cannot match.
    """
    unknown = rf"(?:(?!(?:{'|'.join(values)})=)\w+={_TEXT}\s+)*?"
    known = (f"{unknown}{name}=({value})" for name, value in values.items())
    return re.compile(r"\s+".join(known) + r"(?!\S)")


_EDGE = _fields(panel=_TEXT, model=_TEXT, at_us=_UNSIGNED, window_us=_UNSIGNED,
                line="|".join(LINES), level="[01]")
_INTERVAL = _fields(panel=_TEXT, symbol=_TEXT, **{"from": _TEXT, "to": _TEXT},
                    start_us=_SIGNED, measured_us=_SIGNED, min_us=_UNSIGNED, max_us=_SIGNED,
                    verdict="kept|short|long")

_EVENT_NAME = re.compile(r"auo_b17x_(edge|interval|violation):\s*")
# A timestamp and an event's name: what follows is that event's text, such as a trace marker.
_OTHER_EVENT = re.compile(r": +\w+: ")
_LOSS = re.compile(r"CPU: ?\d+ \[(?:LOST (?:\d+ )?EVENTS|(?:\d+ )?EVENTS DROPPED)\]"
                   r"|##### CPU \d+ buffer started")
_BUFFER_COUNTS = re.compile(r"entries-in-buffer/entries-written: (\d{1,19})/(\d{1,19})")


@lru_cache(maxsize=1024)
def printable(text: str) -> str:
    """Escape all but printable ASCII, which neither a terminal nor XML acts on."""
    return "".join(char if " " <= char <= "~" else ascii(char)[1:-1] for char in text)


# Cached so that a long trace's intervals share their rules.
@lru_cache(maxsize=1024)
def _rule(symbol: str, from_edge: str, to_edge: str, min_us: str, max_us: str) -> Rule:
    return Rule(printable(symbol), printable(from_edge), printable(to_edge),
                int(min_us), int(max_us) if int(max_us) >= 0 else None)


def _reports_loss(line: str) -> bool:
    counts = _BUFFER_COUNTS.search(line)
    return int(counts[1]) < int(counts[2]) if counts else bool(_LOSS.search(line))


class _Reader:
    def __init__(self) -> None:
        self.trace = Trace()
        self._last_edge_us: Optional[int] = None
        self._after_loss = False

    def read_line(self, number: int, line: str) -> None:
        event = _EVENT_NAME.search(line)
        if not event:
            if _reports_loss(line):
                self.trace.losses.add(number)
                self._after_loss = True
        elif _OTHER_EVENT.search(line, 0, event.start()):
            self.trace.skipped.add(number)
        elif event[1] == "edge":
            self._read_edge(number, _EDGE.match(line, event.end()))
        else:
            self._read_interval(number, _INTERVAL.match(line, event.end()),
                                is_violation=event[1] == "violation")

    def _panel(self, name: str) -> Panel:
        name = printable(name)
        if name not in self.trace.panels:
            self.trace.panels[name] = Panel(name)
        return self.trace.panels[name]

    def _read_edge(self, number: int, fields: Optional["re.Match[str]"]) -> None:
        if not fields:
            self.trace.skipped.add(number)
            return

        name, model, at_us, window_us, line, level = fields.groups()
        edge = Edge(int(at_us), int(window_us), sys.intern(line), int(level))
        panel = self._panel(name)
        panel.model = printable(model)
        panel.edges.append(edge)

        if self._last_edge_us is not None:
            if edge.at_us < self._last_edge_us - CLOCK_RESET_US:
                self.trace.clock_resets.add(number)
            if self._after_loss:
                self.trace.resumed_us.append(edge.at_us)
        self._last_edge_us = edge.at_us
        self._after_loss = False

    def _read_interval(self, number: int, fields: Optional["re.Match[str]"],
                       is_violation: bool) -> None:
        if not fields or (is_violation and fields[9] == "kept"):
            # The event's name alone proves that a limit was broken.
            (self.trace.skipped_violations if is_violation else self.trace.skipped).add(number)
            return

        name, symbol, from_edge, to_edge, start, measured, least, most, verdict = fields.groups()
        rule = _rule(symbol, from_edge, to_edge, least, most)
        self._panel(name).intervals.append(
            Interval(int(start), int(measured), rule, sys.intern(verdict)))


def read_trace(lines: Iterable[str]) -> Trace:
    """Read the events, and leave each panel's in order of time."""
    reader = _Reader()
    for number, line in enumerate(lines, start=1):
        reader.read_line(number, line)

    for panel in reader.trace.panels.values():
        panel.edges.sort(key=attrgetter("at_us"))
        panel.intervals.sort(key=attrgetter("end_us"))
    reader.trace.resumed_us.sort()
    return reader.trace
