# SPDX-License-Identifier: GPL-2.0-only
"""Writes a value change dump. It has one-bit wires only, as a logic analyser's would."""

import heapq
import re
from collections import defaultdict
from itertools import chain, repeat
from typing import Iterable, Iterator, TextIO

from .events import Edge, Panel
from .levels import changes, lines_of

# Viewers hide a change that is at the very start or end of the dump.
MARGIN_US = 1000

Changes = Iterator[tuple[int, str]]
Wire = tuple[str, str, Changes]  # name, first value, changes


def _levels(edges: Iterable[Edge]) -> Changes:
    for edge in edges:
        if edge.window_us:
            yield edge.earliest_us, "x"
        yield edge.at_us, str(edge.level)


def _pulses(spans: Iterable[tuple[int, int]]) -> Changes:
    """High during each span, for a microsecond at least so that none is invisible."""
    high_until_us = None
    for start_us, end_us in sorted(spans):
        start_us = max(start_us, 0)
        end_us = max(end_us, start_us + 1)
        if high_until_us is not None and start_us <= high_until_us:
            high_until_us = max(high_until_us, end_us)
            continue
        if high_until_us is not None:
            yield high_until_us, "0"
        yield start_us, "1"
        high_until_us = end_us
    if high_until_us is not None:
        yield high_until_us, "0"


def _wires(panel: Panel, resumed_us: list[int]) -> Iterator[Wire]:
    edges = defaultdict(list)
    for edge in changes(panel):
        edges[edge.line].append(edge)
    for line in lines_of(panel):
        yield line, "x", _levels(edges[line])

    yield "violation", "0", _pulses(violation.span for violation in panel.violations())
    if resumed_us:
        yield "events_lost", "0", _pulses(zip(resumed_us, resumed_us))

    intervals = defaultdict(list)
    for interval in panel.intervals:
        intervals[interval.rule.symbol].append(interval)
    for symbol in sorted(intervals, key=lambda symbol: (len(symbol), symbol)):
        yield symbol, "0", _pulses(interval.span for interval in intervals[symbol])


def _identifier(text: str, taken: set[str]) -> str:
    """A name that is not yet taken, and that cannot be read as VCD's own syntax."""
    stem = name = re.sub(r"[^A-Za-z0-9_]", "_", text[:80]) or "_"
    copy = 1
    while name in taken:
        copy += 1
        name = f"{stem}_{copy}"
    taken.add(name)
    return name


def write_vcd(out: TextIO, panels: list[Panel], resumed_us: list[int]) -> None:
    out.write("$version panel-auo-b17x timing-diagram $end\n$timescale 1 us $end\n")

    first_values: list[str] = []
    streams: list[Iterator[tuple[tuple[int, str], str]]] = []
    scopes: set[str] = set()
    for panel in panels:
        out.write(f"$scope module {_identifier(panel.name, scopes)} $end\n")
        names: set[str] = set()
        for name, first_value, wire_changes in _wires(panel, resumed_us):
            code = f"w{len(streams)}"
            out.write(f"$var wire 1 {code} {_identifier(name, names)} $end\n")
            first_values.append(f"{first_value}{code}\n")
            streams.append(zip(wire_changes, repeat(code)))
        out.write("$upscope $end\n")
    out.write("$enddefinitions $end\n")

    merged = iter(heapq.merge(*streams))
    first = next(merged)
    now_us = max(first[0][0] - MARGIN_US, 0)
    out.write(f"#{now_us}\n$dumpvars\n{''.join(first_values)}$end\n")
    for (time_us, value), code in chain([first], merged):
        if time_us != now_us:
            now_us = time_us
            out.write(f"#{now_us}\n")
        out.write(f"{value}{code}\n")
    out.write(f"#{now_us + MARGIN_US}\n")
