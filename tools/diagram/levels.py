# SPDX-License-Identifier: GPL-2.0-only
"""Works out the lines' changes of level from the edge events."""

from typing import Iterator

from .events import LINES, Edge, Panel, line_of


def lines_of(panel: Panel) -> list[str]:
    """The lines that this board has, in the order of drawing."""
    rules = {interval.rule for interval in panel.intervals}
    named = {line_of(name) for rule in rules for name in (rule.from_edge, rule.to_edge)}
    named.update(edge.line for edge in panel.edges)
    return [line for line in LINES if line in named]


def changes(panel: Panel) -> Iterator[Edge]:
    """The edges without repeats, each window starting after the line's previous edge."""
    has_hpd = "HPD" in lines_of(panel)
    last: dict[str, Edge] = {}

    def with_hpd_falling() -> Iterator[Edge]:
        # The driver does not watch HPD fall, but an unpowered panel cannot hold it high.
        for edge in panel.edges:
            yield edge
            if has_hpd and edge.line == "VDD" and not edge.level:
                yield edge._replace(line="HPD")

    for edge in with_hpd_falling():
        previous = last.get(edge.line)
        if previous and previous.level == edge.level:
            continue
        longest_window_us = edge.at_us - (previous.at_us if previous else 0)
        if edge.window_us > longest_window_us:
            edge = edge._replace(window_us=longest_window_us)
        last[edge.line] = edge
        yield edge
